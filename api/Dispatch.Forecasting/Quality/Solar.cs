using Dispatch.Contracts;

namespace Dispatch.Forecasting.Quality;

/// <summary>Knows a series that follows the sun, and fills the nights in which an inverter logs nothing.</summary>
internal static class Solar
{
    // As shares of the usual peak: what an inverter draws at night, and what it gives in its first or last interval.
    private const double Dark = 0.02,
        Twilight = 0.3;

    // A dull day starts this much later than its neighbours, and ends earlier.
    private const double DullHours = 2;

    public static bool Follows(Meter meter)
    {
        var dark = Dark * new DailyRange(meter).UsualPeak;
        var (nights, litNights, litNoons) = (0, 0, 0);
        for (var day = 0; day < meter.DayCount && meter.StepMinutes <= 60; day++)
        {
            var run = meter.Day(day);
            bool IsLit(int fromHour, int toHour) =>
                meter
                    .ValuesOf(
                        new(
                            Math.Min(run.To, run.From + (fromHour * 60 / meter.StepMinutes)),
                            Math.Min(run.To, run.From + (toHour * 60 / meter.StepMinutes))
                        )
                    )
                    .ToArray()
                    .Any(value => Math.Abs(value) > dark);
            var hasValues = meter.ValuesOf(run).ContainsAnyExcept(double.NaN);
            (nights, litNights, litNoons) = hasValues
                ? (nights + 1, litNights + (IsLit(0, 3) || IsLit(23, 25) ? 1 : 0), litNoons + (IsLit(11, 14) ? 1 : 0))
                : (nights, litNights, litNoons);
        }

        return litNights <= nights / 10 && litNoons > Math.Max(litNights, nights / 10);
    }

    public static void FillNights(Meter meter)
    {
        var range = new DailyRange(meter);
        var lit = Enumerable.Range(0, meter.DayCount).Select(day => LitPart(meter, day)).ToList();
        double[] dawns = [.. lit.Select((run, day) => run.Length > 0 ? run.From - meter.Day(day).From : double.NaN)];
        double[] dusks = [.. lit.Select((run, day) => run.Length > 0 ? run.To - meter.Day(day).From : double.NaN)];
        var slack = DullHours * 60 / meter.StepMinutes;
        List<Run> empty = [];
        foreach (
            var day in Enumerable
                .Range(0, meter.DayCount)
                .Where(day => lit[day].Length > 0 && meter.ValuesOf(meter.Day(day)).Contains(double.NaN))
        )
        {
            var (whole, twilight) = (meter.Day(day), Twilight * DailyRange.Near(range.Peaks, day, 0.9));

            // A meter that failed at noon has left no night.
            bool IsNight(Run run, int edge, double late) =>
                late <= slack
                && (Math.Abs(meter.Values[edge]) <= twilight || late <= 0 && meter.DayCount > 2)
                && meter.ValuesOf(run).Contains(double.NaN);
            var (morning, evening) = (whole with { To = lit[day].From }, whole with { From = lit[day].To });
            empty.AddRange(
                IsNight(morning, lit[day].From, dawns[day] - DailyRange.Near(dawns, day, 0.5)) ? [morning] : []
            );
            empty.AddRange(
                IsNight(evening, lit[day].To - 1, DailyRange.Near(dusks, day, 0.5) - dusks[day]) ? [evening] : []
            );
        }

        // Where the series merely starts or ends in the dark, there is nothing to tell.
        var inner = empty.FindAll(run =>
            run.From >= meter.Measured.From
            && run.To <= meter.Measured.To
            && meter.ValuesOf(run).Count(double.NaN) * meter.StepMinutes > Series.Gaps.ShortMinutes
        );
        if (
            inner.Count > 0
            && meter.Report(
                FindingKinds.EmptyNights,
                new(inner[0].From, inner[^1].To),
                FindingTreatments.Corrected,
                "It is empty at night, which is taken as zero."
            )
        )
        {
            empty.ForEach(run => meter.ValuesOf(run).Replace(double.NaN, 0));
            meter.Excluded.ForEach(run => meter.ValuesOf(run).Fill(double.NaN));
        }
    }

    /// <summary>From a day's first output to its last; empty if it has none.</summary>
    public static Run LitPart(Meter meter, int day)
    {
        var (run, values) = (meter.Day(day), meter.Values);
        var (first, last) = (
            Array.FindIndex(values, run.From, run.Length, value => value > 0),
            run.Length == 0 ? -1 : Array.FindLastIndex(values, run.To - 1, run.Length, value => value > 0)
        );
        return first < 0 ? default : new(first, last + 1);
    }
}
