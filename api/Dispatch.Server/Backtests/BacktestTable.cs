using Dispatch.Contracts;

namespace Dispatch.Server.Backtests;

/// <summary>A backtest's result as a table: a row per day, method and network, and then the totals.</summary>
internal static class BacktestTable
{
    private static readonly string[] Runs = ["controlled", "idle", "predicted"];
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

    // Only a backtest with prices has these, after all others.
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
        [
            "date",
            "method",
            "network",
            "steps",
            "plannedKwh",
            "fallbackSteps",
            .. Runs.SelectMany(run => Figures.Select(figure => run + figure.Name)),
            .. Runs.SelectMany(run => CostsOf(result).Select(figure => run + figure.Name)),
        ];

    public static IEnumerable<object?[]> RowsOf(BacktestResult result)
    {
        foreach (var row in result.Days.Concat(result.Totals))
        {
            TrackingFigures[] runs = [row.Controlled, row.Idle, row.Predicted];
            yield return
            [
                (object?)row.Date ?? "total",
                row.Method,
                row.Network,
                row.Steps,
                row.PlannedKwh,
                row.FallbackSteps,
                .. runs.SelectMany(run => Figures.Select(figure => figure.Of(run))),
                .. runs.SelectMany(run => CostsOf(result).Select(figure => figure.Of(run))),
            ];
        }
    }

    private static Figure[] CostsOf(BacktestResult result) => result.Currency is null ? [] : Costs;

    /// <summary>A column that each of the three runs has.</summary>
    private sealed record Figure(string Name, Func<TrackingFigures, double?> Of);
}
