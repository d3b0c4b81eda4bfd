using System.Numerics;
using CSparse.Storage;

namespace Dispatch.Grid;

/// <summary>Adds up the admittances of a grid's branches, shunts and battery losses, by node.</summary>
internal static class AdmittanceMatrix
{
    /// <param name="columns">The nodes, and any further entries of a state that the branches read.</param>
    public static CompressedColumnStorage<Complex> Of(GridModel grid, IEnumerable<Branch> branches, int columns)
    {
        var entries = new CoordinateStorage<Complex>(grid.Nodes, columns, (4 * grid.Branches.Length) + grid.Nodes);
        foreach (var end in branches.SelectMany(branch => new[] { branch.From, branch.To }))
        {
            entries.At(end.Node, end.Node, end.Own);
            entries.At(end.Node, end.OtherNode, end.Other);
        }

        // A shunt draws P + jQ at its rated voltage, so y = (P - jQ) (V_bus / V_rated)².
        foreach (
            var shunt in (grid.Network.Shunts ?? []).Where(shunt => shunt.IsInService && grid.NodeOf(shunt.Bus) >= 0)
        )
        {
            var busKv = grid.KvOf(shunt.Bus);
            entries.At(
                grid.NodeOf(shunt.Bus),
                grid.NodeOf(shunt.Bus),
                new Complex(shunt.ActiveKw ?? 0, -shunt.ReactiveKvar)
                    / GridModel.BaseKva
                    * Math.Pow(busKv / (shunt.RatedKv ?? busKv), 2)
            );
        }

        foreach (var nodes in grid.Batteries.Where(battery => battery.Inner != battery.Bus))
        {
            var (bus, inner, conductance) = (nodes.Bus, nodes.Inner, nodes.Conductance);
            entries.At(bus, bus, conductance);
            entries.At(inner, inner, conductance);
            entries.At(bus, inner, -conductance);
            entries.At(inner, bus, -conductance);
        }

        return CompressedColumnStorage<Complex>.OfIndexed(entries);
    }
}
