using System.Numerics;
using CSparse;
using CSparse.Ordering;

namespace Dispatch.Grid.Lanes;

/// <summary>
/// The factor of the admittance matrix without the slack, as a list of steps that can be applied to lanes. Its pivots
/// are the diagonal's. It serves any number of threads.
/// </summary>
internal sealed class LaneFactor
{
    private readonly Step[] forward,
        backward;

    private readonly Complex[] inversePivots;

    private LaneFactor(GridModel grid, Step[] forward, Step[] backward, Complex[] inversePivots)
    {
        (this.forward, this.backward, this.inversePivots) = (forward, backward, inversePivots);

        // Without load and with v₀ = 1, Y w = -(the slack's column).
        var noLoad = Array.ConvertAll(grid.SlackColumn, admittance => ComplexLanes.All(-admittance));
        Solve(noLoad);
        NoLoad = [1, .. noLoad.Skip(1).Select(voltage => voltage[0])];
    }

    /// <inheritdoc cref="AdmittanceFactor.NoLoad"/>
    public Complex[] NoLoad { get; }

    /// <summary>Null for a grid with regulated taps, or one whose diagonal makes poor pivots.</summary>
    public static LaneFactor? Of(GridModel grid)
    {
        if (grid.Taps.Length > 0)
        {
            return null;
        }

        // An entry is listed on both sides of the diagonal, even where one is zero.
        Dictionary<int, Complex>[] rows =
        [
            .. Enumerable.Range(0, grid.Nodes).Select(_ => new Dictionary<int, Complex>()),
        ];
        foreach (var (row, column, value) in grid.Entries().Where(entry => entry is { Row: > 0, Column: > 0 }))
        {
            rows[row][column] = value;
            rows[column].TryAdd(row, 0);
        }

        var (forward, backward, inversePivots) = (new List<Step>(), new List<Step>(), new Complex[grid.Nodes]);
        foreach (var node in OrderOf(grid))
        {
            rows[node].Remove(node, out var pivot);
            if (
                pivot == 0
                || rows[node]
                    .Keys.Any(row => AdmittanceFactor.PivotThreshold * rows[row][node].Magnitude > pivot.Magnitude)
            )
            {
                return null;
            }

            inversePivots[node] = 1 / pivot;
            foreach (var (other, value) in rows[node])
            {
                rows[other].Remove(node, out var below);
                forward.Add(new(other, node, below / pivot));
                backward.Add(new(node, other, value / pivot));
                foreach (var (column, entry) in rows[node])
                {
                    rows[other][column] = rows[other].GetValueOrDefault(column) - (below / pivot * entry);
                }
            }
        }

        backward.Reverse();
        return new(grid, [.. forward], [.. backward], inversePivots);
    }

    /// <summary>Replaces injected currents by the voltages that they cause, which is 0 at the slack.</summary>
    public void Solve(Span<ComplexLanes> values)
    {
        Apply(forward, values);
        for (var node = 0; node < values.Length; node++)
        {
            values[node] *= ComplexLanes.All(inversePivots[node]);
        }

        Apply(backward, values);
    }

    private static IEnumerable<int> OrderOf(GridModel grid) =>
        grid.Nodes < 3
            ? Enumerable.Range(1, grid.Nodes - 1)
            : AMD.Generate(grid.Admittance, ColumnOrdering.MinimumDegreeAtPlusA)
                .Take(grid.Nodes)
                .Where(node => node > 0);

    private static void Apply(Step[] steps, Span<ComplexLanes> values)
    {
        foreach (ref readonly var step in steps.AsSpan())
        {
            values[step.Target] -= values[step.Source] * ComplexLanes.All(step.Factor);
        }
    }

    /// <summary>x[target] -= factor x[source]</summary>
    private readonly record struct Step(int Target, int Source, Complex Factor);
}
