using Dispatch.Contracts;
using Dispatch.Series;

namespace Dispatch.Forecasting.Quality;

/// <summary>Fills the nights in which a solar inverter logs nothing.</summary>
internal static class Nights
{
    // As a share of the usual peak, the most that it gives in its first or last interval.
    private const double Twilight = 0.3;

    // A dull day starts this much later than its neighbours, and ends earlier.
    private const int DullMinutes = 120;

    public static void Fill(Meter meter)
    {
        List<Run> empty = [.. Empty(meter)];

        // Where the series merely starts or ends in the dark, there is nothing to tell.
        var inner = empty.FindAll(run =>
            run.From >= meter.Measured.From
            && run.To <= meter.Measured.To
            && meter.ValuesOf(run).Count(double.NaN) * meter.StepMinutes > Gaps.ShortMinutes
        );
        var all = inner.Count == 0 ? default : new Run(inner[0].From, inner[^1].To);
        if (
            all.Length > 0
            && meter.Correct(FindingKinds.EmptyNights, all, "It is empty at night.", "That is taken as zero.")
        )
        {
            empty.ForEach(run => meter.ValuesOf(run).Replace(double.NaN, 0));
            meter.Excluded.ForEach(run => meter.ValuesOf(run).Fill(double.NaN));
        }
    }

    // The mornings and evenings that have gaps.
    private static IEnumerable<Run> Empty(Meter meter)
    {
        var (range, daylight) = (new DailyRange(meter), new Daylight(meter));
        for (var day = 0; day < meter.DayCount; day++)
        {
            var (whole, lit) = (meter.Day(day), daylight.On(day));
            if (lit.Length == 0 || !meter.ValuesOf(whole).Contains(double.NaN))
            {
                continue;
            }

            // A meter that failed at noon has left no night.
            var (usual, twilight) = (daylight.UsualOn(day), Twilight * DailyRange.Near(range.Peaks, day, 0.9));
            bool IsNight(Run run, int edge, int lacking) =>
                lacking * meter.StepMinutes <= DullMinutes
                && (meter.Values[edge] <= twilight || (lacking <= 0 && meter.DayCount > 2))
                && meter.ValuesOf(run).Contains(double.NaN);
            var (morning, evening) = (whole with { To = lit.From }, whole with { From = lit.To });
            if (IsNight(morning, lit.From, lit.From - usual.From))
            {
                yield return morning;
            }

            if (IsNight(evening, lit.To - 1, usual.To - lit.To))
            {
                yield return evening;
            }
        }
    }
}
