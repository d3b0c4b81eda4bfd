using Dispatch.Contracts;

namespace Dispatch.Forecasting.Quality;

/// <summary>Finds a meter that is stuck at one value, or hovers around it or around zero.</summary>
internal static class Standstills
{
    /// <summary>As a share of the usual peak, what counts as zero.</summary>
    public const double NearZero = 0.01;

    // As a share of the usual day's swing, what a frozen reading may still flicker.
    private const double Flicker = 0.002;
    private const double StuckHours = 8,
        HoverHours = 24,
        SunlessHours = 3 * 24;
    private const int LeastValues = 4;
    private const string Cause = "a stuck meter";

    public static void Check(Meter meter)
    {
        // A series that hardly ever moves within a day is an assumed profile, and no meter.
        var range = new DailyRange(meter);
        double[] swings = [.. range.Highs.Zip(range.Lows, (high, low) => high - low).Where(swing => swing > 0)];
        if (
            meter.StepMinutes < 1440
                ? swings.Length < Math.Min(3, range.Days)
                : range.Highs.Where(double.IsFinite).Distinct().Count() < 3
        )
        {
            return;
        }

        // The scale is that of the days on which it worked, however few.
        var peak = Math.Max(
            range.UsualPeak,
            range.Peaks.Where(double.IsFinite).OrderDescending().ElementAtOrDefault(6)
        );
        var (values, zero) = (meter.Values, NearZero * peak);
        if (meter.Kind == SeriesKind.Load)
        {
            LeaveOut(
                meter,
                [.. Bridging(meter, index => Math.Abs(values[index]) <= zero)],
                HoverHours,
                "stays at or around zero"
            );
        }
        else if (meter.IsSolar)
        {
            // Snow lets a little through. Any other generator may rest for weeks.
            var sunless = Bridging(meter, index => Math.Abs(values[index]) <= zero / 10)
                .Where(run => meter.HoursOf(run) >= SunlessHours);
            meter.LeaveOut(FindingKinds.Stuck, Cause, sunless, (_, runs) =>
                $"It stays at or around zero for {meter.Duration(runs)}."
            );
        }

        foreach (
            var (band, hours) in new[] { (0, StuckHours), (Flicker * DailyRange.Quantile(swings, 0.75), HoverHours) }
        )
        {
            LeaveOut(
                meter,
                [
                    .. Flat(meter, band)
                        .Where(run => Math.Abs(values[run.From]) > (meter.Kind == SeriesKind.Load ? zero : 2 * zero)),
                ],
                hours,
                null
            );
        }
    }

    private static void LeaveOut(Meter meter, List<Run> still, double hours, string? how)
    {
        var suspect = still.FindAll(run => run.Length >= LeastValues && meter.HoursOf(run) >= hours);
        if (suspect.Count > 0)
        {
            var habits = new Habits(meter, how is null ? suspect : still);
            meter.LeaveOut(FindingKinds.Stuck, Cause, suspect.Where(run => !habits.Explain(run)), (value, runs) =>
                $"It {how ?? $"stays at {meter.Amount(value)}"} for {meter.Duration(runs)}."
            );
        }
    }

    // A missing value here and there does not end a standstill.
    private static IEnumerable<Run> Bridging(Meter meter, Func<int, bool> test) =>
        meter
            .RunsWhere(index => double.IsNaN(meter.Values[index]) || test(index))
            .Select(run => new Run(
                run.From + meter.ValuesOf(run).IndexOfAnyExcept(double.NaN),
                run.From + meter.ValuesOf(run).LastIndexOfAnyExcept(double.NaN) + 1
            ))
            .Where(run =>
                run.Length > 0 && run.From >= 0 && 3 * meter.ValuesOf(run).Count(double.NaN) < 2 * run.Length
            );

    // The runs that stay within a band around their first value.
    private static IEnumerable<Run> Flat(Meter meter, double band)
    {
        var values = meter.Values;
        for (int from = 0, to = 1; from < values.Length; from = to++)
        {
            var last = from;
            while (
                to < values.Length
                && (
                    Math.Abs(values[to] - values[from]) <= band
                    || (
                        double.IsNaN(values[to])
                        && !double.IsNaN(values[from])
                        && (to - last) * meter.StepMinutes <= Series.Gaps.ShortMinutes
                    )
                )
            )
            {
                last = double.IsNaN(values[to]) ? last : to;
                to++;
            }

            if (last + 1 - from >= LeastValues)
            {
                yield return new(from, last + 1);
            }
        }
    }
}
