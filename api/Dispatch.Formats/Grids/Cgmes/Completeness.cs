using Dispatch.Contracts;
using Dispatch.Formats.Grids.Cgmes.Cim;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Cgmes;

/// <summary>Names the profile or boundary set that is missing, by what the other files point to.</summary>
internal sealed class Completeness(CimModel model, Remarks remarks)
{
    private readonly CimObject[] terminals = model.All("Terminal");

    public void Check()
    {
        RequireEquipment();
        List<Fault> faults = [.. MissingTopology(), .. MissingBoundary(), .. MissingState()];
        faults.ThrowIfAny(ProblemCodes.UnreadableFile);
        if (model.All("TopologicalNode").All(node => !node.Origin.File.DescribesGrid))
        {
            remarks.AddAlone("The model has no TP profile, so its buses are the connectivity nodes");
        }

        remarks.Add("These have a value in one profile that a later one replaces", model.Overridden);
    }

    private static bool HasPower(CimObject item) => item.Has("p") || item.Has("activePower");

    private static string Ids(IEnumerable<string> ids) => FileFaults.List(ids.Distinct().Select(FileFaults.Quote));

    private void RequireEquipment()
    {
        if (!terminals.Any(terminal => terminal.Has("ConductingEquipment")))
        {
            var files = FileFaults.List(model.Files.Select(file => file.Place));
            throw FileFaults.Unreadable(
                "file",
                $"the EQ profile is missing, since no equipment is in {files}; send all profiles in one ZIP"
            );
        }

        // Exports do have a few leftovers of deleted equipment. Many, or an absent model, mean a missing file.
        var present = model.Files.Select(file => file.ModelId).ToHashSet();
        var orphans = terminals.Concat(model.All(Vocabulary.Modelled)).Where(item => !item.IsDefined);
        foreach (var ofFile in orphans.GroupBy(item => item.Origin.File))
        {
            if (ofFile.Count() * 10 > terminals.Length || !ofFile.Key.DependsOn.TrueForAll(present.Contains))
            {
                throw FileFaults.Unreadable(
                    ofFile.Key.Place,
                    $"an EQ profile is missing, since no file defines {Ids(ofFile.Select(item => item.Id))}"
                );
            }

            remarks.Add("These are left out, since SSH or TP speaks of them but no EQ profile defines them", ofFile);
        }
    }

    private IEnumerable<Fault> MissingTopology() =>
        terminals
            .Where(terminal => terminal.IsDefined)
            .GroupBy(terminal => terminal.Origin.File)
            .Where(ofFile => !ofFile.Any(item => item.Has("TopologicalNode") || item.Has("ConnectivityNode")))
            .Select(ofFile => new Fault(ofFile.Key.Place, "its TP profile is missing, so no terminal has a node"));

    private IEnumerable<Fault> MissingBoundary()
    {
        // A boundary set may be complete for its own nodes only, so the nodes that no terminal uses do not count.
        var nodes = terminals
            .SelectMany(terminal =>
                new[] { model.Find(terminal, "TopologicalNode"), model.Find(terminal, "ConnectivityNode") }
            )
            .OfType<CimObject>()
            .Distinct();
        IEnumerable<(CimObject Item, string Property)> Dangling(IEnumerable<CimObject> items, string property) =>
            items
                .Where(item => item.Has(property) && model.Find(item, property) is null)
                .Select(item => (item, property));
        return Dangling(terminals, "TopologicalNode")
            .Concat(Dangling(terminals, "ConnectivityNode"))
            .Concat(Dangling(nodes.Concat(model.All("VoltageLevel")), "BaseVoltage"))
            .GroupBy(
                link => (link.Item.Properties[link.Item.IndexOf(link.Property)].Source.File, link.Property),
                link => link.Item.Text(link.Property)!
            )
            .Select(ids => new Fault(
                ids.Key.File.Place,
                $"the boundary set ({(ids.Key.Property == "TopologicalNode" ? "TP_BD" : "EQ_BD")}) or other reference "
                    + $"data is missing, since no file defines the {ids.Key.Property} {Ids(ids)}"
            ));
    }

    private IEnumerable<Fault> MissingState()
    {
        var injections = model.All(Vocabulary.Injections).Where(item => item.IsDefined).ToList();
        var solved = model
            .All("SvPowerFlow")
            .Select(flow => model.Find(model.Find(flow, "Terminal"), "ConductingEquipment"))
            .ToHashSet();
        foreach (var ofFile in injections.GroupBy(item => item.Origin.File).Where(ofFile => !ofFile.Any(HasPower)))
        {
            if (ofFile.Any(solved.Contains))
            {
                remarks.AddAlone(
                    $"{ofFile.Key.Place} has no SSH profile, so its powers and tap positions are those of SV, "
                        + "and none of its controls is known"
                );
            }
            else if (ofFile.Any(item => item.Optional("pfixed") is not (null or 0)))
            {
                remarks.AddAlone(
                    $"{ofFile.Key.Place} has no SSH or SV profile, so its powers and positions are those of EQ"
                );
            }
            else if (ofFile.Any(item => item.Kind != "ExternalNetworkInjection"))
            {
                yield return new(
                    ofFile.Key.Place,
                    "its SSH profile is missing, and no SV profile has the powers either"
                );
            }
        }
    }
}
