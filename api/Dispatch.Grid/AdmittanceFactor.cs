using System.Numerics;
using CSparse;
using CSparse.Complex.Factorization;
using CSparse.Storage;
using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>The factor of the admittance matrix without the slack. An instance serves one thread.</summary>
internal sealed class AdmittanceFactor
{
    /// <summary>
    /// A diagonal entry stays the pivot while it is this share of its column's largest, which keeps factors sparse.
    /// </summary>
    public const double PivotThreshold = 0.01;

    private readonly SparseLU? factor;

    public AdmittanceFactor(GridModel grid)
    {
        var size = grid.Nodes - 1;
        var inner = grid.Entries()
            .Where(entry => entry is { Row: > 0, Column: > 0 })
            .Select(entry => (entry.Row - 1, entry.Column - 1, entry.Value));
        try
        {
            factor =
                size == 0
                    ? null
                    : SparseLU.Create(
                        CompressedColumnStorage<Complex>.OfIndexed(size, size, inner),
                        ColumnOrdering.MinimumDegreeAtPlusA,
                        PivotThreshold
                    );
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // CSparse reports a singular matrix as a bare Exception.
            throw new DispatchException(
                ProblemCodes.PowerFlowDiverged,
                $"The impedances of network \"{grid.Network.Id}\" cancel, so it has no power flow."
            );
        }

        // Without load and with v₀ = 1, Y w = -(the slack's column).
        NoLoad = new Complex[grid.Nodes];
        NoLoad[0] = 1;
        Solve(grid.SlackColumn.Skip(1).Select(admittance => -admittance).ToArray(), NoLoad.AsSpan(1));
    }

    /// <summary>w, each node's voltage without load. It already holds fixed taps and phase shifts.</summary>
    public Complex[] NoLoad { get; }

    /// <summary>The voltages for injected currents, both without the slack's entry.</summary>
    public void Solve(ReadOnlySpan<Complex> currents, Span<Complex> voltages) => factor?.Solve(currents, voltages);
}
