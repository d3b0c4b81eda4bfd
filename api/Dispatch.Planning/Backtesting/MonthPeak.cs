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
    /// <summary>Before a backtest's first day.</summary>
    internal static MonthPeak Before(BacktestRequest request)
    {
        var givenKw = request.Scenarios?.Prices?.PeakSoFarKw ?? 0;
        return new(request.From, givenKw, givenKw, givenKw);
    }

    /// <summary>At the start of a later day. A new month starts from nothing.</summary>
    internal MonthPeak On(DateOnly date) =>
        (date.Year, date.Month) == (Day.Year, Day.Month) ? this : new(date, 0, 0, 0);

    // Tomorrow is planned at the start of today, when only today's plan is known.
    internal MonthPeak After(NetworkDay top) =>
        this with
        {
            RealKw = Math.Max(RealKw, top.Controlled.Result.Scenarios[0].ConnectionKw.Max()),
            IdleKw = Math.Max(IdleKw, top.Idle.Result.Scenarios[0].ConnectionKw.Max()),
            ExpectedKw = Math.Max(RealKw, top.Plan.PlanKw.Max()),
        };
}
