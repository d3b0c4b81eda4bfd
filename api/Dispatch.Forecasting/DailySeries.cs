using Dispatch.Forecasting.Quality;
using Dispatch.Series;

namespace Dispatch.Forecasting;

/// <summary>What a series measures, which decides how it is checked and forecast.</summary>
internal enum SeriesKind
{
    Load,
    Generation,

    /// <summary>Weather or voltage, which may well stand still.</summary>
    Other,
}

/// <summary>A series cut into the days of a calendar, each by slot, without the days that cannot be trusted.</summary>
internal sealed class DailySeries
{
    private readonly CheckedSeries review;
    private readonly Calendar calendar;
    private readonly List<DateOnly> withGaps = [];

    public DailySeries(string label, CheckedSeries review, SeriesKind kind, Calendar calendar)
    {
        (Label, Kind, this.review, this.calendar) = (label, kind, review, calendar);

        // The day before the calendar is read too, so that a gap at its start is seen whole.
        TimeSeries Bridged(TimeSeries whole) => Gaps.Bridged(whole.Between(calendar.Days[0].Start.AddDays(-1), null));
        var (series, measured) = (Bridged(review.Series), new Lazy<TimeSeries>(() => Bridged(review.Measured)));
        Days = new double[]?[calendar.Days.Length];
        foreach (var (index, day) in calendar.Days.Index())
        {
            double[]? Whole(TimeSeries of) =>
                of.Resample(day.Start, day.StepMinutes, day.Steps) is var values
                && !values.AsSpan().Contains(double.NaN)
                    ? values
                    : null;
            Days[index] = Whole(series) is { } whole ? day.ToSlots(whole) : null;
            if (
                Days[index] is null
                && index != calendar.Target
                && day.Start >= series.Start
                && Whole(measured.Value) is null
            )
            {
                withGaps.Add(day.Date);
            }
        }
    }

    public string Label { get; }

    public SeriesKind Kind { get; }

    /// <summary>By day of the calendar and slot; null where a day is left out.</summary>
    public double[]?[] Days { get; }

    /// <summary>Names the gaps and findings from a day of the calendar on.</summary>
    public IEnumerable<string> Warnings(int from = 0) =>
        [
            .. withGaps.FindAll(day => day >= calendar.Days[from].Date) is { Count: > 0 } days
                ? [$"Left out of {Label} for gaps of over an hour: {CheckedSeries.Describe(days)}."]
                : (string[])[],
            .. review.Warnings(Label, calendar.Days[from].Start, calendar.Days[calendar.Target].End),
        ];
}
