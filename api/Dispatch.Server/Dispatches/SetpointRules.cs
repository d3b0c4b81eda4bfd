using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Dispatches;

/// <summary>What the readings in a call for setpoints must hold.</summary>
internal sealed class SetpointRules : Rules<SetpointRequest>
{
    public SetpointRules() => Finds(request => FaultsOf(request.Networks));

    public static IEnumerable<Fault> FaultsOf(Dictionary<string, Measurements> networks) =>
        networks.SelectMany(network =>
            FaultsOf(network.Value).Select(fault => fault with { Path = $"networks.{network.Key}.{fault.Path}" })
        );

    private static IEnumerable<Fault> FaultsOf(Measurements measured) =>
        [
            .. Rules.If(
                measured.ConnectionVoltagePu is < 0 or > 1.5,
                "connectionVoltagePu",
                "must be in per unit, from 0 to 1.5"
            ),
            .. Rules.If(measured.PeakSoFarKw is < 0 or > Rules.LargestKw, "peakSoFarKw", "must be from 0 to 10 GW"),
            .. Rules.If(
                Math.Abs(measured.StepEnergyKwh ?? 0) > 24 * Rules.LargestKw,
                "stepEnergyKwh",
                "is beyond a day of 10 GW; check its unit"
            ),
            .. Rules.Powers("activeKw", measured.ActiveKw),
            .. Rules.Powers("reactiveKvar", measured.ReactiveKvar),
            .. Rules.Powers("curtailedKw", measured.CurtailedKw),
            .. Rules.Powers(
                "batteries",
                measured.Batteries?.ToDictionary(
                    battery => battery.Key,
                    battery => double.Hypot(battery.Value.ActiveKw, battery.Value.ReactiveKvar ?? 0)
                )
            ),
            .. Rules.If(
                double.Hypot(measured.ConnectionKw ?? 0, measured.ConnectionKvar ?? 0) > Rules.LargestKw,
                "connectionKw",
                Rules.PowerForm
            ),
        ];
}
