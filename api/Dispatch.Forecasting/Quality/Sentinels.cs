using System.Collections.Frozen;
using Dispatch.Contracts;

namespace Dispatch.Forecasting.Quality;

/// <summary>Finds the numbers that loggers write for "no reading", where they lie outside the series' range.</summary>
internal static class Sentinels
{
    private const int MostSampled = 4000;
    private const double Margin = 0.1;

    // Rows of nines and the ends of integer types, as the units and steps of an upload may have scaled them.
    private static readonly FrozenSet<float> Known = (
        from number in Enumerable
            .Range(3, 7)
            .Select(digits => Math.Pow(10, digits) - 1)
            .Concat([999.9, 999.99, 9999.9, 9999.99, 99_999.9, 3276.7, 3276.8, 6553.5])
            .Concat([32_767, 32_768, 65_535, int.MaxValue, uint.MaxValue])
        from unit in (double[])[1e-3, 1, 1e3]
        from perHour in (double[])[1, 2, 4, 6, 12, 60]
        select (float)(number * unit * perHour)
    ).ToFrozenSet();

    public static void Check(Meter meter)
    {
        var values = meter.Values;
        if (!Array.Exists(values, IsKnown))
        {
            return;
        }

        // An odd stride falls on every time of day.
        var stride = 1 + (2 * (values.Length / (2 * MostSampled)));
        double[] others =
        [
            .. values.Where((value, index) => index % stride == 0 && double.IsFinite(value) && !IsKnown(value)),
        ];
        var (low, high) = (DailyRange.Quantile(others, 0.002), DailyRange.Quantile(others, 0.998));
        var margin = Margin * Math.Max(high - low, Math.Abs(high));

        // An idle machine's full power may be any number.
        var ceiling = Math.Max(
            high + margin,
            meter.RatedKw is { } rated && high < Margin * rated ? rated : double.MinValue
        );
        meter.LeaveOut(
            FindingKinds.Sentinel,
            "numbers that stand for no reading",
            meter.RunsWhere(index =>
                (values[index] < low - margin || values[index] > ceiling) && IsKnown(values[index])
            ),
            (value, runs) =>
                $"It shows {meter.Amount(value)} for {meter.Duration(runs)}, a number that stands for no reading."
        );
    }

    private static bool IsKnown(double value) => Math.Abs(value) >= 30 && Known.Contains((float)Math.Abs(value));
}
