using Dispatch.Planning;
using Dispatch.Planning.Tracking;

namespace Dispatch.Tests.Planning;

/// <summary>On the day, prices weigh one error against another, and never buy one.</summary>
public class PricedSetpointTests
{
    private static readonly PlanningInputs Flat = OneBus
        .Case(
            [
                [100, 100],
            ],
            OneBus.Battery
        )
        .Priced([50, 50], 20, 20);

    // The battery has 10 kWh left. The load is 30 kW too high now, and 18 kW in the next hour.
    [Theory]
    [InlineData(Objectives.Imbalance, 20, 20, 10)]
    [InlineData(Objectives.Cost, 20, 20, 10)]
    [InlineData(Objectives.Cost, 20, 30, -8.196)]
    [InlineData(Objectives.Cost, 0, 0, 10)]
    public void Scarce_charge_goes_where_an_error_costs_most_and_else_to_the_present(
        string objective,
        double shortNow,
        double shortLater,
        double dischargeKw
    )
    {
        var inputs = Flat.WithPrices(prices => prices with { ShortPerMwh = [shortNow, shortLater] });
        Assert.Equal(dischargeKw, Decide(inputs, objective, loadKw: 130, soc: 0.15).Batteries["bess"].ActiveKw, 0.01);
    }

    [Theory]
    [InlineData(0, 0.5, 5)]
    [InlineData(0, 0.7, 5)]
    [InlineData(500, 0.5, 5)]
    [InlineData(500, 0.2, 0)]
    public void The_plan_is_kept_against_any_price_wear_or_final_charge(double wear, double soc, double surcharge)
    {
        var battery = OneBus.Battery with
        {
            WearPerMwh = wear,
            FinalSoc = 0.5,
            LossAtRatedPercent = 5,
            MaxDischargeKw = 30,
        };
        var inputs = OneBus
            .Case(
                [
                    [100, 100],
                ],
                battery
            )
            .Priced([10, 2000], surcharge, surcharge);
        var setpoints = Decide(inputs, Objectives.Cost, loadKw: 110, soc);
        Assert.InRange(setpoints.PlanKw, 130, 131);
        Assert.Equal(setpoints.PlanKw, setpoints.ExpectedConnectionKw, 0.1);
    }

    // The plan is 100 kW and then 200, which is the peak. The next hour will need 18 kWh to stay there.
    [Theory]
    [InlineData(null, 1.804)]
    [InlineData(500.0, 20)]
    public void Charge_is_held_back_for_a_peak_that_is_not_paid_for(double? peakSoFarKw, double dischargeKw)
    {
        var inputs = OneBus
            .Case(
                [
                    [100, 200],
                ],
                OneBus.Battery with
                {
                    WearPerMwh = 5,
                }
            )
            .Priced([50, 50], 20, 20)
            .WithPrices(prices => prices with { PeakPerKw = 8, PeakSoFarKw = 200 });
        var setpoints = Decide(inputs, Objectives.Cost, loadKw: 130, soc: 0.2, peakSoFarKw: peakSoFarKw);
        Assert.Equal(dischargeKw, setpoints.Batteries["bess"].ActiveKw, 0.01);
    }

    // 40 kW more sun than planned. Its energy is worth 80, so a surcharge of 25 is the lesser loss.
    [Theory]
    [InlineData(80, 25, 0)]
    [InlineData(80, 120, 40)]
    [InlineData(-80, 25, 140)]
    public void Curtailment_keeps_the_plan_where_it_was_planned_or_is_the_cheaper(
        double price,
        double longPerMwh,
        double curtailedKw
    )
    {
        var inputs = OneBus
            .Case([
                [-100],
            ])
            .Priced([price], 60, longPerMwh);
        var measured = new Measurements
        {
            ActiveKw = new() { ["load"] = 0, ["solar"] = 140 },
        };
        Assert.Equal(
            curtailedKw,
            Decide(inputs, Objectives.Cost, measured, hour: 0).Networks[0].CurtailedKw["solar"],
            0.01
        );
    }

    [Theory]
    [InlineData(Objectives.Tracking)]
    [InlineData(Objectives.Imbalance)]
    public void A_steps_own_limit_holds_on_the_day(string objective)
    {
        var inputs = Flat.WithSet("mv", set => set with { MaxImportKw = [900, 105] });
        var measured = new Measurements
        {
            ActiveKw = new() { ["load"] = 130, ["solar"] = 0 },
            Soc = new() { ["bess"] = 0.15 },
        };
        var violation = Assert.Single(Decide(inputs, objective, measured, hour: 1).Violations);
        Assert.Equal((ViolationKinds.ConnectionKw, 1, 105), (violation.Kind, violation.Step, violation.Limit));
        Assert.Equal(120, violation.Value, 0.01);
    }

    private static NetworkSetpoints Decide(
        PlanningInputs inputs,
        string objective,
        double loadKw,
        double soc,
        double? peakSoFarKw = null
    )
    {
        var measured = new Measurements
        {
            ActiveKw = new() { ["load"] = loadKw, ["solar"] = 0 },
            Soc = new() { ["bess"] = soc },
            PeakSoFarKw = peakSoFarKw,
        };
        return Decide(inputs, objective, measured, hour: 0).Networks[0];
    }

    private static Setpoints Decide(PlanningInputs inputs, string objective, Measurements measured, int hour)
    {
        var request = Cases.Request() with { Objective = objective };
        var setpoints = new Tracker(inputs, request, inputs.Plan(request)).Decide(
            new()
            {
                Time = OneBus.Start.AddHours(hour),
                Networks = new() { ["mv"] = measured },
            },
            default,
            default
        );
        Assert.Equal((false, null), (setpoints.Fallback, setpoints.Doubted));
        return setpoints;
    }
}
