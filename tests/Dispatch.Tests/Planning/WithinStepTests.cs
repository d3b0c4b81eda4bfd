using Dispatch.Planning;
using Dispatch.Planning.Tracking;

namespace Dispatch.Tests.Planning;

/// <summary>A plan of 100 kW in steps of an hour, and a load that is 100 kW again after it has been off that.</summary>
public class WithinStepTests
{
    private static readonly PlanningInputs Flat = OneBus.Case(
        [
            [100, 100, 100],
        ],
        OneBus.Battery
    );

    [Theory]
    [InlineData(Objectives.Tracking, 30, 60, 80)]
    [InlineData(Objectives.Imbalance, 30, 60, 80)]
    [InlineData(Objectives.Imbalance, 45, 65, 140)]
    [InlineData(Objectives.Imbalance, 55, 93, 84)]
    [InlineData(Objectives.Imbalance, 0, 0, 100)]
    public void The_rest_of_a_step_makes_up_for_its_start(string objective, int minutes, double kwh, double targetKw)
    {
        var setpoints = Decide(Flat, objective, minutes, kwh);
        var top = setpoints.Networks[0];
        Assert.Equal(100, kwh + (targetKw * (60 - minutes) / 60), 1e-9);
        Check.Near(
            [100, targetKw, targetKw, 100 - targetKw],
            [top.PlanKw, top.TargetKw.Value, top.ExpectedConnectionKw, top.Batteries["bess"].ActiveKw],
            0.05
        );
        Assert.Null(setpoints.Doubted);
    }

    [Fact]
    public void Without_the_energy_it_aims_at_the_plan()
    {
        var top = Decide(Flat, Objectives.Imbalance, 30, null).Networks[0];
        Assert.Null(top.TargetKw);
        Assert.Equal(100, top.ExpectedConnectionKw, 0.01);
    }

    // Unbounded, 4 kWh would take 240 kW in the last minute, and 14,400 kW in the last second.
    [Fact]
    public void The_correction_fades_as_the_step_runs_out()
    {
        double[] minutesLeft = [3, 1, 1 / 6.0, 1 / 60.0];
        var dischargeKw = minutesLeft
            .Select(left => Decide(Flat, Objectives.Imbalance, 60 - left, 4 + (100 * (60 - left) / 60)))
            .Select(setpoints => setpoints.Networks[0].Batteries["bess"].ActiveKw)
            .ToList();
        Assert.Equal(dischargeKw.OrderDescending(), dischargeKw);
        Assert.InRange(dischargeKw[0], 30, 64);
        Assert.InRange(dischargeKw[^1], 0, 1);
    }

    [Fact]
    public void A_limit_comes_before_the_correction()
    {
        var setpoints = Decide(
            OneBus.Case(
                [
                    [100, 100, 100],
                ],
                OneBus.Battery,
                cableKva: 120
            ),
            Objectives.Imbalance,
            45,
            65
        );
        Assert.Equal(Verdicts.WithinLimits, setpoints.Verdict);
        Assert.Equal(120, setpoints.Networks[0].ExpectedConnectionKw, 0.3);
    }

    [Fact]
    public void Making_up_a_step_is_no_new_peak()
    {
        var prices = new Prices
        {
            EnergyPerMwh = [80, 80, 80],
            ShortPerMwh = [50, 50, 50],
            LongPerMwh = [50, 50, 50],
            PeakPerKw = 10,
            PeakSoFarKw = 100,
        };
        var priced = Flat with { ScenarioSets = new() { ["mv"] = Flat.ScenarioSets["mv"] with { Prices = prices } } };
        Assert.Equal(140, Decide(priced, Objectives.Cost, 45, 65).Networks[0].ExpectedConnectionKw, 0.1);
    }

    [Theory]
    [InlineData(30, 50_000, "a thousand times too large")]
    [InlineData(30, -50, "reversed")]
    [InlineData(30, 0, "dead meter")]
    [InlineData(0, 100, "beyond what the ratings allow")]
    [InlineData(1, 101.7, "beyond what the ratings allow")]
    public void A_broken_or_unreset_counter_moves_no_battery(double minutes, double kwh, string fault)
    {
        var setpoints = Decide(Flat, Objectives.Imbalance, minutes, kwh);
        Assert.Equal(["networks.mv.stepEnergyKwh"], setpoints.Doubted);
        Assert.Contains(fault, setpoints.Warnings[0]);
        Assert.Equal(0, setpoints.Networks[0].Batteries["bess"].ActiveKw, 0.01);
    }

    [Fact]
    public void A_coarse_counter_is_not_doubted_in_the_first_seconds() =>
        Assert.Null(Decide(Flat, Objectives.Imbalance, 0.1, 0).Doubted);

    // The peak in step 40 needs 50 kWh, which a block's mean would hide.
    [Fact]
    public void A_brief_overload_far_ahead_still_holds_charge_back()
    {
        double[] loadKw = [.. Enumerable.Range(0, 48).Select(step => step == 40 ? 250.0 : 100)];
        var inputs = OneBus.Case([loadKw], OneBus.Battery with { MaxChargeKw = 0.001 }, cableKva: 200);
        var request = Cases.Request() with { Objective = Objectives.Imbalance };
        var measured = new Measurements
        {
            ActiveKw = new() { ["load"] = 190, ["solar"] = 0 },
            Soc = new() { ["bess"] = 0.5 },
        };
        var top = new Tracker(inputs, request, inputs.Plan(request))
            .Decide(
                new()
                {
                    Time = OneBus.Start,
                    Networks = new() { ["mv"] = measured },
                },
                default,
                default
            )
            .Networks[0];
        Assert.Equal(80 - 50, top.Batteries["bess"].ActiveKw, 0.5);
    }

    // Moved by its distance from the reading, the second draw would be 0.956 pu, and the site 0.01 below that.
    [Fact]
    public void Random_voltages_are_not_corrected_out_of_their_range()
    {
        var inputs = OneBus
            .Case(
                [
                    [1000, 1000],
                ],
                OneBus.Battery
            )
            .Weak(0.96, 1.1);
        inputs.ScenarioSets["mv"].Scenarios[0] = inputs.ScenarioSets["mv"].Scenarios[0] with
        {
            ConnectionVoltagePu = [1.02, 0.98],
        };
        var request = Cases.Request() with { Objective = Objectives.Imbalance };
        var measured = new Measurements
        {
            ConnectionVoltagePu = 0.98,
            Soc = new() { ["bess"] = 0.1 },
        };
        var top = new Tracker(inputs, request, inputs.Plan(request))
            .Decide(
                new()
                {
                    Time = OneBus.Start,
                    Networks = new() { ["mv"] = measured },
                },
                default,
                default
            )
            .Networks[0];
        Assert.Equal(top.PlanKw, top.ExpectedConnectionKw, 1.0);
    }

    private static Setpoints Decide(PlanningInputs inputs, string objective, double minutes, double? kwh)
    {
        var request = Cases.Request() with { Objective = objective };
        var measured = new Measurements
        {
            ActiveKw = new() { ["load"] = 100, ["solar"] = 0 },
            Soc = new() { ["bess"] = 0.5 },
            StepEnergyKwh = kwh,
        };
        return new Tracker(inputs, request, inputs.Plan(request)).Decide(
            new()
            {
                Time = OneBus.Start.AddMinutes(minutes),
                Networks = new() { ["mv"] = measured },
            },
            default,
            default
        );
    }
}
