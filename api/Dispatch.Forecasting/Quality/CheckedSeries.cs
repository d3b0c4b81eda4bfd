using Dispatch.Contracts;
using Dispatch.Series;

namespace Dispatch.Forecasting.Quality;

/// <summary>
/// A series as it may be learnt from, and what was found in it. The series that was given is not changed.
/// </summary>
internal sealed class CheckedSeries
{
    /// <summary>How many days around a day the checks need to judge it by.</summary>
    public const int SeasonDays = 2 * DailyRange.NearDays;

    private const int MostRangesNamed = 20;
    private readonly MeterContext context;
    private readonly List<Finding> findings;
    private readonly List<(DateTimeOffset From, DateTimeOffset To)> excluded;

    private CheckedSeries(TimeSeries series, MeterContext context, DateTimeOffset? until, Action<Meter> check)
    {
        this.context = context;
        Measured = series.Between(null, until).Trimmed();
        var meter = Measured.Values.Length == 0 ? null : new Meter(Measured, context, until);

        // Any number may be a price, and it may stand still or jump.
        if (meter is not null && !series.HoldsPrices)
        {
            check(meter);
        }

        (Series, findings) = (
            meter?.Result() ?? Measured,
            [.. meter?.Findings.OrderBy(finding => finding.Shown.From) ?? Enumerable.Empty<Finding>()]
        );
        excluded =
        [
            .. context
                .Decisions.Where(decision =>
                    decision.Action == DecisionActions.Exclude
                    && decision.From < Measured.End
                    && decision.To > Measured.Start
                )
                .Select(decision =>
                    (
                        decision.From > Measured.Start ? decision.From : Measured.Start,
                        decision.To < Measured.End ? decision.To : Measured.End
                    )
                ),
        ];
    }

    /// <summary>As it was given, up to the time until which it is known.</summary>
    public TimeSeries Measured { get; }

    /// <summary>With gaps where values were left out.</summary>
    public TimeSeries Series { get; }

    /// <summary>The oldest first.</summary>
    public IEnumerable<HistoryFinding> Findings => findings.Select(finding => finding.Shown);

    /// <summary>Each check sees what those before it left, the surest first.</summary>
    /// <param name="until">Nothing later is looked at.</param>
    public static CheckedSeries ToLearnFrom(TimeSeries series, MeterContext context, DateTimeOffset? until) =>
        new(series, context, until, meter =>
        {
            Sentinels.Check(meter);
            Sizes.CheckParts(meter);
            CheckSolarAndSign(meter, series);
            if (meter.Kind != SeriesKind.Other)
            {
                Standstills.Check(meter);
                Dropouts.Check(meter);
            }

            Sizes.CheckWhole(meter);
            if (meter.Kind == SeriesKind.Load)
            {
                Levels.Check(meter);
            }

            Spikes.Check(meter);
            if (meter.Kind == SeriesKind.Generation)
            {
                Outputs.Check(meter);
            }
        });

    /// <summary>What really happened may have been odd, so only the ways of writing it down are undone.</summary>
    public static CheckedSeries ToReplay(TimeSeries series, MeterContext context, DateTimeOffset? until) =>
        new(series, context, until, meter =>
        {
            Sentinels.Check(meter);
            CheckSolarAndSign(meter, series);
        });

    /// <summary>Consecutive days are named by the first and the last.</summary>
    public static string Describe(IEnumerable<DateOnly> days)
    {
        // Consecutive days share the difference between their number and their place in the list.
        var ranges = days.Distinct()
            .Order()
            .Index()
            .GroupBy(day => day.Item.DayNumber - day.Index, day => day.Item)
            .Select(run =>
                run.Count() > 3
                    ? $"{run.First():O} to {run.Last():O}"
                    : string.Join(", ", run.Select(day => $"{day:O}"))
            )
            .ToList();
        return string.Join(", ", ranges.TakeLast(MostRangesNamed))
            + (ranges.Count > MostRangesNamed ? $", and {ranges.Count - MostRangesNamed} earlier times" : "");
    }

    /// <summary>
    /// Of what reaches into a period and is not decided. Findings that are left out are listed by their cause.
    /// </summary>
    public IEnumerable<string> Warnings(string label, DateTimeOffset from, DateTimeOffset to)
    {
        var open = findings.FindAll(finding =>
            !finding.Shown.Decided && finding.Shown.To > from && finding.Shown.From < to
        );
        var leftOut = open.Where(finding => finding.Shown.Treatment == FindingTreatments.LeftOut)
            .Select(finding => (finding.Cause, finding.Shown.From, finding.Shown.To))
            .Concat(
                excluded
                    .Where(period => period.To > from && period.From < to)
                    .Select(period => (Cause: "an operator's exclusion", period.From, period.To))
            )
            .GroupBy(period => period.Cause, period => DaysOf(period.From, period.To))
            .Select(cause => $"Left out of {label} for {cause.Key}: {Describe(cause.SelectMany(days => days))}.");
        var others = open.Select(finding => finding.Shown)
            .Where(finding => finding.Treatment != FindingTreatments.LeftOut)
            .GroupBy(finding => finding.Message, finding => DaysOf(finding.From, finding.To))
            .Select(same => $"In {label}, {Describe(same.SelectMany(days => days))}: {same.Key}")
            .TakeLast(MostRangesNamed);
        return leftOut.Concat(others);
    }

    private static void CheckSolarAndSign(Meter meter, TimeSeries series)
    {
        // Without a profile, what is dark at night is taken for a generator.
        var mayBeSolar =
            meter.Kind == SeriesKind.Generation
            || series.Unit == "W/m2"
            || (meter.Kind == SeriesKind.Load && meter.RatedKw is null);
        meter.IsSolar = mayBeSolar && Solar.Follows(meter);
        meter.Kind = meter.IsSolar && meter.Kind == SeriesKind.Load ? SeriesKind.Generation : meter.Kind;
        if (meter.Kind != SeriesKind.Other)
        {
            Signs.Check(meter);
        }

        if (meter.IsSolar)
        {
            Nights.Fill(meter);
        }
    }

    private IEnumerable<DateOnly> DaysOf(DateTimeOffset from, DateTimeOffset to)
    {
        int DayOf(DateTimeOffset time) =>
            DateOnly.FromDateTime(LocalDay.InZone(time, context.Zone.Id).DateTime).DayNumber;
        return Enumerable.Range(DayOf(from), DayOf(to.AddTicks(-1)) - DayOf(from) + 1).Select(DateOnly.FromDayNumber);
    }
}
