using Dispatch.Contracts;

namespace Dispatch.Planning.Backtesting;

/// <summary>A backtest after some whole days, from which it can go on. It is stored, so its names are fixed.</summary>
/// <param name="Charges">For each method; null before its first day.</param>
public sealed record BacktestState(
    DateOnly Next,
    BacktestRow[] Days,
    SkippedDay[] Skipped,
    BacktestState.Charge?[] Charges
)
{
    /// <summary>Of the days' costs, if there are prices.</summary>
    public string? Currency { get; init; }

    /// <summary>What the history's steps mean for the figures of causal control.</summary>
    public string? ControlWarning { get; init; }

    /// <summary>The days on which no power flow was found without the batteries.</summary>
    public DateOnly[]? UnsolvedIdle { get; init; }

    /// <summary>The states of charge at the start of the next day, by network and battery.</summary>
    /// <param name="Real">As they are.</param>
    /// <param name="Expected">As they were expected a day earlier, when that day was planned.</param>
    public sealed record Charge(
        Dictionary<string, Dictionary<string, double>> Real,
        Dictionary<string, Dictionary<string, double>> Expected
    )
    {
        /// <summary>The month's peak by then, if there are prices.</summary>
        public MonthPeak? Peak { get; init; }

        /// <summary>The revisions of that day's first hours, as they were asked for before it began.</summary>
        public RevisionRequest[]? Revisions { get; init; }

        /// <summary>After a day through which the batteries have rested.</summary>
        internal Charge Rested() => this with { Expected = Real, Peak = Peak?.Rested(), Revisions = null };
    }
}
