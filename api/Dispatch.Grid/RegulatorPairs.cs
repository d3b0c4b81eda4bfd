using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>Regulators that would work against each other.</summary>
public static class RegulatorPairs
{
    /// <summary>
    /// Transformers between the same busbars that hold different ones, each with the first of its kind. Both move the
    /// same voltages, so their taps would run to opposite ends.
    /// </summary>
    public static IEnumerable<(Transformer Unit, Transformer First)> AtOdds(Network network)
    {
        var busbars = Topology.Busbars(network);
        return Topology
            .Links(network)
            .Select(link => link.Through)
            .OfType<Transformer>()
            .Where(unit => unit.Regulator is { } regulator && busbars.ContainsKey(regulator.Bus))
            .GroupBy(unit => (busbars[unit.HighBus], busbars[unit.LowBus]))
            .SelectMany(parallel => parallel.Select(unit => (Unit: unit, First: parallel.First())))
            .Where(pair => busbars[pair.Unit.Regulator!.Bus] != busbars[pair.First.Regulator!.Bus]);
    }

    /// <summary>A warning for each mesh in which regulators hold different buses.</summary>
    public static IEnumerable<string> Warnings(GridModel grid) =>
        grid.Meshes.Select(mesh =>
            $"In network \"{grid.Network.Id}\", the regulators of "
            + ShortList.Of([.. mesh.Select(regulation => $"\"{regulation.Taps[0].Id}\"")], named: 6)
            + " hold different buses of one mesh. Each acts alone, so current may circulate between them. "
            + "If they move together, give them the same bus."
            + (
                mesh.Count(regulation => regulation.DeadBandPu > 0) > Corner.MostPlaces
                    ? " Not every combination of their dead bands' edges is checked."
                    : ""
            )
        );
}
