using Dispatch.Contracts;

namespace Dispatch.Forecasting.Quality;

/// <summary>Knows a series that follows the sun, and fills the nights in which an inverter logs nothing.</summary>
internal static class Solar
{
    /// <summary>As a share of the usual peak, the most that an inverter draws or shows at night.</summary>
    public const double Dark = 0.02;

    // Likewise, what it gives in its first or last interval, and what gets through snow.
    private const double Twilight = 0.3,
        Snow = 0.001;

    // A dull day starts this much later than its neighbours, and ends earlier.
    private const double DullHours = 2;

    public static bool Follows(Meter meter)
    {
        var range = new DailyRange(meter);
        var dark = Dark * range.WorkingPeak;

        // A day on which the meter stood still says nothing.
        var days = Enumerable
            .Range(0, meter.StepMinutes <= 60 ? meter.DayCount : 0)
            .Where(day => range.Highs[day] > range.Lows[day])
            .ToList();
        var (litNights, litNoons) = (
            days.Count(day => PeakAtNight(meter, day) > dark),
            days.Count(day => PeakBetween(meter, day, 11, 14) > dark)
        );
        return litNights <= days.Count / 5 && litNoons > Math.Max(litNights, days.Count / 10);
    }

    /// <summary>Days in a row whose noon is no brighter than their night. Under snow, one or two may be so.</summary>
    public static IEnumerable<Run> SunlessDays(Meter meter, DailyRange range)
    {
        var peak = range.WorkingPeak;
        var nights = Enumerable.Range(0, meter.DayCount).Select(day => PeakAtNight(meter, day)).ToArray();
        var isSunless = nights
            .Select(
                (night, day) =>
                    double.IsFinite(range.Peaks[day])
                    && meter.HoursOf(meter.Day(day)) > 20
                    && range.Peaks[day] <= Math.Clamp(3 * night, Snow * peak, 2.5 * Dark * peak)
            )
            .ToArray();
        return isSunless.Contains(true)
            ? meter
                .RunsWhere(index => isSunless[meter.DayOf(index)])
                .Where(run => meter.HoursOf(run) > (nights[meter.DayOf(run.From)] > 0 ? 20 : 60))
            : [];
    }

    /// <summary>The first three hours of a day, and its last.</summary>
    public static Run[] NightOf(Meter meter, int day) => [Between(meter, day, 0, 3), Between(meter, day, 23, 25)];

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
            && meter.Correct(
                FindingKinds.EmptyNights,
                new(inner[0].From, inner[^1].To),
                "It is empty at night.",
                "That is taken as zero."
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

    private static Run Between(Meter meter, int day, int fromHour, int toHour)
    {
        var run = meter.Day(day);
        int At(int hour) => Math.Min(run.To, run.From + (hour * 60 / meter.StepMinutes));
        return new(At(fromHour), At(toHour));
    }

    private static double PeakAtNight(Meter meter, int day) => NightOf(meter, day).Max(run => PeakOf(meter, run));

    private static double PeakBetween(Meter meter, int day, int fromHour, int toHour) =>
        PeakOf(meter, Between(meter, day, fromHour, toHour));

    private static double PeakOf(Meter meter, Run run)
    {
        var peak = 0.0;
        foreach (var value in meter.ValuesOf(run))
        {
            peak = double.MaxNumber(peak, Math.Abs(value));
        }

        return peak;
    }
}
