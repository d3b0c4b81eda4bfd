namespace Dispatch.Series;

/// <summary>
/// Averages values that each hold for a stretch of time over equal intervals, which keeps their energy:
/// mean = Σ value × overlap / Σ overlap. Times are in any one unit, from the start of the first interval.
/// </summary>
public sealed class IntervalMeans
{
    /// <summary>An interval of which less is covered is a gap.</summary>
    public const double LeastCovered = 0.8;

    private readonly double[] means;
    private readonly long step;
    private readonly double leastCovered;
    private long current = -1,
        covered;
    private double sum;

    public IntervalMeans(int count, long step, double leastCovered = LeastCovered)
    {
        (means, this.step, this.leastCovered) = (new double[count], step, leastCovered);
        Array.Fill(means, double.NaN);
    }

    /// <summary>How many intervals had values, but too few.</summary>
    public int TooThin { get; private set; }

    /// <summary>Stretches must come in order, and not overlap.</summary>
    public void Add(long from, long to, double value)
    {
        for (var interval = from / step; interval * step < to; interval++)
        {
            if (interval != current)
            {
                Close();
                current = interval;
            }

            var overlap = Math.Min(to, (interval + 1) * step) - Math.Max(from, interval * step);
            (sum, covered) = (sum + (value * ((double)overlap / step)), covered + overlap);
        }
    }

    /// <summary>NaN is a gap.</summary>
    public double[] Finish()
    {
        Close();
        return means;
    }

    private void Close()
    {
        if (covered >= leastCovered * step)
        {
            means[current] = sum / ((double)covered / step);
        }
        else if (covered > 0)
        {
            TooThin++;
        }

        (sum, covered) = (0, 0);
    }
}
