using Dispatch.Contracts;

namespace Dispatch.Forecasting.Quality;

/// <summary>Holds a series against the ratings of the elements that follow it.</summary>
internal static class Sizes
{
    // As multiples of the rating. A load's rating is often only a typical value, so that is given more room.
    private const double LargestLoad = 1.5,
        LargestGeneration = 1.2,
        Smallest = 0.02,
        Impossible = 5;

    /// <summary>
    /// Leaves out what is many times both the rating and the rest of the series, as a wrong unit makes it.
    /// </summary>
    public static void CheckParts(Meter meter)
    {
        if (meter.RatedKw is not (> 0 and var rated))
        {
            return;
        }

        var range = new DailyRange(meter);
        double[] fitting = [.. range.Peaks.Where(peak => peak >= Smallest * rated && peak <= LargestLoad * rated)];
        if (fitting.Length < Math.Min(7, (range.Days + 1) / 2.0))
        {
            return;
        }

        // Of a day that is mostly too large, its quiet hours are wrong as well.
        var limit = Impossible * Math.Max(rated, DailyRange.Quantile(fitting, 0.9));
        var isWrong = Enumerable
            .Range(0, meter.DayCount)
            .Select(day =>
                range.Peaks[day] > limit
                && DailyRange.Quantile([.. meter.ValuesOf(meter.Day(day)).ToArray().Select(Math.Abs)], 0.75) > limit
            )
            .ToArray();
        meter.LeaveOut(
            FindingKinds.Size,
            "values many times the rating",
            isWrong.Contains(true) ? meter.RunsWhere(index => isWrong[meter.DayOf(index)]) : [],
            (value, runs) =>
                $"It reaches {meter.Amount(value)} over {meter.Duration(runs)}, on a rating of {meter.Amount(rated)}. "
                + "Check the unit of that upload."
        );
    }

    /// <summary>Only warns, since the rating may as well be what is wrong.</summary>
    public static void CheckWhole(Meter meter)
    {
        if (meter.RatedKw is not (> 0 and var rated))
        {
            return;
        }

        var range = new DailyRange(meter);
        var recent = DailyRange.Near(range.Peaks, meter.DayCount - 1, 0.9);
        var (usual, highest) = (double.MaxNumber(range.UsualPeak, recent), DailyRange.Quantile(range.Peaks, 1));
        var isLarge = usual > rated * (meter.Kind == SeriesKind.Load ? LargestLoad : LargestGeneration);
        if (isLarge || (highest < Smallest * rated && meter.HoursOf(meter.Measured) >= 24))
        {
            meter.Report(
                FindingKinds.Size,
                meter.Measured,
                FindingTreatments.Warned,
                $"It {(isLarge ? $"often reaches {meter.Amount(usual)}" : $"never exceeds {meter.Amount(highest)}")}, "
                    + "which does not fit the "
                    + $"rating of {meter.Amount(rated)}. Check its unit and the ratings."
            );
        }
    }
}
