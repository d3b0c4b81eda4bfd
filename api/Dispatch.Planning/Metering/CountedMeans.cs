using Dispatch.Series;

namespace Dispatch.Planning.Metering;

/// <summary>
/// A connection's mean import in each step. Its meter's count of the step's energy misses nothing between two readings,
/// so it comes first as far as it reaches, and the held <c>connectionKw</c> gives the rest.
/// </summary>
/// <param name="behind">The network and those below it.</param>
public sealed class CountedMeans(string network, IReadOnlySet<string> behind)
{
    private readonly Channel power = new(network, Quantity.ConnectionKw),
        counter = new(network, Quantity.StepEnergyKwh);

    /// <summary>NaN where too little of a step is known.</summary>
    public double[] Of(HeldValues held, Intervals steps)
    {
        var means = held.Means(power.Key, steps);
        var byStep = held.Samples.Index().ToLookup(one => steps.IndexAt(one.Item.Time));
        for (var index = 0; index < steps.Count; index++)
        {
            var step = new Intervals(steps.StartOf(index), steps.Minutes, 1);
            bool Counts(Sample sample) =>
                sample.Time > step.Start && sample.StepMinutes == step.Minutes && double.IsFinite(counter.In(sample));

            // A counter that has missed its reset is doubted only early in a step.
            bool IsDoubted(Sample sample) =>
                sample.Time > step.Start && double.IsNaN(sample.Values.GetValueOrDefault(counter.Key));
            if (
                byStep[index].Any(one => IsDoubted(one.Item))
                || byStep[index].LastOrDefault(one => Counts(one.Item)) is not (var place, { } last)
            )
            {
                continue;
            }

            Sample Held(DateTimeOffset from, double kw) => new(from, step.Minutes, new() { [power.Key] = kw });
            var rest =
                from one in byStep[index]
                where one.Index == place || (one.Index > place && one.Item.Values.ContainsKey(power.Key))
                let next = held.Samples.ElementAtOrDefault(one.Index + 1)
                select Held(one.Item.Time, power.In(one.Item) + ChangeKw(one.Item, next));
            var countedKw = counter.In(last) / (last.Time - step.Start).TotalHours;
            var mean = new HeldValues([Held(step.Start, countedKw), .. rest]).Means(power.Key, step)[0];
            means[index] = double.IsNaN(mean) ? means[index] : mean;
        }

        return means;
    }

    // A reading shows the setpoints before its own. The next one within a step tells how far its own were followed.
    private double ChangeKw(Sample sample, Sample? next)
    {
        if (next is null || (next.Time - sample.Time).TotalMinutes > Math.Min(sample.StepMinutes, next.StepMinutes))
        {
            return 0;
        }

        return sample
            .Values.Keys.Select(Channel.Parse)
            .Where(channel => behind.Contains(channel.Network))
            .Sum(channel =>
                channel.Quantity switch
                {
                    Quantity.BatteryKw => -channel.FollowedKw(Quantity.OrderedKw, sample, channel.In(next)),
                    Quantity.CurtailedKw => channel.FollowedKw(Quantity.OrderedCurtailmentKw, sample, channel.In(next)),
                    _ => 0,
                }
            );
    }
}
