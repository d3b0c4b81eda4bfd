using System.Numerics;
using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>
/// The equivalent circuit of a line or transformer, in per unit: an ideal ratio at the from end, and then a series
/// admittance with half of the shunt admittance on either side.
/// </summary>
internal readonly record struct PiModel(Complex Series, Complex HalfShunt, Complex Ratio)
{
    // Any smaller, and rounding in the admittance matrix would outweigh the voltage drop that is neglected.
    private const double SmallestImpedance = 1e-9;

    /// <summary>For n circuits of length l: Z = (r + jx) l / n, and Y = (g + j 2πf c) l n.</summary>
    public static PiModel Of(Line line, double kv, double frequencyHz)
    {
        // The base impedance is kV² / MVA, and the base power is 1 MVA.
        var (baseOhm, circuits) = (kv * kv, line.Circuits);
        var impedance =
            new Complex(line.ResistanceOhmPerKm, line.ReactanceOhmPerKm) * line.LengthKm / circuits / baseOhm;
        var siemensPerKm = new Complex(
            (line.ConductanceUsPerKm ?? 0) * 1e-6,
            2 * Math.PI * frequencyHz * (line.CapacitanceNfPerKm ?? 0) * 1e-9
        );
        return new(Invert(impedance), siemensPerKm * line.LengthKm * circuits * baseOhm / 2, Complex.One);
    }

    /// <summary>
    /// A switch's current can be limited only if it has an impedance. This reactance drops 1e-8 pu at its rating.
    /// </summary>
    public static PiModel OfCoupler(double ratedKva) =>
        new(1 / new Complex(0, Math.Max(SmallestImpedance, 1e-8 * GridModel.BaseKva / ratedKva)), 0, Complex.One);

    /// <summary>
    /// From the nameplate. The from end is the high side, and impedances are referred to the low side.
    /// </summary>
    public static PiModel Of(Transformer unit, double highBusKv, double lowBusKv)
    {
        var (highKv, lowKv) = TappedVoltages(unit);
        var (units, ratedMva) = (unit.Units, unit.RatedKva / GridModel.BaseKva);
        var toBusBase = Math.Pow(lowKv / lowBusKv, 2);

        // The short-circuit test: Z = (u_r + j √(u_k² - u_r²)) / S.
        var reactive = unit.ReactivePercent
            ?? Math.Sqrt(Math.Max(0, Math.Pow(unit.ShortCircuitPercent, 2) - Math.Pow(unit.ResistivePercent, 2)));
        var impedance = new Complex(unit.ResistivePercent, reactive) / 100 * toBusBase / ratedMva / units;

        // The no-load test: Y = P_fe - j √((i_0 S)² - P_fe²).
        var iron = (unit.IronLossKw ?? 0) / GridModel.BaseKva;
        var noLoad = (unit.NoLoadCurrentPercent ?? 0) / 100 * ratedMva;
        var magnetising =
            new Complex(iron, -Math.Sqrt(Math.Max(0, (noLoad * noLoad) - (iron * iron)))) / toBusBase * units;

        // The ratio is what the windings' voltages differ from the buses' own, turned by the phase shift.
        var ratio = Complex.FromPolarCoordinates(
            highKv / highBusKv / (lowKv / lowBusKv),
            double.DegreesToRadians(unit.ShiftDegrees ?? 0)
        );

        // The T of Z/2, Y, Z/2 equals a pi with series impedance Z k and shunts Y / 2k, where k = 1 + Z Y / 4.
        var divisor = 1 + (impedance * magnetising / 4);
        return new(Invert(impedance * divisor), magnetising / 2 / divisor, ratio);
    }

    private static (double HighKv, double LowKv) TappedVoltages(Transformer unit)
    {
        var tap = unit.Tap?.FactorAt(unit.Tap.Position) ?? 1;
        return unit.Tap?.Side == TransformerSides.Low
            ? (unit.HighKv, unit.LowKv * tap)
            : (unit.HighKv * tap, unit.LowKv);
    }

    private static Complex Invert(Complex impedance) =>
        1 / (impedance.Magnitude < SmallestImpedance ? SmallestImpedance : impedance);
}
