using Dispatch.Contracts;

namespace Dispatch.Forecasting.Quality;

/// <summary>Finds a sudden fall to zero, where the series has no way of being there.</summary>
internal static class Dropouts
{
    public static void Check(Meter meter)
    {
        var range = new DailyRange(meter);
        IEnumerable<Run> found =
            range.Days < 3 || meter.StepMinutes > 60 ? []
            : meter.Kind == SeriesKind.Load ? OfLoad(meter, range)
            : meter.IsSolar ? OfSolar(meter, range)
            : [];
        meter.LeaveOut(FindingKinds.Dropout, "a dropout", found, (_, runs) =>
            $"It drops to about zero for {meter.Duration(runs)}."
        );
    }

    private static IEnumerable<Run> OfLoad(Meter meter, DailyRange range)
    {
        // Sun behind a load pulls it down suddenly too, but then its lows differ from day to day.
        var isSteady = DailyRange.Quantile(range.Lows, 0.1) > DailyRange.Quantile(range.Lows, 0.5) / 2;
        var (values, zero) = (meter.Values, isSteady ? range.NearZero : 0.01 * range.UsualPeak);
        var lowest = isSteady ? -range.UsualPeak / 2 : -zero;
        List<Run> runs = [.. meter.RunsWhere(index => values[index] <= zero && values[index] >= lowest)];
        var habits = new Lazy<Habits>(() => new(meter, runs));
        foreach (var ofDay in runs.GroupBy(run => meter.DayOf(run.From)))
        {
            // On three days of four it stays above its floor. A net load glides through zero, but never rests there.
            var floor = DailyRange.Near(range.Lows, ofDay.Key, 0.25);
            var usualLow = DailyRange.Near(range.Lows, ofDay.Key, 0.5);
            var isNet = DailyRange.Near(range.Lows, ofDay.Key, 0.1) < -5 * zero;

            // A meter that fails within an interval gives a part of its energy, so the second neighbours count too.
            bool IsHigh(int index, double share = 0.5) =>
                (uint)index >= values.Length || !(values[index] < share * usualLow);
            bool Falls(Run run) =>
                floor > 2 * zero
                && (IsHigh(run.From - 1) || IsHigh(run.From - 2, 0.9))
                && (IsHigh(run.To) || IsHigh(run.To + 1, 0.9));
            bool Rests(Run run) =>
                meter.HoursOf(run) >= 2 && run.Length >= 3 && meter.ValuesOf(run).Count(0) >= run.Length - 2;
            foreach (var run in ofDay.Where(run => (isNet ? Rests(run) : Falls(run)) && !habits.Value.Explain(run)))
            {
                yield return isNet
                    ? run
                    : new(run.From - (IsHigh(run.From - 1) ? 0 : 1), run.To + (IsHigh(run.To) ? 0 : 1));
            }
        }
    }

    // Exactly nothing for two hours, straight from or to good output, and at a time of day that usually has some.
    private static IEnumerable<Run> OfSolar(Meter meter, DailyRange range)
    {
        var (values, daylight, hour) = (meter.Values, new Daylight(meter), 60 / meter.StepMinutes);
        IEnumerable<Run> SunnyParts(Run dark) =>
            from edge in (int[])[dark.From - 1, dark.To]
            where (uint)edge < values.Length && values[edge] > 0.2 * range.UsualPeak
            let usual = daylight.UsualOn(meter.DayOf(edge))
            select new Run(Math.Max(dark.From, usual.From + hour), Math.Min(dark.To, usual.To - hour));
        return meter
            .RunsWhere(index => values[index] <= 0)
            .SelectMany(SunnyParts)
            .Where(run => meter.HoursOf(run) >= 2)
            .Distinct();
    }
}
