using Dispatch.Contracts;

namespace Dispatch.Forecasting.Quality;

/// <summary>Finds a meter that is stuck at one value, or hovers around it or around zero.</summary>
internal static class Standstills
{
    // As a share of the usual day's swing, what a frozen reading may still flicker.
    private const double Flicker = 0.002;

    // As a share of the rating, what counts as full power.
    private const double Full = 0.95;
    private const double StuckHours = 8,
        HoverHours = 24;
    private const int LeastValues = 4,
        LeastChanges = 12;
    private const string Cause = "a stuck meter",
        AtZero = "stays at or around zero";

    public static void Check(Meter meter)
    {
        if (IsAssumed(meter))
        {
            return;
        }

        var (range, values) = (new DailyRange(meter), meter.Values);
        var zero = range.NearZero;
        if (meter.Kind == SeriesKind.Load)
        {
            LeaveOut(meter, [.. Bridging(meter, index => Math.Abs(values[index]) <= zero)], HoverHours, AtZero);
        }
        else if (meter.IsSolar)
        {
            meter.LeaveOut(FindingKinds.Stuck, Cause, Solar.SunlessDays(meter, range), (_, runs) =>
                $"It {AtZero} for {meter.Duration(runs)}."
            );
        }

        // A generator may rest for long, drawing a little, and all but solar may stay at full power.
        var idle = Solar.Dark * range.WorkingPeak;
        bool IsFull(double value) => value >= Full * meter.RatedKw && value <= meter.RatedKw / Full;
        bool Counts(double value) =>
            meter.Kind == SeriesKind.Load ? Math.Abs(value) > zero && !IsFull(value)
            : meter.IsSolar ? Math.Abs(value) > idle
            : (value > 0 || value < -idle) && !IsFull(value);
        double[] swings = [.. range.Highs.Zip(range.Lows, (high, low) => high - low).Where(swing => swing > 0)];
        foreach (
            var (band, hours) in new[] { (0, StuckHours), (Flicker * DailyRange.Quantile(swings, 0.75), HoverHours) }
        )
        {
            LeaveOut(
                meter,
                [.. Flat(meter, band).Where(run => Counts(values[run.From]) && Math.Abs(values[run.From]) > band)],
                hours,
                how: null
            );
        }
    }

    // A series that hardly ever moves within a day is an assumed profile, and no meter.
    private static bool IsAssumed(Meter meter)
    {
        var (values, changes) = (meter.Values, 0);
        for (var day = 0; day < meter.DayCount && changes < LeastChanges; day++)
        {
            var run = meter.Day(day);
            for (var index = Math.Max(1, run.From + (meter.StepMinutes < 1440 ? 1 : 0)); index < run.To; index++)
            {
                changes += Math.Abs(values[index] - values[index - 1]) > 0 ? 1 : 0;
            }
        }

        return changes < LeastChanges;
    }

    private static void LeaveOut(Meter meter, List<Run> still, double hours, string? how)
    {
        var suspect = still.FindAll(run => run.Length >= LeastValues && meter.HoursOf(run) >= hours);

        // A meter freezes at any value. One that comes again and again, and never for long, is a set point.
        var setPoints = suspect
            .Where(run => how is null && meter.HoursOf(run) <= Habits.LongestRestHours)
            .GroupBy(run => meter.Values[run.From])
            .Where(same => same.Count() >= 3)
            .SelectMany(same => same)
            .ToHashSet();
        suspect.RemoveAll(setPoints.Contains);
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
