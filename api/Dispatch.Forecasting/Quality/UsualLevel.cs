namespace Dispatch.Forecasting.Quality;

/// <summary>A day's base load, mean and high load, which no spike moves: a tenth of its values lie beyond each end.</summary>
internal sealed record DayLevel(int Day, DayType Type, double Base, double Mean, double High)
{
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

        return new(day, meter.TypeOf(day), low, sum / known.Length, high);
    }

    public DayLevel Along(double slope, double offset) =>
        this with
        {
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
    private readonly double baseStray,
        meanStray,
        highStray;

    public UsualLevel(List<DayLevel> days)
    {
        DayLevel Median(DayType type)
        {
            var alike = days.FindAll(day => day.Type == type) is { Count: > 0 } own ? own : days;
            double Of(Func<DayLevel, double> part) => DailyRange.Quantile([.. alike.Select(part)], 0.5);
            return new(0, type, Of(day => day.Base), Of(day => day.Mean), Of(day => day.High));
        }

        byType = Array.ConvertAll(Enum.GetValues<DayType>(), Median);
        var least = 0.02 * byType.Max(level => Math.Max(level.High, -level.Base));
        double Stray(Func<DayLevel, double> part) =>
            Math.Max(
                least + double.Epsilon,
                StrayFactor * DailyRange.Quantile([.. days.Select(day => Math.Abs(part(day) - part(On(day))))], 0.9)
            );
        (baseStray, meanStray, highStray) = (Stray(day => day.Base), Stray(day => day.Mean), Stray(day => day.High));
    }

    /// <summary>What is usual for a day's type.</summary>
    public DayLevel On(DayLevel day) => byType[(int)day.Type];

    /// <summary>How far both its base load and its mean have moved one way. From ±1 on, that is a change.</summary>
    public double Departure(DayLevel day)
    {
        var (ofBase, ofMean) = (Moved(day.Base, On(day).Base, baseStray), Moved(day.Mean, On(day).Mean, meanStray));
        return ofBase * ofMean > 0 ? Math.MinMagnitude(ofBase, ofMean) : 0;
    }

    /// <summary>Whether no part of a day is at another level.</summary>
    public bool Holds(DayLevel day) =>
        Math.Abs(Moved(day.Base, On(day).Base, baseStray)) < 1
        && Math.Abs(Moved(day.High, On(day).High, highStray)) < 1;

    /// <summary>
    /// new = slope × old + offset, which gives the new mean. The slope follows the swing within a day, from 1 for a steady
    /// load that was added, to the ratio of the means for one that was scaled.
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
