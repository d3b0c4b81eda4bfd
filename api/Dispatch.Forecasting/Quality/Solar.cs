namespace Dispatch.Forecasting.Quality;

/// <summary>Knows a series that follows the sun, and the days on which it fails to.</summary>
internal static class Solar
{
    /// <summary>As a share of the usual peak, the most that an inverter draws or shows at night.</summary>
    public const double Dark = 0.02;

    // Likewise, what gets through snow.
    private const double Snow = 0.001;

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
