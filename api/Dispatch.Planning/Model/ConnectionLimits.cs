using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Planning.Model;

/// <summary>
/// The contract's limits on a network's active power: the tighter of the connection's and the step's.
/// </summary>
internal sealed class ConnectionLimits(Connection connection, ScenarioSet? set)
{
    private const double ToleranceKw = PlanningRun.AcGapKva;

    public bool IsEmpty =>
        connection is { MaxImportKw: null, MaxExportKw: null }
        && set is null or { MaxImportKw: null, MaxExportKw: null };

    /// <summary>
    /// The import in kW that the last solve held against them, which leaves out any change of the losses.
    /// </summary>
    public ByPoint<double>? ModelledKw { get; set; }

    /// <summary>
    /// Whether the AC import is not where the last solve had it, at a point where a limit binds or is broken.
    /// </summary>
    public bool NeedAnotherSolve(ByPoint<Complex> import, Horizon horizon) =>
        !IsEmpty
        && horizon
            .AllPoints()
            .Any(point =>
                At(point.Step)
                    .Any(limit =>
                    {
                        var excessKw = limit.ExcessKw(import[point].Real * GridModel.BaseKva);
                        var modelledKw = ModelledKw is null ? Math.Min(excessKw, 0) : limit.ExcessKw(ModelledKw[point]);
                        return Math.Max(excessKw, modelledKw) > -ToleranceKw
                            && Math.Abs(excessKw - modelledKw) > ToleranceKw;
                    })
            );

    public double? ImportKw(int step) => Tighter(connection.MaxImportKw, set?.MaxImportKw?[step]);

    public double? ExportKw(int step) => Tighter(connection.MaxExportKw, set?.MaxExportKw?[step]);

    /// <summary>None, one or two.</summary>
    public IEnumerable<ConnectionLimit> At(int step)
    {
        if (ImportKw(step) is { } import)
        {
            yield return new(1, import);
        }

        if (ExportKw(step) is { } export)
        {
            yield return new(-1, export);
        }
    }

    private static double? Tighter(double? one, double? other) => one is null || other < one ? other : one;
}

/// <summary>direction P0 ≤ most</summary>
/// <param name="Direction">1 for import, -1 for export.</param>
internal readonly record struct ConnectionLimit(int Direction, double MostKw)
{
    public double ExcessKw(double importKw) => (Direction * importKw) - MostKw;
}
