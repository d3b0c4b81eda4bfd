using Dispatch.Contracts;
using Dispatch.Formats.History.Values;
using Dispatch.Series;

namespace Dispatch.Formats.History.Market;

/// <summary>Lays the periods of one kind of price on the shortest step that they need.</summary>
internal sealed class PriceCurve
{
    private readonly List<PricePeriod> periods;
    private readonly long start;
    private readonly int step;
    private readonly double[] prices;

    /// <param name="claim">Refuses a number of steps that is too large.</param>
    public PriceCurve(IEnumerable<PricePeriod> all, Action<long> claim)
    {
        periods = [.. all.OrderBy(period => period.StepMinutes)];
        start = periods.Min(period => period.Start);
        step = Seconds.CommonStep(
            periods.SelectMany(period =>
                (int[])[period.StepMinutes, (int)((period.Start - start) % period.StepMinutes)]
            )
        );

        // Periods that repeat take time, and those far apart memory.
        var span = (periods.Max(period => period.End) - start) / step;
        claim(Math.Max(span, periods.Sum(period => (period.End - period.Start) / step)));
        prices = new double[span];
        Array.Fill(prices, double.NaN);
        Clash = periods.Select(Lay).FirstOrDefault(clash => clash is not null);
    }

    /// <summary>The first time for which there are two prices, if there is one.</summary>
    public (PricePeriod Period, long Start)? Clash { get; }

    public TimeSeries ToSeries(string name, Unit unit, List<string> warnings)
    {
        var quoted = FileFaults.Quote(name);
        if (Clash is var (later, time))
        {
            throw Contradiction(quoted, later, time);
        }

        if (periods.Find(period => OwnSteps(period.Start, period.End).Contains(double.NaN)) is { } gappy)
        {
            warnings.Add(
                $"{quoted} has gaps where a period gives no price for a position, as at {gappy.Place}."
                    + (gappy.PointsHold ? "" : " Only under the curve type A03 does a point hold until the next.")
            );
        }

        if (periods[^1].StepMinutes != step)
        {
            warnings.Add($"{quoted} is stored in {step}-minute intervals. A longer one's price holds in each of them.");
        }

        double[] values = [.. prices.Select(price => unit.ToStored(price, step * Seconds.Minute))];
        return new TimeSeries(name, unit.Stored, TimeOf(start), step, values).Trimmed();
    }

    private static DateTimeOffset TimeOf(long minute) => DateTimeOffset.FromUnixTimeSeconds(minute * Seconds.Minute);

    private Span<double> OwnSteps(long from, long to) =>
        prices.AsSpan((int)((from - start) / step), (int)((to - from) / step));

    // Repeats do no harm while they agree. Shorter steps are laid first, and a longer one may be their mean.
    private (PricePeriod Period, long Start)? Lay(PricePeriod period)
    {
        foreach (var (from, price) in period.Prices())
        {
            var own = OwnSteps(from, from + period.StepMinutes);
            if (!own.ContainsAnyExcept(double.NaN))
            {
                own.Fill(price);
            }
            else if (
                Math.Abs(own.ToArray().Average() - price)
                > (own.ContainsAnyExcept(own[0]) ? PriceSeries.Rounding : 1e-9)
            )
            {
                return (period, from);
            }
        }

        return null;
    }

    private DispatchException Contradiction(string name, PricePeriod later, long time)
    {
        var earlier = periods.First(period => period.Start < time + later.StepMinutes && time < period.End);
        var where = ReferenceEquals(earlier, later)
            ? $"the period at {later.Place} gives"
            : $"the periods at {earlier.Place} and {later.Place} give";
        var cause = FormattableString.Invariant($"{where} {name} two prices for {TimeOf(time):yyyy-MM-ddTHH:mm}Z");
        return earlier.File == later.File
            ? FileFaults.Ambiguous("file", $"{cause}; remove one")
            : FileFaults.Ambiguous("sheet", $"{cause}; set sheet to one of the files");
    }
}
