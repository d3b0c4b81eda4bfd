using Dispatch.Contracts;

namespace Dispatch.Forecasting.Quality;

/// <summary>
/// Warns of a generator whose last week is unlike the weeks before. Weather or maintenance can do the same, so nothing
/// is changed.
/// </summary>
internal static class Outputs
{
    private const int RecentDays = 7,
        EarlierDays = 28;

    // The best recent day against a good earlier one, and a middling recent day against the best earlier one.
    private const double Fallen = 0.3,
        Risen = 1.4;

    public static void Check(Meter meter)
    {
        var peaks = new DailyRange(meter).Highs;
        if (peaks.Length < RecentDays + (EarlierDays / 2))
        {
            return;
        }

        // The weeks before are those before a stop began.
        var (best, middling) = (
            DailyRange.Quantile(peaks.AsSpan(^RecentDays), 1),
            DailyRange.Quantile(peaks.AsSpan(^RecentDays), 0.5)
        );
        var since = Math.Min(
            peaks.Length - RecentDays,
            Array.FindLastIndex(peaks, peak => peak > 1.2 * Math.Max(0, best)) + 1
        );
        var usual = DailyRange.Quantile(peaks.AsSpan(Math.Max(0, since - EarlierDays)..since), 0.6);
        var highest = DailyRange.Quantile(peaks.AsSpan(..^RecentDays), 1);
        var hasFallen = best < Fallen * usual && peaks.Length - since <= EarlierDays;
        if (hasFallen || (highest > 0 && middling > Risen * highest))
        {
            var before = hasFallen ? $"often reached {meter.Amount(usual)}" : $"never exceeded {meter.Amount(highest)}";
            meter.Report(
                FindingKinds.LevelChange,
                new(meter.Day(hasFallen ? since : peaks.Length - RecentDays).From, meter.Measured.To),
                FindingTreatments.Warned,
                $"It reaches {meter.Amount(best)}, where it {before}. Exclude the days that no longer hold."
            );
        }
    }
}
