using Dispatch.Contracts;

namespace Dispatch.Planning.Backtesting;

/// <summary>
/// The top network's highest import so far in a calendar month. It is stored with a backtest in progress.
/// </summary>
/// <param name="Day">Any day of that month.</param>
/// <param name="RealKw">With the setpoints.</param>
/// <param name="IdleKw">With idle batteries.</param>
/// <param name="ExpectedKw">As it was expected a day earlier, when the next day was planned.</param>
public sealed record MonthPeak(DateOnly Day, double RealKw, double IdleKw, double ExpectedKw)
{
    /// <summary>That of the same days without any battery.</summary>
    public MonthPeak? WithoutBatteries { get; init; }

    /// <summary>Before a backtest's first day.</summary>
    internal static MonthPeak Before(BacktestRequest request)
    {
        var givenKw = request.Scenarios?.Prices?.PeakSoFarKw ?? 0;
        return new(request.From, givenKw, givenKw, givenKw);
    }

    /// <summary>At the start of a later day. A new month starts from nothing.</summary>
    internal MonthPeak On(DateOnly date) =>
        (date.Year, date.Month) == (Day.Year, Day.Month) ? this : new(date, 0, 0, 0);

    // Tomorrow is planned during today, when only today's plan is known of its later steps.
    internal MonthPeak After(Trial today, int stepsKnown)
    {
        var realKw = today.Replay.Controlled[0].ImportKw;
        return this with
        {
            RealKw = Math.Max(RealKw, realKw.Max()),
            IdleKw = Math.Max(IdleKw, today.Replay.Idle[0].ImportKw.Max()),
            ExpectedKw = realKw[..stepsKnown].Concat(today.Plan.Networks[0].PlanKw[stepsKnown..]).Append(RealKw).Max(),
        };
    }

    /// <summary>After a day that was left out.</summary>
    internal MonthPeak Rested() => this with { ExpectedKw = RealKw, WithoutBatteries = WithoutBatteries?.Rested() };
}
