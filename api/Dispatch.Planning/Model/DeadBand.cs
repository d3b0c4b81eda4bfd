using System.Numerics;
using Dispatch.Grid;

namespace Dispatch.Planning.Model;

/// <summary>The lowest and highest magnitude that a voltage may rest at, in per unit.</summary>
internal readonly record struct VoltageRange(double Lowest, double Highest);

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
/// A real tap stops anywhere within its regulator's dead band. So a network at or below one has two more AC
/// states, with all regulators at the low and at the high edge, and its voltage limits must hold in both.
/// </summary>
internal sealed class DeadBand(LocalNetwork network)
{
    private ByPoint<Complex[]>? low,
        high;

    /// <summary>Gives the edges states of their own, unless they have them.</summary>
    public void Open()
    {
        low ??= network.Horizon.ByPoint(_ => network.Grid.NewState());
        high ??= network.Horizon.ByPoint(_ => network.Grid.NewState());
    }

    public Complex[] StateAt(Point point, Side edge) =>
        (
            edge switch
            {
                Side.Low => low,
                Side.High => high,
                _ => null,
            } ?? network.Voltages
        )[point];

    // Raising a regulated voltage lowers those above its transformer a little, so either edge may be the lower.
    public VoltageRange RangeAt(Point point, int node)
    {
        var middle = network.Voltages[point][node].Length();
        if (low is null || high is null)
        {
            return new(middle, middle);
        }

        var (first, second) = (low[point][node].Length(), high[point][node].Length());
        return new(Math.Min(middle, Math.Min(first, second)), Math.Max(middle, Math.Max(first, second)));
    }

    /// <summary>Null without a dead band.</summary>
    public VoltageSpread? SpreadAt(int node)
    {
        double[] Distance(Func<VoltageRange, double> edgeOf) =>
            network
                .Horizon.ByPoint(point =>
                    Math.Abs(edgeOf(RangeAt(point, node)) - network.Voltages[point][node].Length())
                )
                .ToArray();
        return low is null ? null : new(Distance(range => range.Lowest), Distance(range => range.Highest));
    }
}
