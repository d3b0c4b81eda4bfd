using Dispatch.Contracts;

namespace Dispatch.Series;

/// <summary>Equally spaced interval means. NaN is a gap.</summary>
public sealed record TimeSeries(string Name, string Unit, DateTimeOffset Start, int StepMinutes, double[] Values)
{
    public const string UnknownUnit = "unknown";

    /// <summary>
    /// The most intervals, gaps included, from a series' first value to its last: 19 years of minutes.
    /// </summary>
    public const int MaxIntervals = 10_000_000;

    public DateTimeOffset End => StartOf(Values.Length);

    private long StepTicks => StepMinutes * TimeSpan.TicksPerMinute;

    public DateTimeOffset StartOf(int index) => Start.AddTicks(index * StepTicks);

    /// <summary>The intervals that lie wholly between two moments.</summary>
    public TimeSeries Between(DateTimeOffset? from, DateTimeOffset? to)
    {
        var first = (int)
            Math.Clamp(Math.Ceiling((double)((from ?? Start) - Start).Ticks / StepTicks), 0, Values.Length);
        var last = (int)Math.Clamp(((to ?? End) - Start).Ticks / StepTicks, first, Values.Length);
        return this with { Start = StartOf(first), Values = Values[first..last] };
    }

    /// <summary>Without the gaps at either end.</summary>
    public TimeSeries Trimmed()
    {
        var (first, last) = (Array.FindIndex(Values, double.IsFinite), Array.FindLastIndex(Values, double.IsFinite));
        return first < 0
            ? this with
            {
                Values = [],
            }
            : this with
            {
                Start = StartOf(first),
                Values = last + 1 - first == Values.Length ? Values : Values[first..(last + 1)],
            };
    }

    /// <summary>Means over other intervals, which keeps the energy. An interval that touches a gap is a gap.</summary>
    public double[] Resample(DateTimeOffset start, int stepMinutes, int steps)
    {
        var (means, length, offset) = (new double[steps], stepMinutes * TimeSpan.TicksPerMinute, (start - Start).Ticks);
        if (length == StepTicks && offset % length == 0 && offset >= 0 && (offset / length) + steps <= Values.Length)
        {
            return Values.AsSpan((int)(offset / length), steps).ToArray();
        }

        // mean = Σ value × overlap / length, over the intervals that the step overlaps.
        for (var step = 0; step < steps; step++)
        {
            var (from, to) = (offset + (step * length), offset + ((step + 1) * length));
            means[step] = from < 0 || to > Values.Length * StepTicks ? double.NaN : 0;
            for (var index = from / StepTicks; index * StepTicks < to && !double.IsNaN(means[step]); index++)
            {
                means[step] +=
                    Values[index]
                    * ((double)(Math.Min(to, (index + 1) * StepTicks) - Math.Max(from, index * StepTicks)) / length);
            }
        }

        return means;
    }

    /// <summary>In the intervals of another series, which keeps the energy; null if they do not line up.</summary>
    public TimeSeries? OnGridOf(TimeSeries other)
    {
        var step = other.StepTicks;
        var lead = (((Start - other.Start).Ticks % step) + step) % step;
        if (StepMinutes == other.StepMinutes)
        {
            // Days that start in summer lie an hour off those that start in winter.
            var shift = lead < step / 2 ? lead : lead - step;
            return shift == 0 || (step == TimeSpan.TicksPerDay && Math.Abs(shift) <= TimeSpan.TicksPerHour)
                ? this with
                {
                    Start = Start.AddTicks(-shift),
                }
                : null;
        }

        var count = (lead + (Values.Length * StepTicks) + step - 1) / step;
        if (lead % (long)System.Numerics.BigInteger.GreatestCommonDivisor(step, StepTicks) != 0)
        {
            return null;
        }

        var means = new IntervalMeans(
            count <= MaxIntervals
                ? (int)count
                : throw new DispatchException(
                    ProblemCodes.Conflict,
                    $"In {other.StepMinutes}-minute intervals, \"{Name}\" would span more than {MaxIntervals}."
                ),
            step
        );
        foreach (var (index, value) in Values.Index().Where(one => !double.IsNaN(one.Item)))
        {
            means.Add(lead + (index * StepTicks), lead + ((index + 1) * StepTicks), value);
        }

        return this with
        {
            Start = Start.AddTicks(-lead),
            StepMinutes = other.StepMinutes,
            Values = means.Finish(),
        };
    }

    public SeriesValues ToValues() =>
        new()
        {
            Name = Name,
            Unit = Unit,
            Start = Start,
            StepMinutes = StepMinutes,
            Values = [.. Values.Select(value => double.IsNaN(value) ? (double?)null : value)],
        };

    /// <summary>Of a trimmed series that is not empty.</summary>
    public SeriesSummary Summary()
    {
        var (count, sum) = (0, 0.0);
        foreach (var value in Values)
        {
            (count, sum) = double.IsNaN(value) ? (count, sum) : (count + 1, sum + value);
        }

        return new()
        {
            Name = Name,
            Unit = Unit,
            StepMinutes = StepMinutes,
            FirstStart = Start.ToUniversalTime(),
            LastStart = StartOf(Values.Length - 1).ToUniversalTime(),
            Values = count,
            Gaps = Values.Length - count,
            Mean = sum / count,
        };
    }
}
