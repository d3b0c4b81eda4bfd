using System.Numerics;

namespace Dispatch.Grid;

/// <summary>A place in a regulator's dead band, an end of its tap's range, or neither.</summary>
public enum Side
{
    Low = -1,
    Middle = 0,
    High = 1,
}

/// <summary>
/// The regulators that hold one bus. They share one unknown, the boost, which is the logarithm of the factor by which
/// each raises the voltage. So transformers in parallel keep one ratio, and no current circulates between them.
/// </summary>
/// <param name="slot">The boost's entry in a state.</param>
public sealed class Regulation(int node, RegulatedTap[] taps, int slot)
{
    public int Node => node;

    public IReadOnlyList<RegulatedTap> Taps => taps;

    public double DeadBandPu { get; } = taps.Max(tap => tap.Regulator.DeadBandPu ?? 0);

    public double LowestBoost { get; } = taps.Min(tap => tap.LowestBoost);

    public double HighestBoost { get; } = taps.Max(tap => tap.HighestBoost);

    /// <summary>Its place among those with a dead band that hold buses of one mesh.</summary>
    public int PlaceInMesh { get; internal set; }

    internal int Slot => slot;

    /// <summary>The boost in a state, or its change in a change of state.</summary>
    public double BoostIn(ReadOnlySpan<Complex> state) => state[slot].Real;

    /// <summary>The end of the range at which a state has the taps, if any.</summary>
    public Side EndIn(ReadOnlySpan<Complex> state) =>
        BoostIn(state) >= HighestBoost ? Side.High
        : BoostIn(state) <= LowestBoost ? Side.Low
        : Side.Middle;

    public Side NearerEndIn(ReadOnlySpan<Complex> state) =>
        2 * BoostIn(state) > LowestBoost + HighestBoost ? Side.High : Side.Low;

    public double BoostAt(Side end) => end == Side.High ? HighestBoost : LowestBoost;

    /// <summary>What the voltage lacks of its place in the dead band.</summary>
    public double ErrorIn(ReadOnlySpan<Complex> state, Corner corner) =>
        taps[0].Regulator.VoltagePu + ((int)corner.EdgeOf(PlaceInMesh) * DeadBandPu) - state[node].Length();

    /// <summary>Roughly d|v| / d boost, by the taps that move there.</summary>
    public double GainAt(double boost)
    {
        var (moving, all) = (0.0, 0.0);
        foreach (var tap in taps)
        {
            (moving, all) = (moving + (tap.MovesAt(boost) ? tap.Gain : 0), all + tap.Gain);
        }

        return Math.Max(moving > 0 ? moving : all, 1e-6);
    }

    internal void SetBoost(Span<Complex> state, double boost) =>
        state[slot] = Math.Min(Math.Max(boost, LowestBoost), HighestBoost);

    /// <summary>Moves the taps towards the voltage. Returns the change of voltage that is to be expected.</summary>
    internal double Adjust(Span<Complex> state, Corner corner)
    {
        var (before, gain) = (BoostIn(state), GainAt(BoostIn(state)));
        SetBoost(state, before + (ErrorIn(state, corner) / gain));
        return gain * (BoostIn(state) - before);
    }
}
