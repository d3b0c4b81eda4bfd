using Dispatch.Contracts;

namespace Dispatch.Server.Backtests;

/// <summary>A backtest's result as a table: a row per day, method and network, and then the totals.</summary>
internal static class BacktestTable
{
    private static readonly Run[] Runs =
    [
        new("controlled", row => row.Controlled),
        new("idle", row => row.Idle),
        new("predicted", row => row.Predicted),
    ];
    private static readonly Run WithoutBatteries = new("withoutBatteries", row => row.WithoutBatteries);
    private static readonly Column[] OnTheDay =
    [
        new("controlledRevisedKwh", row => row.Controlled.RevisedKwh),
        new("failedDays", row => row.FailedDays),
    ];
    private static readonly Figure[] Figures =
    [
        new("MaxAbsErrorKw", figures => figures.MaxAbsErrorKw),
        new("MeanAbsErrorKw", figures => figures.MeanAbsErrorKw),
        new("NsadPercent", figures => figures.NsadPercent),
        new("ImbalanceKwh", figures => figures.ImbalanceKwh),
        new("WithinTolerancePercent", figures => figures.WithinTolerancePercent),
        new("Violations", figures => figures.Violations),
        new("BatteryThroughputKwh", figures => figures.BatteryThroughputKwh),
        new("CurtailedKwh", figures => figures.CurtailedKwh),
    ];

    // Only a backtest with prices has these.
    private static readonly Figure[] Costs =
    [
        new("Cost", figures => figures.Cost),
        new("EnergyCost", figures => figures.CostParts?.Energy),
        new("ImbalanceCost", figures => figures.CostParts?.Imbalance),
        new("WearCost", figures => figures.CostParts?.Wear),
        new("CurtailmentCost", figures => figures.CostParts?.Curtailment),
        new("PeakCost", figures => figures.CostParts?.Peak),
    ];

    public static IEnumerable<string> HeaderOf(BacktestResult result) =>
        ColumnsOf(result).Select(column => column.Name);

    public static IEnumerable<object?[]> RowsOf(BacktestResult result)
    {
        var columns = ColumnsOf(result);
        return result.Days.Concat(result.Totals).Select(row => Array.ConvertAll(columns, column => column.Of(row)));
    }

    // Programs may count columns, so a new one follows all that there were.
    private static Column[] ColumnsOf(BacktestResult result)
    {
        Run[] baseline = result.Days.Any(row => row.WithoutBatteries is not null) ? [WithoutBatteries] : [];
        var costs = result.Currency is null ? [] : Costs;
        return
        [
            new("date", row => (object?)row.Date ?? "total"),
            new("method", row => row.Method),
            new("network", row => row.Network),
            new("steps", row => row.Steps),
            new("plannedKwh", row => row.PlannedKwh),
            new("fallbackSteps", row => row.FallbackSteps),
            .. Crossed(Runs, Figures),
            .. Crossed(Runs, costs),
            .. baseline is [] ? [] : OnTheDay,
            .. Crossed(baseline, [.. Figures, .. costs]),
        ];
    }

    private static IEnumerable<Column> Crossed(Run[] runs, Figure[] figures) =>
        from run in runs
        from figure in figures
        select new Column(run.Name + figure.Name, row => run.Of(row) is { } found ? figure.Of(found) : null);

    private sealed record Column(string Name, Func<BacktestRow, object?> Of);

    private sealed record Run(string Name, Func<BacktestRow, TrackingFigures?> Of);

    /// <summary>A column that each run has.</summary>
    private sealed record Figure(string Name, Func<TrackingFigures, double?> Of);
}
