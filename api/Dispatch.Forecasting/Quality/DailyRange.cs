namespace Dispatch.Forecasting.Quality;

/// <summary>Each day's lowest and highest value as they stand now, with NaN for a day without any.</summary>
internal sealed class DailyRange
{
    /// <summary>How many days on either side count as a day's season.</summary>
    public const int NearDays = 14;

    public DailyRange(Meter meter)
    {
        (Lows, Highs) = (new double[meter.DayCount], new double[meter.DayCount]);
        for (var day = 0; day < meter.DayCount; day++)
        {
            var (low, high) = (double.NaN, double.NaN);
            foreach (var value in meter.ValuesOf(meter.Day(day)))
            {
                (low, high) = (double.MinNumber(low, value), double.MaxNumber(high, value));
            }

            (Lows[day], Highs[day]) = (low, high);
        }

        Peaks = [.. Lows.Zip(Highs, (low, high) => Math.Max(-low, high))];
        Days = Highs.Count(double.IsFinite);
        UsualPeak = Quantile(Peaks, 0.9);
    }

    public double[] Lows { get; }

    public double[] Highs { get; }

    /// <summary>The size of the value that is furthest from zero.</summary>
    public double[] Peaks { get; }

    /// <summary>How many have values.</summary>
    public int Days { get; }

    /// <summary>What one day in ten reaches.</summary>
    public double UsualPeak { get; }

    /// <summary>The usual peak of the days on which the meter worked, however few.</summary>
    public double WorkingPeak =>
        double.MaxNumber(
            Quantile([.. Peaks.Where((_, day) => Highs[day] > Lows[day])], 0.9),
            Math.Max(UsualPeak, Peaks.Where(double.IsFinite).OrderDescending().ElementAtOrDefault(6))
        );

    /// <summary>
    /// What counts as zero for a load: 1 % of its peak, or up to 10 % if that is under a third of where it usually
    /// stays.
    /// </summary>
    public double NearZero =>
        WorkingPeak is var peak ? Math.Clamp(Quantile(Lows, 0.5) / 3, 0.01 * peak, 0.1 * peak) : 0;

    /// <summary>Of the values that are no gaps, taken from the side of the median; NaN if there are none.</summary>
    public static double Quantile(ReadOnlySpan<double> values, double share)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);

        // Gaps sort first.
        var known = sorted.AsSpan(sorted.AsSpan().Count(double.NaN));
        var place = share * (known.Length - 1);
        return known.IsEmpty ? double.NaN : known[(int)(share > 0.5 ? Math.Floor(place) : Math.Ceiling(place))];
    }

    /// <summary>Of the days around one.</summary>
    public static double Near(double[] byDay, int day, double share) =>
        Quantile(byDay.AsSpan(Math.Max(0, day - NearDays)..Math.Min(byDay.Length, day + NearDays + 1)), share);
}
