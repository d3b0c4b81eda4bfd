using System.Numerics;
using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>
/// A transformer whose tap moves. The admittance matrix holds it at its neutral position, and the tap is an ideal ratio
/// a = 1 / (1 + (position - neutral) step) between the tapped winding and its bus:
///   i_tapped = a² Y_tt v_t + a Y_to v_o
///   i_other  = a Y_ot v_t + Y_oo v_o
/// Those currents are not linear in the voltages alone, so a state holds them as entries of their own.
/// </summary>
public sealed class RegulatedTap
{
    // Below this change of voltage per change of ratio, the whole range of a tap would not move the bus.
    private const double LeastGain = 0.01;

    private readonly BranchEnd tapped,
        other;
    private readonly int tappedSlot,
        otherSlot;
    private readonly Tap tap;
    private double direction = 1;

    /// <param name="neutral">The transformer at its neutral position.</param>
    /// <param name="slot">The first of its two entries in a state.</param>
    internal RegulatedTap(Transformer unit, Branch neutral, int slot)
    {
        (Id, Regulator, tap, Neutral) = (unit.Id, unit.Regulator!, unit.Tap!, neutral);
        (tapped, other, tappedSlot, otherSlot) =
            tap.Side == TransformerSides.High
                ? (neutral.From, neutral.To, slot, slot + 1)
                : (neutral.To, neutral.From, slot + 1, slot);
        Branch = neutral with { From = neutral.From.ReadFrom(slot), To = neutral.To.ReadFrom(slot + 1) };
    }

    public string Id { get; }

    public Regulator Regulator { get; }

    /// <summary>Whether the tap moves the voltage of its regulator's bus at all.</summary>
    public bool HasHold => Gain >= LeastGain;

    internal Branch Neutral { get; }

    /// <summary>The transformer at any position, with currents that are read from a state.</summary>
    internal Branch Branch { get; }

    /// <summary>d|v| / d boost at the regulated bus, without load.</summary>
    internal double Gain { get; private set; }

    internal double LowestBoost { get; private set; }

    internal double HighestBoost { get; private set; }

    public TapState StateAt(double boost)
    {
        var (lowest, highest) = (Regulator.MinPosition, Regulator.MaxPosition);
        var position = (tap.Neutral ?? 0) + (((1 / Ratio(boost)) - 1) * 100 / tap.StepPercent);
        var atEnd = boost <= LowestBoost || boost >= HighestBoost;
        var nearerEnd = position - lowest < highest - position ? lowest : highest;
        return new() { Position = atEnd ? nearerEnd : position, AtEnd = atEnd };
    }

    /// <summary>Finds which way of the tap raises a node's voltage, and how strongly.</summary>
    /// <param name="fedSide">
    /// The node's side, if the transformer alone feeds it. Its voltage then follows the ratio, which spares a solve of
    /// the whole network for each of many local transformers.
    /// </param>
    internal void Calibrate(AdmittanceFactor factor, int node, string? fedSide)
    {
        var gain = fedSide is null
            ? GainAt(factor, node)
            : (fedSide == tap.Side ? -1 : 1) * factor.NoLoad[node].Length();
        (direction, Gain) = (gain < 0 ? -1 : 1, Math.Abs(gain));
        double BoostAt(double position) => -direction * Math.Log(tap.FactorAt(position));
        var (first, last) = (BoostAt(Regulator.MinPosition), BoostAt(Regulator.MaxPosition));
        (LowestBoost, HighestBoost) = (Math.Min(first, last), Math.Max(first, last));
    }

    internal bool MovesAt(double boost) => boost >= LowestBoost && boost <= HighestBoost;

    /// <summary>d position / d boost.</summary>
    internal double PositionPerBoost(double boost) =>
        MovesAt(boost) ? -direction / Ratio(boost) * 100 / tap.StepPercent : 0;

    /// <summary>What the tap adds to the admittance matrix.</summary>
    internal (int Row, int Column, Complex Value)[] Deviation(double boost)
    {
        var ratio = Ratio(boost);
        return
        [
            (tapped.Node, tapped.Node, ((ratio * ratio) - 1) * tapped.Own),
            (tapped.Node, other.Node, (ratio - 1) * tapped.Other),
            (other.Node, tapped.Node, (ratio - 1) * other.Other),
        ];
    }

    /// <summary>How the currents that enter it change with the boost, at fixed voltages.</summary>
    internal (int Node, Complex Value)[] ColumnOfBoost(double boost, ReadOnlySpan<Complex> state)
    {
        var (atTapped, atOther) = MovesAt(boost) ? CurrentsPerBoost(boost, state) : default;
        return [(tapped.Node, atTapped), (other.Node, atOther)];
    }

    /// <summary>
    /// Stands in for the ratio by a voltage e = (a - 1) v_t in series with the winding, and a current (a - 1) i_winding
    /// drawn beside it. Unlike the change of Y, these stay small however stiff the transformer is.
    /// </summary>
    /// <returns>The series voltage, for <see cref="UpdateCurrents"/>.</returns>
    internal Complex Inject(double boost, ReadOnlySpan<Complex> state, Span<Complex> currents)
    {
        var ratio = Ratio(boost);
        var series = (ratio - 1) * state[tapped.Node];
        currents[tapped.Node] -= (tapped.Own * series) + ((ratio - 1) / ratio * state[tappedSlot]);
        currents[other.Node] -= other.Other * series;
        return series;
    }

    /// <param name="series">Default: that of the state's own voltages.</param>
    internal void UpdateCurrents(double boost, Span<Complex> state, Complex? series = null)
    {
        var ratio = Ratio(boost);
        var winding = state[tapped.Node] + (series ?? (ratio - 1) * state[tapped.Node]);
        state[tappedSlot] = ratio * ((tapped.Own * winding) + (tapped.Other * state[other.Node]));
        state[otherSlot] = (other.Other * winding) + (other.Own * state[other.Node]);
    }

    /// <summary>Completes a change of the voltages and the boost by that of its two currents.</summary>
    internal void UpdateChange(double boost, double boostChange, ReadOnlySpan<Complex> state, Span<Complex> change)
    {
        UpdateCurrents(boost, change);
        var column = ColumnOfBoost(boost, state);
        change[tappedSlot] += column[0].Value * boostChange;
        change[otherSlot] += column[1].Value * boostChange;
    }

    private double GainAt(AdmittanceFactor factor, int node)
    {
        var noLoad = factor.NoLoad;
        Complex[] currents = new Complex[noLoad.Length],
            change = new Complex[noLoad.Length];
        var (atTapped, atOther) = CurrentsPerBoost(0, noLoad);
        currents[tapped.Node] -= atTapped;
        currents[other.Node] -= atOther;
        factor.Solve(currents.AsSpan(1), change.AsSpan(1));
        return noLoad[node].MagnitudeChange(change[node]);
    }

    // a = exp(± boost), with the sign by which a boost raises the regulated voltage.
    private double Ratio(double boost) => Math.Exp(direction * Math.Min(Math.Max(boost, LowestBoost), HighestBoost));

    private (Complex AtTapped, Complex AtOther) CurrentsPerBoost(double boost, ReadOnlySpan<Complex> state)
    {
        var (ratio, voltage) = (Ratio(boost), state[tapped.Node]);
        var atTapped = (2 * ratio * tapped.Own * voltage) + (tapped.Other * state[other.Node]);
        return (direction * ratio * atTapped, direction * ratio * other.Other * voltage);
    }
}
