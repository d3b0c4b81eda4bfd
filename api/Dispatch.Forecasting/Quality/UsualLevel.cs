namespace Dispatch.Forecasting.Quality;

/// <summary>
/// A day's load by night, and its base load, mean and high load. No spike moves them: a tenth of its values lie beyond
/// each end.
/// </summary>
internal sealed record DayLevel(int Day, DayType Type, double Night, double Base, double Mean, double High)
{
    private const int NightHours = 5;

    /// <summary>Null if more than a tenth of the day is missing.</summary>
    public static DayLevel? Of(Meter meter, int day)
    {
        var sorted = meter.ValuesOf(meter.Day(day)).ToArray();
        Array.Sort(sorted);
        var known = sorted.AsSpan(sorted.AsSpan().Count(double.NaN));
        if (known.Length * meter.StepMinutes < 0.9 * 1440)
        {
            return null;
        }

        var (low, high, sum) = (known[known.Length / 10], known[^(1 + (known.Length / 10))], 0.0);
        foreach (var value in known)
        {
            sum += Math.Clamp(value, low, high);
        }

        var night = DailyRange.Quantile(meter.ValuesOf(meter.Day(day))[..(NightHours * 60 / meter.StepMinutes)], 0.5);
        return new(day, meter.TypeOf(day), night, low, sum / known.Length, high);
    }

    public DayLevel Along(double slope, double offset) =>
        this with
        {
            Night = (slope * Night) + offset,
            Base = (slope * Base) + offset,
            Mean = (slope * Mean) + offset,
            High = (slope * High) + offset,
        };
}

/// <summary>The level of some recent days by type of day, and how far they stray from it.</summary>
internal sealed class UsualLevel
{
    // A change is at least a factor of 1.25, and 2.5 times what one day in ten strays.
    private const double LeastFactor = 1.25,
        StrayFactor = 2.5;
    private readonly DayLevel[] byType;
    private readonly double nightStray,
        baseStray,
        meanStray,
        highStray;

    public UsualLevel(List<DayLevel> days)
    {
        DayLevel Median(DayType type)
        {
            var alike = days.FindAll(day => day.Type == type) is { Count: > 0 } own ? own : days;
            double Of(Func<DayLevel, double> part) => DailyRange.Quantile([.. alike.Select(part)], 0.5);
            return new(0, type, Of(day => day.Night), Of(day => day.Base), Of(day => day.Mean), Of(day => day.High));
        }

        byType = Array.ConvertAll(Enum.GetValues<DayType>(), Median);
        var least = 0.02 * byType.Max(level => Math.Max(level.High, -level.Base));

        // A few days understate how far days stray.
        var doubt = Math.Sqrt(Math.Max(1, 21.0 / days.Count));
        double Stray(Func<DayLevel, double> part) =>
            Math.Max(
                least + double.Epsilon,
                StrayFactor
                    * doubt
                    * DailyRange.Quantile([.. days.Select(day => Math.Abs(part(day) - part(On(day))))], 0.9)
            );
        (nightStray, baseStray, meanStray, highStray) = (
            Stray(day => day.Night),
            Stray(day => day.Base),
            Stray(day => day.Mean),
            Stray(day => day.High)
        );
    }

    /// <summary>
    /// Quick, and false for most days: whether a day's mean is far from that of half the days like it.
    /// </summary>
    public static bool MayDepart(DayLevel day, List<DayLevel> known) =>
        known.Sum(other =>
            other.Type != day.Type ? 0
            : Math.Abs(Moved(day.Mean, other.Mean, double.Epsilon)) >= 1 ? 1
            : -1
        ) >= 0;

    /// <summary>What is usual for a day's type.</summary>
    public DayLevel On(DayLevel day) => byType[(int)day.Type];

    /// <summary>How far its night, base load and mean have moved one way. From ±1 on, that is a change.</summary>
    public double Departure(DayLevel day)
    {
        var (ofNight, ofMean) = (Moved(day.Night, On(day).Night, nightStray), Moved(day.Mean, On(day).Mean, meanStray));
        var ofBase = Moved(day.Base, On(day).Base, baseStray);
        return ofNight * ofMean > 0 && ofBase * ofMean > 0
            ? Math.MinMagnitude(ofBase, Math.MinMagnitude(ofNight, ofMean))
            : 0;
    }

    /// <summary>Whether some days swing at least half as much as usual, for their level.</summary>
    public bool HasShapeOf(List<DayLevel> days) =>
        days.Sum(day => day.High - day.Base)
        >= 0.5
            * Math.Clamp(days.Sum(day => day.Mean) / days.Sum(day => On(day).Mean), 0, 1)
            * days.Sum(day => On(day).High - On(day).Base);

    /// <summary>Whether no part of a day is at another level.</summary>
    public bool Holds(DayLevel day) =>
        Math.Abs(Moved(day.Base, On(day).Base, baseStray)) < 1
        && Math.Abs(Moved(day.High, On(day).High, highStray)) < 1;

    /// <summary>
    /// new = slope × old + offset, which gives the new mean. The slope follows the swing within a day, from 1 for a
    /// steady load that was added, to the ratio of the means for one that was scaled.
    /// </summary>
    public (double Slope, double Offset) LineTo(List<DayLevel> days)
    {
        var (mean, usualMean) = (days.Average(day => day.Mean), days.Average(day => On(day).Mean));
        var swing = days.Sum(day => day.Mean - day.Base) / days.Sum(day => On(day).Mean - On(day).Base);
        var ratio = mean > 0 && usualMean > 0 ? mean / usualMean : 1;
        var slope = double.IsFinite(swing) ? Math.Clamp(swing, Math.Min(1, ratio), Math.Max(1, ratio)) : ratio;
        return (slope, mean - (slope * usualMean));
    }

    private static double Moved(double value, double usual, double stray) =>
        (value - usual) / Math.Max(stray, Math.Abs(usual) * (value > usual ? LeastFactor - 1 : 1 - (1 / LeastFactor)));
}
