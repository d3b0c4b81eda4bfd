using Dispatch.Contracts;
using Dispatch.Formats.Grids.Cgmes;
using Dispatch.Formats.Grids.Cgmes.Files;
using Dispatch.Formats.Grids.Matpower;
using Dispatch.Formats.Grids.Pandapower;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids;

/// <summary>The networks of a file, and the answer that describes them.</summary>
public sealed record GridImport(Network[] Networks, NetworkImport Report);

/// <summary>How a grid file becomes networks.</summary>
/// <param name="Id">Of the top network. Those cut from it get ids derived from this.</param>
/// <param name="Split">Whether each LV grid becomes a network of its own.</param>
/// <param name="FixedStorage">Whether storages keep the file's power, and do not become batteries.</param>
public sealed record GridOptions(string Id, bool Split = false, bool FixedStorage = false)
{
    /// <summary>The limit on an archive's contents.</summary>
    public int MaxUnpackedMegabytes { get; init; } = 256;
}

/// <summary>Reads another tool's grid file into networks. Formats are told apart by their content.</summary>
public static class GridFile
{
    public static GridImport Read(byte[] file, GridOptions options)
    {
        SavedOtherwise.Refuse(file);
        var grid = CgmesReader.Recognises(file)
            ? CgmesReader.Read(file, new(options.MaxUnpackedMegabytes))
            : Parse(TextDecoding.Decode(file).Text);
        grid.Refusals.ThrowIfAny(ProblemCodes.UnsupportedElement);
        if (grid.Slacks.Count == 0)
        {
            throw FileFaults.Unreadable("file", "has no slack (external grid) in service");
        }

        RequireFinitePowers(grid);
        new Plausibility(grid).Warn();
        Joints.ReplaceLines(grid);
        VoltageBands.Fit(grid);
        Storages.Settle(grid, options.FixedStorage);
        Infeeds.Check(grid);
        var partition = new Partition(grid, options.Id, options.Split);
        RegulatorFit.Apply(grid, partition);
        HeldVoltages.Solve(grid, options.Id);
        return new NetworkAssembly(grid, partition).Import();
    }

    /// <summary>About what reading it unpacks; 0 for a file that is no archive.</summary>
    public static double UnpackedBytes(byte[] file, GridOptions options) =>
        Upload.UnpackedBytes(file, new(options.MaxUnpackedMegabytes));

    // Ratings are validated with their network, but these are only in the answer.
    private static void RequireFinitePowers(SourceGrid grid) =>
        grid
            .Powers.Where(power => !(double.Hypot(power.Value.Kw, power.Value.Kvar) < 1e15))
            .Select(power => new Fault(FileFaults.Quote(power.Key), "its power at the operating point is out of range"))
            .ToList()
            .ThrowIfAny(ProblemCodes.UnreadableFile);

    private static SourceGrid Parse(string text) =>
        text switch
        {
            _ when PandapowerReader.Recognises(text) => PandapowerReader.Read(text),
            _ when MatpowerReader.Recognises(text) => MatpowerReader.Read(text),
            _ when string.IsNullOrWhiteSpace(text) => throw FileFaults.Unreadable("file", "is empty"),
            _ => throw FileFaults.Unreadable(
                "file",
                "is not pandapower JSON, a MATPOWER case or a ZIP of CGMES profiles; it starts with "
                    + FileFaults.Quote(string.Concat(text.TrimStart().Take(40).Select(Printable)))
            ),
        };

    private static char Printable(char character) =>
        char.IsControl(character) || char.IsSurrogate(character) ? ' ' : character;
}
