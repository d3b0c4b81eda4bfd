using Dispatch.Contracts;

namespace Dispatch.Forecasting.Quality;

/// <summary>
/// Finds values far outside what the series reaches on one day in ten, in that season or at all. A real peak that is
/// left out makes a plan too bold, so values within the rating get the benefit of the doubt.
/// </summary>
internal static class Spikes
{
    // How far outside, as multiples of that range.
    private const double BeyondRating = 0.75,
        WithinRating = 2,
        Doubtful = 3;

    // No peak is this many times both the rating and the median day's, however often it comes.
    private const double Impossible = 5;

    // As a share of the usual peak, more than solar gives in the middle of any night.
    private const double SunAtNight = 0.2;
    private const int LeastDays = 7,
        LeastValues = 12;

    public static void Check(Meter meter)
    {
        var (range, values) = (new DailyRange(meter), meter.Values);
        if (values.Length - values.AsSpan().Count(double.NaN) < LeastValues)
        {
            return;
        }

        var isShort = range.Days < LeastDays;
        var (low, high) = isShort
            ? (DailyRange.Quantile(values, 0.05), DailyRange.Quantile(values, 0.95))
            : (DailyRange.Quantile(range.Lows, 0.1), DailyRange.Quantile(range.Highs, 0.9));
        var median = DailyRange.Quantile(range.Peaks, 0.5);
        var utmost =
            median <= 2 * meter.RatedKw && meter.RatedKw > 0
                ? Impossible * Math.Max(median, meter.RatedKw.Value)
                : double.MaxValue;
        var overall = Limits(meter, low, high, isShort);
        var limits = new (double Floor, double Ceiling)[meter.DayCount];
        for (var day = 0; day < limits.Length; day++)
        {
            // The season can only widen them, so it matters only on a day that breaks them.
            var (floor, ceiling) =
                isShort || !(range.Lows[day] < overall.Floor || range.Highs[day] > overall.Ceiling)
                    ? overall
                    : Limits(
                        meter,
                        Math.Min(low, DailyRange.Near(range.Lows, day, 0.1)),
                        Math.Max(high, DailyRange.Near(range.Highs, day, 0.9)),
                        isShort
                    );
            limits[day] = (Math.Max(floor, -utmost), Math.Min(ceiling, utmost));
        }

        var isAtNight = new HashSet<int>(
            Enumerable
                .Range(0, meter.IsSolar ? meter.DayCount : 0)
                .SelectMany(day => Solar.NightOf(meter, day))
                .SelectMany(run => Enumerable.Range(run.From, run.Length))
                .Where(index => values[index] > SunAtNight * range.UsualPeak)
        );
        var hasAny =
            isAtNight.Count > 0
            || Enumerable
                .Range(0, limits.Length)
                .Any(day => range.Lows[day] < limits[day].Floor || range.Highs[day] > limits[day].Ceiling);
        bool IsOutside(int index) =>
            isAtNight.Contains(index)
            || (
                limits[meter.DayOf(index)] is var (floor, ceiling) && (values[index] < floor || values[index] > ceiling)
            );

        // Hours on end within the rating are a load's rare job.
        bool IsWork(Run run) =>
            meter.Kind == SeriesKind.Load
            && meter.HoursOf(run) > 1
            && values[run.From..run.To].All(value => value > 0 && value <= meter.RatedKw);
        meter.LeaveOut(
            FindingKinds.Spike,
            "a spike",
            hasAny ? meter.RunsWhere(IsOutside).Where(run => !IsWork(run)) : [],
            (value, runs) =>
                $"It lies far outside its usual range for {meter.Duration(runs)}, and reaches {meter.Amount(value)}."
        );
    }

    private static (double Floor, double Ceiling) Limits(Meter meter, double low, double high, bool isShort)
    {
        var (width, rated) = (Math.Max(high - low, Math.Max(-low, high) / 2), meter.RatedKw ?? 0);
        if (width == 0 && rated == 0)
        {
            return (double.MinValue, double.MaxValue);
        }

        // A generator, or a load that mostly rests, may reach its rating any day.
        var mayReachRating = meter.Kind == SeriesKind.Generation || high < rated / 10;
        var margin =
            width * (isShort || meter.RatedKw is null && meter.Kind != SeriesKind.Load ? Doubtful : BeyondRating);
        var wide = Math.Max(margin, WithinRating * width);
        var ceiling = Math.Max(high + margin, mayReachRating ? 1.2 * rated : Math.Min(rated, high + wide));
        var floor = Math.Min(
            low - margin,
            meter.Kind == SeriesKind.Generation ? -rated / 10 : Math.Max(-rated, low - wide)
        );
        return (floor, ceiling);
    }
}
