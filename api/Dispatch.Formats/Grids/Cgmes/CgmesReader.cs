using Dispatch.Formats.Grids.Cgmes.Cim;
using Dispatch.Formats.Grids.Cgmes.Elements;
using Dispatch.Formats.Grids.Cgmes.Files;

namespace Dispatch.Formats.Grids.Cgmes;

/// <summary>Turns a CGMES model into our elements.</summary>
internal static class CgmesReader
{
    public static bool Recognises(byte[] file) => Archives.IsZip(file) || XmlText.IsXml(file);

    public static SourceGrid Read(byte[] file, ReadingLimits limits)
    {
        var conversion = new Conversion(new Upload(limits).Read(file));
        var (grid, remarks) = (conversion.Grid, conversion.Remarks);
        NameWhatIsNotModelled(conversion);
        if (grid.Refusals.Count > 0)
        {
            return grid;
        }

        grid.FrequencyHz = conversion.Model.All("BaseFrequency").Max(item => item.Positive("frequency"))
            ?? grid.FrequencyHz;
        new Lines(conversion).Add();
        new Transformers(conversion).Add();
        new Shunts(conversion).Add();
        new Injections(conversion).Add();
        remarks.Add(
            "These have a limit of current or power that is not held, since they are no branch of the network",
            conversion.Limits.Untaken.Where(conversion.IsOn)
        );
        grid.Warnings.AddRange(remarks.Warnings);
        return grid;
    }

    private static void NameWhatIsNotModelled(Conversion conversion)
    {
        var (terminals, remarks) = (conversion.Terminals, conversion.Remarks);
        foreach (var item in terminals.Equipment.Where(item => !Vocabulary.Modelled.Contains(item.Kind)))
        {
            if (Vocabulary.Earthing.Contains(item.Kind))
            {
                remarks.Add("Earthing equipment carries no current in a balanced grid, and is left out", item);
            }
            else if (conversion.IsOn(item))
            {
                conversion.Grid.Refusals.Add(new(item.Place, "is in service, and its class is not supported"));
            }
            else
            {
                remarks.Add(
                    $"The class {FileFaults.Quote(item.Kind)} is not supported, but these are out of service",
                    item
                );
            }
        }

        remarks.Add(
            "These are not connected to all three phases, but are taken as balanced",
            terminals
                .All.Where(terminal => terminal.Text("phases")?.Contains("ABC", StringComparison.Ordinal) == false)
                .Select(terminals.EquipmentOf)
                .Where(item => Vocabulary.Modelled.Contains(item.Kind))
        );
    }
}
