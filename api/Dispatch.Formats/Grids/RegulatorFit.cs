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
            Array.ForEach(assembly.Networks(), fit.DropThoseOfOtherNetworks);
            Array.ForEach(assembly.Networks(), fit.DropThoseWithoutHold);
            Array.ForEach(assembly.Networks(), fit.EvenOutSetVoltages);
        }
    }

    private static IEnumerable<Transformer> RegulatedIn(Network network) =>
        (network.Transformers ?? []).Where(unit => unit.Regulator is not null);

    private static Regulation[] RegulationsOf(Network network) =>
        RegulatedIn(network).Any() ? new GridModel(network).Regulations : [];

    private void DropThoseOfOtherNetworks(Network network)
    {
        var buses = network.Buses.Select(bus => bus.Id).ToHashSet();
        foreach (var unit in RegulatedIn(network).Where(unit => !buses.Contains(unit.Regulator!.Bus)))
        {
            Drop(unit.Id, "the bus that they hold is in another network, as it may be after a split");
        }
    }

    private void DropThoseWithoutHold(Network network)
    {
        foreach (var tap in RegulationsOf(network).SelectMany(one => one.Taps).Where(tap => !tap.HasHold))
        {
            Drop(tap.Id, "they do not move the voltage of the bus that they should hold");
        }
    }

    // The common band spans all of theirs, since the voltage may rest wherever any of them is content.
    private void EvenOutSetVoltages(Network network)
    {
        foreach (var taps in RegulationsOf(network).Select(regulation => regulation.Taps))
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
        Set(id, null);
        grid.Note($"These transformers got no regulator, and their taps stay, since {cause}", FileFaults.Quote(id));
    }

    private void Set(string id, Regulator? regulator) =>
        grid.Transformers[places[id]] = grid.Transformers[places[id]] with { Regulator = regulator };
}
