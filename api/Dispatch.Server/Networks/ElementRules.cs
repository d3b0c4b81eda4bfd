using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Networks;

/// <summary>What each element must hold by itself.</summary>
internal static class ElementRules
{
    private const double Largest = Rules.LargestKw;

    public static Rules<Bus> Bus() =>
        Of<Bus>()
            .Within(bus => bus.NominalKv, 0.001, 100_000)
            .Within(bus => bus.MinVoltagePu, 0, 2)
            .Positive(bus => bus.MaxVoltagePu, 10)
            .Holds(
                bus => bus.MinVoltagePu,
                (bus, _) => bus.LowerLimitPu < bus.UpperLimitPu,
                "must be below maxVoltagePu"
            );

    public static Rules<Line> Line() =>
        Of<Line>()
            .Positive(line => line.LengthKm, 100_000)
            .Within(line => line.ResistanceOhmPerKm, 0, 1e6)
            .Within(line => line.ReactanceOhmPerKm, -1e6, 1e6)
            .Holds(
                line => line.ResistanceOhmPerKm,
                (line, ohm) => ohm != 0 || line.ReactanceOhmPerKm != 0,
                "and the reactance are both 0; join such buses under switches"
            )
            .Within(line => line.CapacitanceNfPerKm, 0, 1e9)
            .Within(line => line.ConductanceUsPerKm, 0, 1e9)
            .Within(line => line.AmpacityA, 0.001, 1e12)
            .Within(line => line.Parallel, 1, 1000)
            .Within(line => line.DeratingFactor, 0.001, 10);

    public static Rules<Transformer> Transformer() =>
        Of<Transformer>()
            .Within(unit => unit.RatedKva, 0.001, 1e12)
            .Positive(unit => unit.HighKv, 100_000)
            .Positive(unit => unit.LowKv, 100_000)
            .Holds(
                unit => unit.ShortCircuitPercent,
                (unit, percent) => percent is > 0 and <= 1e7 || (percent == 0 && unit.ReactivePercent is not null),
                "must be above 0"
            )
            .Holds(
                unit => unit.ResistivePercent,
                (unit, percent) =>
                    unit.ReactivePercent is not null || (percent >= 0 && percent <= unit.ShortCircuitPercent),
                "must be from 0 to shortCircuitPercent"
            )
            .Within(unit => unit.IronLossKw, 0, Largest)
            .Within(unit => unit.NoLoadCurrentPercent, 0, 100)
            .Within(unit => unit.ShiftDegrees, -360, 360)
            .Within(unit => unit.Parallel, 1, 1000)
            .Within(unit => unit.DeratingFactor, 0.001, 10)
            .Holds(unit => unit.Tap, tap => tap?.Allows(tap.Position) != false, NetworkDefaults.TapTooFar)
            .Holds(
                unit => unit.Regulator,
                (unit, regulator) => regulator is null || unit.Tap is { StepPercent: < -1e-6 or > 1e-6 },
                "needs a tap whose stepPercent is not 0"
            )
            .Holds(
                unit => unit.Regulator,
                (unit, regulator) =>
                    regulator is null
                    || unit.Tap is not { } tap
                    || (tap.Allows(regulator.MinPosition) && tap.Allows(regulator.MaxPosition)),
                $"has a range that {NetworkDefaults.TapTooFar}"
            )
            .Part(unit => unit.Regulator, Regulator());

    public static Rules<BusSwitch> Switch() => Of<BusSwitch>().Within(coupler => coupler.AmpacityA, 0.001, 1e12);

    public static Rules<Shunt> Shunt() =>
        Of<Shunt>()
            .Within(shunt => shunt.ActiveKw, -Largest, Largest)
            .Within(shunt => shunt.ReactiveKvar, -Largest, Largest)
            .Within(shunt => shunt.RatedKv, 0.001, 100_000);

    public static Rules<Load> Load() =>
        Profiled<Load>()
            .Within(load => load.PowerFactor, 0.01, 1)
            .Holds(
                load => load.PowerFactor,
                (load, factor) => factor is null || load.RatedKvar is null,
                "cannot stand beside ratedKvar; give one of them"
            );

    public static Rules<Generator> Generator() =>
        Profiled<Generator>()
            .Within(unit => unit.CurtailmentCost, 0, 1e5)
            .Within(unit => unit.CurtailmentPerMwh, 0, Rules.LargestPrice)
            .Holds(
                unit => unit.Fixed,
                (unit, isFixed) => isFixed != true || unit.Curtailable != true,
                "cannot stand beside curtailable"
            );

    public static Rules<T> Of<T>()
        where T : Element => new Rules<T>().Label(element => element.Id).Name(element => element.Name);

    private static Rules<Regulator> Regulator() =>
        new Rules<Regulator>()
            .Within(regulator => regulator.VoltagePu, Rules.LowestConnectionPu, Rules.HighestConnectionPu)
            .Within(regulator => regulator.DeadBandPu, 0, NetworkDefaults.WidestDeadBandPu)
            .Holds(
                regulator => regulator.MinPosition,
                (regulator, lowest) => lowest <= regulator.MaxPosition,
                "must not be above maxPosition"
            );

    private static Rules<T> Profiled<T>()
        where T : ProfiledElement =>
        Of<T>()
            .Within(element => element.RatedKw, 0, Largest)
            .Within(element => element.RatedKvar, -Largest, Largest)
            .Within(element => element.Scaling, 0, 1e6)
            .Label(element => element.Profile)
            .Holds(
                element => element.Fixed,
                (element, isFixed) => isFixed != true || element.Profile is null,
                "cannot stand beside a profile"
            );
}

/// <summary>What a battery must hold by itself, in a network or as the body of a request.</summary>
internal sealed class BatteryRules : Rules<Battery>
{
    public BatteryRules()
    {
        Include(ElementRules.Of<Battery>());
        Within(battery => battery.RatedKva, 0.001, Rules.LargestKw)
            .Within(battery => battery.MaxChargeKw, 0, Rules.LargestKw)
            .Within(battery => battery.MaxDischargeKw, 0, Rules.LargestKw)
            .Within(battery => battery.CapacityKwh, 0.001, 100 * Rules.LargestKw)
            .Within(battery => battery.MinSoc, 0, 1)
            .Within(battery => battery.MaxSoc, 0, 1)
            .Within(battery => battery.InitialSoc, 0, 1)
            .Holds(battery => battery.MinSoc, (battery, lowest) => lowest <= battery.MaxSoc, "must not be above maxSoc")
            .Holds(
                battery => battery.FinalSoc,
                (battery, soc) => !(soc < battery.MinSoc || soc > battery.MaxSoc),
                "must be from minSoc to maxSoc"
            )
            .Within(battery => battery.LossAtRatedPercent, 0, 20)
            .Within(battery => battery.Effort, 0, 1e6)
            .Within(battery => battery.WearPerMwh, 0, Rules.LargestPrice);
    }
}
