namespace Dispatch.Series;

/// <summary>The values of one moment, by channel. NaN says that a channel's value is not known from then on.</summary>
/// <param name="StepMinutes">The longest that they hold.</param>
public sealed record Sample(DateTimeOffset Time, int StepMinutes, Dictionary<string, double> Values);

/// <summary>Equal intervals, one after another.</summary>
public readonly record struct Intervals(DateTimeOffset Start, int Minutes, int Count)
{
    public long Ticks => Minutes * TimeSpan.TicksPerMinute;

    public DateTimeOffset StartOf(int index) => Start.AddTicks(index * Ticks);

    /// <summary>Of the interval that holds a moment. It may lie outside them.</summary>
    public int IndexAt(DateTimeOffset time) => (int)Math.Floor((double)(time - Start).Ticks / Ticks);
}

/// <summary>Samples in order of time. A value holds until its channel's next one, or for one step at most.</summary>
public sealed class HeldValues(IReadOnlyList<Sample> samples)
{
    // A series that is coarser than the plan may be read in its own step, up to this.
    private const int LongestOwnStepMinutes = 60;

    public IReadOnlyList<Sample> Samples => samples;

    public IEnumerable<string> Channels => samples.SelectMany(sample => sample.Values.Keys).Distinct();

    public static int HoldMinutes(int stepMinutes, int intervalMinutes) =>
        Math.Max(stepMinutes, Math.Min(intervalMinutes, LongestOwnStepMinutes));

    /// <summary>NaN where too little of an interval is known.</summary>
    public double[] Means(string channel, Intervals intervals)
    {
        var means = new IntervalMeans(intervals.Count, intervals.Ticks);
        foreach (var (from, to, value) in Stretches(channel, intervals))
        {
            means.Add(from, to, value);
        }

        return means.Finish();
    }

    /// <summary>The value at each interval's end, or the last within the interval.</summary>
    public double[] AtEnds(string channel, Intervals intervals)
    {
        double[] values = [.. Enumerable.Repeat(double.NaN, intervals.Count)];
        foreach (var (time, value) in ValuesOf(channel).Select(one => (one.Sample.Time, one.Value)))
        {
            // One that is read as an interval starts is also the end of the one before.
            foreach (var index in new[] { intervals.IndexAt(time.AddTicks(-1)), intervals.IndexAt(time) })
            {
                if (index >= 0 && index < values.Length && !double.IsNaN(value))
                {
                    values[index] = value;
                }
            }
        }

        return values;
    }

    /// <summary>How many values each interval has. NaN for none.</summary>
    public double[] Counts(string channel, Intervals intervals)
    {
        var counts = ValuesOf(channel).CountBy(one => intervals.IndexAt(one.Sample.Time)).ToDictionary();
        return
        [
            .. Enumerable
                .Range(0, intervals.Count)
                .Select(index => counts.TryGetValue(index, out var count) ? count : double.NaN),
        ];
    }

    /// <summary>The integral over hours from a step's start until a moment in it. Null if nothing is known.</summary>
    /// <param name="unknown">Stands in where no value holds.</param>
    public double? Integral(string channel, Intervals step, DateTimeOffset until, double unknown)
    {
        var end = (until - step.Start).Ticks;
        var known = Stretches(channel, step).Where(stretch => stretch.From < end).ToList();
        var beyond = known.Sum(stretch => (stretch.Value - unknown) * (Math.Min(end, stretch.To) - stretch.From));
        return known.Count == 0 && end > 0 ? null : ((unknown * end) + beyond) / TimeSpan.TicksPerHour;
    }

    private List<(Sample Sample, double Value)> ValuesOf(string channel) =>
        [.. from sample in samples where sample.Values.ContainsKey(channel) select (sample, sample.Values[channel])];

    // In ticks from the first interval's start, and only within the intervals.
    private IEnumerable<(long From, long To, double Value)> Stretches(string channel, Intervals intervals)
    {
        var values = ValuesOf(channel);
        long TicksAt(DateTimeOffset time) =>
            Math.Clamp((time - intervals.Start).Ticks, 0, intervals.Count * intervals.Ticks);
        foreach (var (index, (sample, value)) in values.Index())
        {
            var expiry = TicksAt(sample.Time.AddMinutes(HoldMinutes(sample.StepMinutes, intervals.Minutes)));
            var next = index + 1 < values.Count ? TicksAt(values[index + 1].Sample.Time) : expiry;
            var (from, to) = (TicksAt(sample.Time), Math.Min(expiry, next));
            if (to > from && !double.IsNaN(value))
            {
                yield return (from, to, value);
            }
        }
    }
}
