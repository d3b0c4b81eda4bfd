using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Series;
using NodaTime;

namespace Dispatch.Forecasting.Quality;

/// <summary>Runs the checks of scenario making on a network's series, to tell an operator what they find.</summary>
public sealed class HistoryReview
{
    private const int MostListed = 500,
        ContextDays = 366;
    private readonly DateTimeZone zone;
    private readonly ILookup<string, ProfiledElement> followers;

    /// <param name="units">The stored unit of each of the network's series, by name.</param>
    public HistoryReview(Network network, IReadOnlyDictionary<string, string> units) =>
        (zone, followers, Profiles) = (
            LocalDay.FindZone(network.Zone)!,
            network.ProfileFollowers().ToLookup(element => element.ProfileName),
            new(network, units)
        );

    public ProfileSeries Profiles { get; }

    /// <summary>Of a period that was just uploaded, judged with the year on either side.</summary>
    public IEnumerable<string> Warnings(
        TimeSeries series,
        HistoryDecision[] decisions,
        DateTimeOffset from,
        DateTimeOffset to
    ) =>
        CheckAround(series, decisions, from, to)
            .Warnings(Sources.LabelOf(series), from, to)
            .Concat(Profiles.Warnings(series.Name));

    /// <summary>The latest ones in such a period, the oldest first.</summary>
    public IEnumerable<HistoryFinding> Findings(
        TimeSeries series,
        HistoryDecision[] decisions,
        DateTimeOffset from,
        DateTimeOffset to
    ) =>
        CheckAround(series, decisions, from, to)
            .Findings.Where(one => one.To > from && one.From < to)
            .TakeLast(MostListed);

    /// <summary>All of them, the oldest first.</summary>
    public IEnumerable<HistoryFinding> Findings(TimeSeries series, HistoryDecision[] decisions) =>
        Check(series, decisions).Findings;

    public SeriesQuality Report(TimeSeries series, HistoryDecision[] decisions)
    {
        var review = Check(series, decisions);
        var (first, last) = (DateOf(series.Start), DateOf(series.StartOf(series.Values.Length - 1)));
        var (usable, whole) = (WholeDays(review.Series, first, last), WholeDays(series, first, last));
        var summary = series.Summary();
        return new()
        {
            Name = series.Name,
            Profile = Profiles.ProfileOf(series.Name),
            FirstDay = first,
            LastDay = last,
            CoveragePercent = 100.0 * summary.Values / series.Values.Length,
            UsableDays = usable.Count,
            DaysWithGaps = last.DayNumber - first.DayNumber + 1 - usable.Union(whole).Count(),
            DaysLeftOut = whole.Except(usable).Count(),
            Gaps = [.. LongGaps(series, review.Series).TakeLast(MostListed)],
            Findings = [.. review.Findings.TakeLast(MostListed)],
            FindingCount = review.Findings.Count(),
            Decisions = decisions,
        };
    }

    // Without the nights that are filled.
    private IEnumerable<HistoryGap> LongGaps(TimeSeries series, TimeSeries filled)
    {
        var shift = (int)((series.Start - filled.Start).TotalMinutes / series.StepMinutes);
        var bridgedMinutes = series.HoldsPrices ? 0 : Gaps.ShortMinutes;
        for (int from = 0, to = 0; from < series.Values.Length; from = ++to)
        {
            while (
                to < series.Values.Length && double.IsNaN(series.Values[to]) && double.IsNaN(filled.Values[to + shift])
            )
            {
                to++;
            }

            if ((long)(to - from) * series.StepMinutes > bridgedMinutes)
            {
                yield return new()
                {
                    From = LocalDay.InZone(series.StartOf(from), zone.Id),
                    To = LocalDay.InZone(series.StartOf(to), zone.Id),
                };
            }
        }
    }

    private HashSet<DateOnly> WholeDays(TimeSeries series, DateOnly first, DateOnly last)
    {
        var bridged = series.HoldsPrices ? series : Gaps.Bridged(series);
        bool IsWhole(DateOnly date) =>
            LocalDay.StartOf(date, zone) is var start
            && !double.IsNaN(
                bridged.Resample(
                    start,
                    Math.Max(1, (int)(LocalDay.StartOf(date.AddDays(1), zone) - start).TotalMinutes),
                    1
                )[0]
            );
        return
        [
            .. Enumerable
                .Range(first.DayNumber, last.DayNumber - first.DayNumber + 1)
                .Select(DateOnly.FromDayNumber)
                .Where(IsWhole),
        ];
    }

    private CheckedSeries CheckAround(
        TimeSeries series,
        HistoryDecision[] decisions,
        DateTimeOffset from,
        DateTimeOffset to
    ) => Check(series.Between(from.AddDays(-ContextDays), to.AddDays(ContextDays)), decisions);

    private CheckedSeries Check(TimeSeries series, HistoryDecision[] decisions)
    {
        var elements = Profiles.ProfileOf(series.Name) is { } profile ? followers[profile] : null;
        var kind =
            elements is not null ? ProfileSource.KindOf(elements)
            : series.Unit == "kW" ? SeriesKind.Load
            : SeriesKind.Other;
        return CheckedSeries.ToLearnFrom(
            series,
            new(kind, elements?.Sum(elements.WeightKw()), zone, DayTypes.ByWeekday, decisions),
            until: null
        );
    }

    private DateOnly DateOf(DateTimeOffset time) => Instant.FromDateTimeOffset(time).InZone(zone).Date.ToDateOnly();
}
