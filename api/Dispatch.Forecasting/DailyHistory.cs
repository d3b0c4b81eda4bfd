using System.Globalization;
using Dispatch.Contracts;
using Dispatch.Forecasting.Quality;
using Dispatch.Series;
using NodaTime;

namespace Dispatch.Forecasting;

/// <summary>A profile with its past days: of power if it is measured, and else of irradiance.</summary>
internal sealed record DailyProfile(ProfileSource Source, DailySeries Series)
{
    /// <summary>By slot, on a day that is not left out.</summary>
    public double[] ActiveKwOn(int day) => Source.ActiveKwOf(Series.Days[day]!);
}

/// <summary>
/// All that a scenario method may know, cut into the days of one calendar. No measurement after the request's
/// <c>knownUntil</c> gets in, so that a backtest cannot see its own future.
/// </summary>
internal sealed class DailyHistory
{
    private const int YearDays = 366;
    private readonly Sources sources;
    private readonly DateTimeZone zone;
    private readonly DateTimeOffset knownUntil;
    private readonly SeriesEnd[] ends;

    public DailyHistory(
        IReadOnlyList<NetworkHistory> networks,
        GenerateRequest request,
        IScenarioMethod method,
        ParallelOptions parallel
    )
    {
        sources = new(networks, request);
        zone = sources.Zone;

        // A plan is due on the day before, when that day's own measurements are not yet in.
        knownUntil = request.KnownUntil ?? LocalDay.StartOf(request.Date.AddDays(-1), zone);
        ends = [.. sources.EndsBefore(knownUntil)];
        Calendar = MakeCalendar(request, Math.Max(YearDays, request.RequestedCount * method.HistoryDaysPerScenario));
        Profiles = new DailyProfile[sources.Profiles.Length];
        Parallel.For(0, Profiles.Length, parallel, index => Profiles[index] = Cut(sources.Profiles[index]));
        Voltage = sources.Voltage is { } voltage
            ? Cut(Sources.LabelOf(voltage), voltage, sources.ContextOf(voltage), knownUntil)
            : null;

        // Weather series hold forecasts, which are known ahead.
        Weather = (method.UsesWeather ? sources.Profiles : [])
            .SelectMany(profile => profile.Weather)
            .Distinct()
            .ToDictionary(
                series => series,
                series => Cut(Sources.LabelOf(series), series, sources.ContextOf(series), until: null)
            );
    }

    public Calendar Calendar { get; }

    public DateTimeOffset KnownUntil => knownUntil;

    /// <summary>Those of all networks, the top one's first.</summary>
    public DailyProfile[] Profiles { get; }

    /// <summary>At the top network's connection, in per unit, if the request names a series for it.</summary>
    public DailySeries? Voltage { get; }

    /// <summary>By stored series. It is empty for a method that uses no weather.</summary>
    public Dictionary<TimeSeries, DailySeries> Weather { get; }

    public bool HasLoad => Profiles.Any(profile => profile.Series.Kind == SeriesKind.Load);

    /// <summary>The series in which a reference day must be complete.</summary>
    public IEnumerable<DailySeries> AllSeries =>
        Profiles.Select(profile => profile.Series).Concat(Weather.Values).Append(Voltage).OfType<DailySeries>();

    /// <summary>Warns of gaps and of what the checks found, from a day of the calendar on.</summary>
    public IEnumerable<string> Findings(int from = 0) => AllSeries.SelectMany(series => series.Warnings(from));

    /// <summary>
    /// Warns of each series that ends early. All share their reference days, so it holds the others back.
    /// </summary>
    public IEnumerable<string> SeriesBehind()
    {
        var due = new[] { knownUntil, Calendar.Days[Calendar.Target].Start }.Min();
        var dayBefore = Instant
            .FromDateTimeOffset(due)
            .InZone(zone)
            .LocalDateTime.PlusDays(-1)
            .InZoneLeniently(zone)
            .ToDateTimeOffset();
        return ends.Where(series => series.End < dayBefore)
            .Select(series =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"The history of {series.Label} ends at "
                        + $"{LocalDay.InZone(series.End, zone.Id):yyyy-MM-ddTHH:mmzzz}, "
                        + $"{(due - series.End).TotalDays:0.#} days before knownUntil. "
                        + $"No later day of any series is used."
                )
            );
    }

    private Calendar MakeCalendar(GenerateRequest request, int daysWanted)
    {
        DateOnly LastBefore(DateTimeOffset moment) =>
            Instant.FromDateTimeOffset(moment).InZone(zone).Date.ToDateOnly().AddDays(-1);
        var target = LocalDay.Target(request.Date, zone, request.MinutesPerStep);
        var known = LastBefore(knownUntil < target.Start ? knownUntil : target.Start);
        var last = ends.Select(series => LastBefore(series.End)).Append(known).Min();
        var first = (request.ReferenceDates ?? []).Append(last.AddDays(-daysWanted)).Min();
        return new(first, last, target, zone, new(request), request.Date.DayNumber - known.DayNumber);
    }

    private DailyProfile Cut(ProfileSource source) =>
        new(source, Cut(source.Label, source.Series, sources.ContextOf(source), knownUntil));

    // The weeks before the calendar are checked too, so that its first days have something to be judged by.
    private DailySeries Cut(string label, TimeSeries series, MeterContext context, DateTimeOffset? until)
    {
        var recent = series.Between(Calendar.Days[0].Start.AddDays(-CheckedSeries.SeasonDays), until);
        return new(
            label,
            CheckedSeries.ToLearnFrom(recent, context with { TypeOf = Calendar.TypeOf }, until),
            context.Kind,
            Calendar
        );
    }
}
