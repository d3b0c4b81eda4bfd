namespace Dispatch.Forecasting.Quality;

/// <summary>When a solar series has output: on each day, and usually at that time of year.</summary>
internal sealed class Daylight
{
    private readonly Meter meter;
    private readonly Run[] lit;

    // In intervals from midnight; NaN on a day without output.
    private readonly double[] dawns,
        dusks;

    public Daylight(Meter meter)
    {
        this.meter = meter;
        lit = [.. Enumerable.Range(0, meter.DayCount).Select(day => LitPart(meter.Values, meter.Day(day)))];
        double[] Times(Func<Run, int> end) =>
            [.. lit.Select((run, day) => run.Length > 0 ? end(run) - meter.Day(day).From : double.NaN)];
        (dawns, dusks) = (Times(run => run.From), Times(run => run.To));
    }

    /// <summary>From a day's first output to its last; empty if it has none.</summary>
    public Run On(int day) => lit[day];

    /// <summary>The same by the median of the days around one that has output.</summary>
    public Run UsualOn(int day) =>
        new(
            meter.Day(day).From + (int)DailyRange.Near(dawns, day, 0.5),
            meter.Day(day).From + (int)DailyRange.Near(dusks, day, 0.5)
        );

    private static Run LitPart(double[] values, Run day) =>
        Array.FindIndex(values, day.From, day.Length, value => value > 0) is >= 0 and var first
            ? new(first, Array.FindLastIndex(values, day.To - 1, day.Length, value => value > 0) + 1)
            : default;
}
