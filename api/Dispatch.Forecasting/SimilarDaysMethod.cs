using Dispatch.Contracts;

namespace Dispatch.Forecasting;

/// <summary>Takes the latest days of the target's type as they were measured, one for each scenario.</summary>
internal sealed class SimilarDaysMethod : IScenarioMethod
{
    public bool UsesWeather => false;

    // A Saturday comes once a week, and some are lost to holidays and gaps.
    public int HistoryDaysPerScenario => 8;

    public Ensemble Forecast(DailyHistory history, GenerateRequest request, ParallelOptions parallel)
    {
        var calendar = history.Calendar;

        // Generators know no weekends, so without a load every day is similar.
        var type = history.HasLoad ? calendar.Types[calendar.Target] : (DayType?)null;
        var count = request.ScenarioCount;
        var days = ReferenceDays.Given(request, calendar, history.AllSeries)
            ?? [.. ReferenceDays.Usable(calendar, history.AllSeries, type, count).Take(count)];
        return new(
            days,
            [.. history.Profiles.Select(profile => days.Select(profile.ActiveKwOn).ToArray())],
            [.. history.Findings(from: days.Min())]
        );
    }
}
