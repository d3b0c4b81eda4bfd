using System.Numerics;
using Dispatch.Grid;

namespace Dispatch.Planning.Model;

/// <summary>An extreme of a voltage's or a current's magnitude, in per unit, and the corner that has it.</summary>
internal readonly record struct Extreme(double Value, Corner Corner);

/// <summary>How far dead bands let a voltage rest below and above its value at the set voltages.</summary>
public sealed record VoltageSpread(double[] BelowPu, double[] AbovePu)
{
    private const double TolerancePu = 1e-4;

    /// <summary>No spread, at the same points.</summary>
    internal VoltageSpread Closed() => new(new double[BelowPu.Length], new double[AbovePu.Length]);

    internal bool IsCloseTo(VoltageSpread other) =>
        BelowPu
            .Concat(AbovePu)
            .Zip(other.BelowPu.Concat(other.AbovePu))
            .All(pair => Math.Abs(pair.First - pair.Second) < TolerancePu);
}

/// <summary>
/// A real tap stops anywhere within its regulator's dead band. So a network in an area with one has an AC state for
/// each <see cref="Corner"/>, and its limits must hold in all of them.
/// </summary>
internal sealed class DeadBand(LocalNetwork network)
{
    // By the corner's index.
    private readonly List<ByPoint<Complex[]>> states = [network.Voltages];

    /// <summary>Those at which limits are held. Without a dead band, that is the set voltages alone.</summary>
    public Corner[] Corners { get; private set; } = [Corner.SetVoltages];

    /// <summary>Whether there is no other state than that at the set voltages.</summary>
    public bool IsClosed => Corners is [{ Index: 0 }];

    /// <summary>Gives these corners states of their own, unless they have them.</summary>
    public void Open(Corner[] corners)
    {
        Corners = corners;
        while (states.Count <= corners[^1].Index)
        {
            states.Add(network.Horizon.ByPoint(_ => network.Grid.NewState()));
        }
    }

    public Complex[] StateAt(Point point, Corner corner) => states[corner.Index][point];

    /// <summary>Makes the next power flow at a point start afresh.</summary>
    public void Forget(Point point) => states.ForEach(state => Array.Clear(state[point]));

    // Raising a regulated voltage lowers those above its transformer a little, so any corner may be the lowest.
    public (Extreme Lowest, Extreme Highest) RangeAt(Point point, int node)
    {
        Extreme lowest = new(double.PositiveInfinity, Corners[0]),
            highest = new(0, Corners[0]);
        foreach (var corner in Corners)
        {
            var voltage = StateAt(point, corner)[node].Length();
            lowest = voltage < lowest.Value ? new(voltage, corner) : lowest;
            highest = voltage > highest.Value ? new(voltage, corner) : highest;
        }

        return (lowest, highest);
    }

    public Extreme LargestCurrentAt(Point point, in BranchEnd end)
    {
        Extreme largest = new(0, Corners[0]);
        foreach (var corner in Corners)
        {
            var current = end.Current(StateAt(point, corner)).Length();
            largest = current > largest.Value ? new(current, corner) : largest;
        }

        return largest;
    }

    /// <summary>Null where no dead band moves the node's voltage.</summary>
    public VoltageSpread? SpreadAt(int node)
    {
        if (IsClosed)
        {
            return null;
        }

        var distances = network.Horizon.ByPoint(point =>
        {
            var (voltage, (lowest, highest)) = (network.Voltages[point][node].Length(), RangeAt(point, node));
            return (Below: Math.Abs(lowest.Value - voltage), Above: Math.Abs(highest.Value - voltage));
        });
        var spread = new VoltageSpread([.. distances.Select(at => at.Below)], [.. distances.Select(at => at.Above)]);
        return spread.IsCloseTo(spread.Closed()) ? null : spread;
    }
}
