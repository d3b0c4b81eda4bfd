using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids;

/// <summary>Leaves each network only regulators that can work in it, with one set voltage for each bus.</summary>
internal sealed class RegulatorFit
{
    // Each is tried on its whole network, before any network's size is checked.
    private const int MostInAFile = 2000;

    private readonly SourceGrid grid;
    private readonly Dictionary<string, int> places;

    private RegulatorFit(SourceGrid grid) =>
        (this.grid, places) = (grid, grid.Transformers.Index().ToDictionary(at => at.Item.Id, at => at.Index));

    public static void Apply(SourceGrid grid, Partition partition)
    {
        var count = grid.Transformers.Count(unit => unit.Regulator is not null);
        if (count > MostInAFile)
        {
            throw new DispatchException(
                ProblemCodes.LimitExceeded,
                $"{count} regulators are more than the {MostInAFile} that a file may have."
            );
        }

        if (count > 0)
        {
            var (fit, assembly) = (new RegulatorFit(grid), new NetworkAssembly(grid, partition));
            foreach (var network in assembly.Networks())
            {
                fit.DropThoseOfOtherNetworks(network);
                fit.PairThoseInParallel(network);
            }

            foreach (var network in assembly.Networks().Where(network => RegulatedIn(network).Any()))
            {
                var model = new GridModel(network);
                fit.DropThoseWithoutHold(model);
                fit.EvenOutSetVoltages(model);
                grid.Warnings.AddRange(RegulatorPairs.Warnings(model));
            }
        }
    }

    private static IEnumerable<Transformer> RegulatedIn(Network network) =>
        (network.Transformers ?? []).Where(unit => unit.Regulator is not null);

    private void DropThoseOfOtherNetworks(Network network)
    {
        var buses = network.Buses.Select(bus => bus.Id).ToHashSet();
        foreach (var unit in RegulatedIn(network).Where(unit => !buses.Contains(unit.Regulator!.Bus)))
        {
            Drop(unit.Id, "the bus that they hold is in another network, as it may be after a split");
        }
    }

    private void PairThoseInParallel(Network network)
    {
        foreach (var (unit, first) in RegulatedIn(network).Any() ? RegulatorPairs.AtOdds(network) : [])
        {
            var (own, lead) = (unit.Regulator!, first.Regulator!);
            Set(unit.Id, own with { Bus = lead.Bus, VoltagePu = lead.VoltagePu });
            grid.Note(
                "These regulators hold another bus than a transformer in parallel, so they got its bus and voltage",
                FileFaults.Quote(unit.Id)
            );
        }
    }

    private void DropThoseWithoutHold(GridModel model)
    {
        foreach (var tap in model.Regulations.SelectMany(one => one.Taps).Where(tap => !tap.HasHold))
        {
            Drop(tap.Id, "they do not move the voltage of the bus that they should hold");
        }
    }

    // The common band spans all of theirs, since the voltage may rest wherever any of them is content.
    private void EvenOutSetVoltages(GridModel model)
    {
        foreach (var taps in model.Regulations.Select(regulation => regulation.Taps.Where(tap => tap.HasHold).ToList()))
        {
            if (taps.All(tap => tap.Regulator.VoltagePu == taps[0].Regulator.VoltagePu))
            {
                continue;
            }

            var lowest = taps.Min(tap => tap.Regulator.VoltagePu - (tap.Regulator.DeadBandPu ?? 0));
            var highest = taps.Max(tap => tap.Regulator.VoltagePu + (tap.Regulator.DeadBandPu ?? 0));
            var (middle, half) = (Math.Round((lowest + highest) / 2, 12), Math.Round((highest - lowest) / 2, 12));
            foreach (var tap in taps)
            {
                Set(tap.Id, tap.Regulator with { VoltagePu = middle, DeadBandPu = half });
                grid.Note(
                    "These regulators hold one bus at different voltages, so they got one band that spans them all",
                    $"{FileFaults.Quote(tap.Id)} ({FileFaults.Figure(middle)} ± {FileFaults.Figure(half)} pu)"
                );
            }
        }
    }

    private void Drop(string id, string cause)
    {
        var unit = grid.Transformers[places[id]];
        var tap = grid.TapsOnlyForRegulators.Contains(id) ? null : unit.Tap;
        grid.Transformers[places[id]] = unit with { Regulator = null, Tap = tap };
        grid.Note($"These transformers got no regulator, and their taps stay, since {cause}", FileFaults.Quote(id));
    }

    private void Set(string id, Regulator regulator) =>
        grid.Transformers[places[id]] = grid.Transformers[places[id]] with { Regulator = regulator };
}
