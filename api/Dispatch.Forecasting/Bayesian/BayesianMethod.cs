using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Forecasting.Bayesian;

/// <summary>
/// Predicts each profile by a regression, and adds the errors that it made on past days. Of a pool of such days, the
/// few that best stand for all become the scenarios.
/// </summary>
internal sealed class BayesianMethod : IScenarioMethod
{
    private const int PoolDays = 49;

    public bool UsesWeather => true;

    public int HistoryDaysPerScenario => 2;

    public Ensemble Forecast(DailyHistory history, GenerateRequest request, ParallelOptions parallel)
    {
        RequireWeatherForecast(history, request.Date);
        var (calendar, count) = (history.Calendar, request.ScenarioCount);
        var given = ReferenceDays.Given(request, calendar, history.AllSeries);
        var usable = ReferenceDays.Usable(calendar, history.AllSeries, null, Math.Max(count, Features.SimilarDays));
        var pool = given ?? Pool(calendar, usable, count, byType: history.HasLoad);
        var candidates = new double[history.Profiles.Length][][];
        Parallel.For(0, candidates.Length, parallel, index =>
            candidates[index] = Candidates(history, history.Profiles[index], pool)
        );

        // Habits persist, so with loads the latest days' errors count most. Weather has no such memory.
        double[] weights = [.. pool.Select((_, age) => history.HasLoad ? 1.0 / (age + 3) : 1)];
        int[] chosen = given is null
            ? Selection.Representative(candidates, weights, count)
            : [.. Enumerable.Range(0, count)];
        return new(
            [.. chosen.Select(member => pool[member])],
            [.. candidates.Select(members => chosen.Select(member => members[member]).ToArray())],
            [.. history.Findings(), .. ProfilesWithoutHistory(history)]
        );
    }

    private static void RequireWeatherForecast(DailyHistory history, DateOnly date)
    {
        if (
            history.Weather.Values.FirstOrDefault(forecast => forecast.Days[history.Calendar.Target] is null) is
            { } missing
        )
        {
            var fault = new Fault("weather", $"{missing.Label} needs a forecast for the whole of {date:O}");
            throw fault.ToException(ProblemCodes.InsufficientHistory);
        }
    }

    /// <summary>
    /// The recent days whose errors stand for the target's: working days or days off as it is, where there are enough.
    /// </summary>
    private static int[] Pool(Calendar calendar, int[] usable, int count, bool byType)
    {
        bool IsWorking(int day) => calendar.Types[day] == DayType.Working;
        int[] alike = [.. usable.Where(day => !byType || IsWorking(day) == IsWorking(calendar.Target))];
        return [.. (alike.Length >= 2 * count ? alike : usable).Take(Math.Max(PoolDays, count + (count / 2)))];
    }

    /// <summary>One profile's power on the target day, by day of the pool and slot.</summary>
    private static double[][] Candidates(DailyHistory history, DailyProfile profile, int[] pool)
    {
        var source = profile.Source;
        if (source.Measured is null)
        {
            var irradiance = history.Weather[source.Irradiance!].Days[history.Calendar.Target]!;
            return [.. pool.Select(_ => source.FromIrradiance(irradiance))];
        }

        DailySeries[] weather = [.. source.Weather.Select(forecast => history.Weather[forecast])];
        return ErrorDressing.Members(new(profile.Series, weather, history.Calendar), pool);
    }

    private static IEnumerable<string> ProfilesWithoutHistory(DailyHistory history) =>
        history
            .Profiles.Select(profile => profile.Source)
            .Where(source => source.Measured is null)
            .Select(source =>
                $"Profile \"{source.Name}\" of network \"{source.Network}\" has no history, "
                + "so it follows the irradiance forecast, the same in every scenario."
            );
}
