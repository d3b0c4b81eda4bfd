using System.Numerics;
using System.Runtime.CompilerServices;
using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>One end of a branch. The current entering there is Own v[Node] + Other v[OtherNode], in per unit.</summary>
/// <param name="Limit">In per unit; infinite where there is none.</param>
public readonly record struct BranchEnd(
    int Node,
    int OtherNode,
    Complex Own,
    Complex Other,
    double Limit,
    double BaseAmperes
)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex Current(ReadOnlySpan<Complex> voltages)
    {
        // Written out, since the operators of Complex are calls.
        var (here, there) = (voltages[Node], voltages[OtherNode]);
        return new(
            (Own.Real * here.Real)
                - (Own.Imaginary * here.Imaginary)
                + ((Other.Real * there.Real) - (Other.Imaginary * there.Imaginary)),
            (Own.Real * here.Imaginary)
                + (Own.Imaginary * here.Real)
                + ((Other.Real * there.Imaginary) + (Other.Imaginary * there.Real))
        );
    }

    public bool IsOpen => Own == Complex.Zero && Other == Complex.Zero;

    /// <summary>The same end, with a current that is an entry of the state itself.</summary>
    internal BranchEnd ReadFrom(int slot) => this with { OtherNode = slot, Own = 0, Other = 1 };
}

/// <summary>A line, transformer or rated switch as a two-port. An open end carries no current.</summary>
public sealed record Branch(string Id, BranchEnd From, BranchEnd To, bool IsTransformer)
{
    /// <summary>The series resistance in per unit, which carries about the current of <see cref="To"/>.</summary>
    public double Resistance { get; private init; }

    /// <summary>A branch's bus: its node, or -1 where the branch is open, and its nominal voltage.</summary>
    internal readonly record struct Terminal(int Node, double Kv);

    internal static Branch Of(Line line, Terminal from, Terminal to, double frequencyHz)
    {
        var amperes = (line.AmpacityA ?? double.PositiveInfinity) * line.Circuits * line.Derating;
        return Join(line, from, to, PiModel.Of(line, from.Kv, frequencyHz), (amperes, amperes));
    }

    internal static Branch Of(Transformer unit, Terminal high, Terminal low)
    {
        // Each winding's rated current, S / (√3 V), is its limit at any tap.
        var kva = unit.Unlimited == true ? double.PositiveInfinity : unit.RatedKva * unit.Units * unit.Derating;
        var amperes = (kva / Math.Sqrt(3) / unit.HighKv, kva / Math.Sqrt(3) / unit.LowKv);
        return Join(unit, high, low, PiModel.Of(unit, high.Kv, low.Kv), amperes);
    }

    internal static Branch Of(BusSwitch coupler, Terminal from, Terminal to)
    {
        var amperes = coupler.AmpacityA!.Value;
        return Join(coupler, from, to, PiModel.OfCoupler(Math.Sqrt(3) * from.Kv * amperes), (amperes, amperes));
    }

    // With series admittance y, half shunt h and ratio t:
    //   i_from = (y + h) / |t|² v_from - y / conj(t) v_to
    //   i_to   = (y + h) v_to - y / t v_from
    private static Branch Join(
        Element element,
        Terminal from,
        Terminal to,
        PiModel model,
        (double From, double To) amperes
    )
    {
        var (series, halfShunt, ratio) = model;

        // With one end open, the other sees its own shunt, and the far one through the series impedance.
        var closed = from.Node >= 0 && to.Node >= 0;
        var own = closed ? series + halfShunt : halfShunt + (series * halfShunt / (series + halfShunt));
        BranchEnd End(Terminal here, Terminal there, Complex self, Complex other, double limit)
        {
            var baseAmperes = GridModel.BaseKva / Math.Sqrt(3) / here.Kv;
            return here.Node < 0 || !element.IsInService
                ? new(0, 0, 0, 0, limit / baseAmperes, baseAmperes)
                : new(
                    here.Node,
                    closed ? there.Node : here.Node,
                    self,
                    closed ? other : 0,
                    limit / baseAmperes,
                    baseAmperes
                );
        }

        return new(
            element.Id,
            End(from, to, own / (ratio * Complex.Conjugate(ratio)), -series / Complex.Conjugate(ratio), amperes.From),
            End(to, from, own, -series / ratio, amperes.To),
            element is Transformer
        )
        {
            Resistance = (1 / series).Real,
        };
    }
}
