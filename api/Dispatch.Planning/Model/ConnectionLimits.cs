using Dispatch.Contracts;

namespace Dispatch.Planning.Model;

/// <summary>
/// The contract's limits on a network's active power: the tighter of the connection's and the step's.
/// </summary>
internal sealed class ConnectionLimits(Connection connection, ScenarioSet? set)
{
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
