using Dispatch.Planning;
using Dispatch.Planning.Model;

namespace Dispatch.Tests.Planning;

/// <summary>The objectives imbalance and cost, against calculations by hand.</summary>
public class PriceTests
{
    private static readonly DispatchRequest Cost = Cases.Request().ForCost();
    private static readonly DispatchRequest Imbalance = Cases.Request() with { Objective = Objectives.Imbalance };
    private static readonly double[][] Ten = [.. Enumerable.Range(10, 10).Select(tens => new[] { 10.0 * tens })];

    // The battery can take 80 kWh and must give them back. Each kWh gains the spread of 100, and wears twice.
    [Theory]
    [InlineData(0, 80, 1)]
    [InlineData(10, 80, 1)]
    [InlineData(48, 80, 1)]
    [InlineData(52, 0, 1)]
    [InlineData(150, 0, 1)]
    [InlineData(48, 80, 10_000)]
    [InlineData(52, 0, 10_000)]
    public void One_spread_gives_one_cycle_unless_it_wears_more(double wear, double cycleKwh, double exchangeRate)
    {
        var inputs = OneBus
            .Case(
                [
                    [300, 300, 300, 300],
                ],
                OneBus.Battery with
                {
                    WearPerMwh = wear * exchangeRate,
                }
            )
            .Priced(
                [.. new[] { 20, 20, 120, 120 }.Select(price => price * exchangeRate)],
                60 * exchangeRate,
                25 * exchangeRate
            );
        var result = inputs.Plan(Cost);
        var (half, money) = (cycleKwh / 2, result.Money);
        Assert.True(result.Converged);
        Check.Near([300 + half, 300 + half, 300 - half, 300 - half], result.Networks[0].PlanKw, 0.01);
        Check.Near(
            [84, 84 - (cycleKwh * 0.1), 2 * cycleKwh * wear / 1000, 0, 84 - (cycleKwh * (100 - (2 * wear)) / 1000)],
            new[] { money.IdleCost, money.Energy, money.Wear, money.Imbalance, money.ExpectedCost }.Select(sum =>
                sum / exchangeRate
            ),
            0.001
        );
    }

    [Fact]
    public void A_battery_of_any_size_takes_a_small_spread()
    {
        var battery = OneBus.Battery with { RatedKva = 100_000, CapacityKwh = 200_000 };
        var result = OneBus
            .Case(
                [
                    [0, 0],
                ],
                battery
            )
            .Priced([100, 102], 60, 25)
            .Plan(Cost);
        Check.Near([80_000, -80_000], result.Networks[0].Scenarios[0].Batteries["bess"].ActiveKw.Select(kw => -kw), 1);
    }

    // A line of 0.01 pu loses 0.01 P², so the cost 100 (P + 0.01 P²) + 104 (-P + 0.01 P²) is least at 0.98 pu.
    [Fact]
    public void Losses_end_a_cycle_where_they_eat_the_spread()
    {
        var battery = OneBus.Battery with { RatedKva = 3000, CapacityKwh = 10_000 };
        var result = OneBus
            .Case(
                [
                    [0, 0],
                ],
                battery
            )
            .Weak(0.9, 1.1)
            .Priced([100, 104], 60, 25)
            .Plan(Cost with { BatteryEffort = 0 });
        Assert.Equal(980, result.Networks[0].Scenarios[0].Batteries["bess"].ActiveKw[1], 10.0);
    }

    // Ten equal scenarios from 100 to 190 kW. Between two of them the cost is flat, and the mean decides.
    [Theory]
    [InlineData(60, 20, 170)]
    [InlineData(20, 60, 120)]
    [InlineData(80, 20, 170)]
    [InlineData(30, 30, 145)]
    [InlineData(30, 0, 190)]
    [InlineData(0, 30, 100)]
    [InlineData(0, 0, 145)]
    public void The_plan_is_the_quantile_of_the_surcharges(double shortPerMwh, double longPerMwh, double planKw)
    {
        var result = OneBus.Case(Ten).Priced([50], shortPerMwh, longPerMwh).Plan(Cost);
        var surcharge = Ten.Average(kw => Math.Max(shortPerMwh * (kw[0] - planKw), longPerMwh * (planKw - kw[0])));
        Assert.Equal(planKw, result.Networks[0].PlanKw[0], 0.001);
        Check.Near(
            [surcharge / 1000, result.Money.ExpectedCost],
            [result.Money.Imbalance, result.Money.IdleCost],
            1e-5
        );
    }

    // The battery covers 100 of the 300 kW between them. What is left goes to the cheaper side of the plan.
    [Theory]
    [InlineData(60, 25, 350)]
    [InlineData(25, 60, 150)]
    public void With_a_battery_the_plan_is_a_quantile_of_what_is_left(
        double shortPerMwh,
        double longPerMwh,
        double planKw
    )
    {
        var inputs = OneBus
            .Case(
                [
                    [100],
                    [400],
                ],
                OneBus.Battery with
                {
                    RatedKva = 50,
                }
            )
            .Priced([80], shortPerMwh, longPerMwh);
        var result = inputs.Plan(Cost);
        Check.Near([planKw, 2.5], [result.Networks[0].PlanKw[0], result.Money.Imbalance], 0.01);
    }

    [Fact]
    public void Weights_that_were_chosen_for_tracking_change_no_bill()
    {
        var inputs = OneBus
            .Case(
                [
                    [100, 300],
                    [160, 300],
                ],
                OneBus.Battery with
                {
                    WearPerMwh = 5,
                }
            )
            .Priced([20, 120], 60, 25);
        var weighted = inputs.With("mv", network =>
            network with
            {
                Connection = network.Connection with { TrackingWeight = 0 },
            }
        );
        Assert.Equal(
            inputs.Plan(Cost).Money.ExpectedCost,
            weighted.Plan(Cost with { BatteryEffort = 1 }).Money.ExpectedCost,
            0.001
        );
    }

    [Fact]
    public void Imbalance_needs_no_prices_and_plans_the_median_where_tracking_plans_the_mean()
    {
        var inputs = OneBus.Case([
            [100],
            [110],
            [600],
        ]);
        var result = inputs.Plan(Imbalance);
        Assert.Equal((Objectives.Imbalance, null), (result.Objective, result.Money));
        Check.Near(
            [110, 270],
            [result.Networks[0].PlanKw[0], inputs.Plan(Cases.Request()).Networks[0].PlanKw[0]],
            0.01
        );
    }

    [Fact]
    public void Imbalance_uses_a_battery_whatever_it_wears_and_before_it_curtails()
    {
        var result = OneBus
            .Case(
                [
                    [-100],
                    [-160],
                ],
                OneBus.Battery with
                {
                    WearPerMwh = 5000,
                }
            )
            .Plan(Imbalance)
            .Networks[0];
        Check.Near([-130, 0, 0], [result.PlanKw[0], result.MaxAbsErrorKw, result.CurtailedKwh.Value], 0.01);
    }

    [Theory]
    [InlineData(Objectives.Cost, null, 0.5)]
    [InlineData(Objectives.Imbalance, null, 0.5)]
    [InlineData(Objectives.Cost, 0.3, 0.3)]
    [InlineData(Objectives.Tracking, null, 0.8)]
    public void The_charge_ends_in_the_middle_of_its_band_unless_told(string objective, double? finalSoc, double end)
    {
        var inputs = OneBus
            .Case(
                [
                    [300, 300],
                ],
                OneBus.Battery with
                {
                    InitialSoc = 0.8,
                    FinalSoc = finalSoc,
                }
            )
            .Priced([90, 100], 60, 25);
        var result = inputs.Plan(Cases.Request() with { Objective = objective });
        Assert.Equal(end, result.Networks[0].Scenarios[0].Batteries["bess"].Soc[^1], 1e-4);
        Assert.Equal(Verdicts.WithinLimits, result.Verdict);
    }

    // The battery can take 100 kW off the peak of 300, at a wear of 10 for the cycle. It shaves no more than is unpaid.
    [Theory]
    [InlineData(0, 8, 200)]
    [InlineData(250, 8, 250)]
    [InlineData(400, 8, 300)]
    [InlineData(0, 0.009, 300)]
    [InlineData(0, 200, 200)]
    public void The_peak_is_shaved_as_far_as_that_pays(double soFarKw, double perKw, double peakKw)
    {
        var result = OneBus
            .Case(
                [
                    [100, 300, 100, 100],
                ],
                OneBus.Battery with
                {
                    WearPerMwh = 5,
                }
            )
            .Priced([50, 50, 50, 50], 60, 25)
            .WithPrices(prices => prices with { PeakPerKw = perKw, PeakSoFarKw = soFarKw })
            .Plan(Cost);
        Assert.Equal(peakKw, result.Networks[0].PlanKw.Max(), 0.01);
        Check.Near(
            [perKw * Math.Max(0, peakKw - soFarKw), 30 + (perKw * Math.Max(0, 300 - soFarKw))],
            [result.Money.Peak, result.Money.IdleCost],
            0.001 + (0.001 * perKw)
        );
    }

    // The battery would charge far more for the dear hour than a cable of 150 kVA leaves room for.
    [Fact]
    public void No_price_outranks_a_limit()
    {
        var inputs = OneBus
            .Case(
                [
                    [100, 100, 100],
                ],
                OneBus.Battery with
                {
                    RatedKva = 500,
                    CapacityKwh = 2000,
                },
                cableKva: 150
            )
            .Priced([10, 1e6, 10], 1, 1);
        var result = inputs.Plan(Cost);
        Assert.Equal((true, Verdicts.WithinLimits), (result.Converged, result.Verdict));
        Check.Near([150, 0, 150], result.Networks[0].PlanKw, 0.1);
    }

    [Theory]
    [InlineData(-30, null, 200)]
    [InlineData(-30, 20.0, 200)]
    [InlineData(-30, 40.0, 0)]
    [InlineData(0, null, 0)]
    [InlineData(30, null, 0)]
    public void Generation_is_curtailed_where_its_export_costs_more(double price, double? perMwh, double curtailedKwh)
    {
        var result = OneBus
            .Case([
                [-200],
            ])
            .With("mv", network =>
                network with
                {
                    Generators = [network.Generators[0] with { CurtailmentPerMwh = perMwh }],
                }
            )
            .Priced([price], 60, 25)
            .Plan(Cost);
        Check.Near(
            [curtailedKwh, curtailedKwh * (perMwh ?? 0) / 1000, -0.2 * price],
            [result.Networks[0].CurtailedKwh.Value, result.Money.Curtailment, result.Money.IdleCost],
            0.001
        );
    }

    [Theory]
    [InlineData(DispatchMethods.Centralized)]
    [InlineData(DispatchMethods.Uncoordinated)]
    [InlineData(DispatchMethods.Admm)]
    public void A_negative_price_buys_no_heat(string method)
    {
        var inputs = Cases
            .Synthetic(scenarios: 1, steps: 6, stepMinutes: 240)
            .Priced([-200, -200, -200, -200, -200, -200], 60, 25);
        foreach (var id in inputs.Networks.Keys)
        {
            inputs = inputs.With(id, network =>
                network with
                {
                    Batteries = [network.Batteries[0] with { WearPerMwh = 0 }],
                }
            );
        }

        var result = inputs.Plan(Cases.Request(method).ForCost());
        var schedules = result.Networks.Select(network => network.Scenarios[0].Batteries["bess"]);
        Assert.True(result.Converged);
        Assert.All(schedules.SelectMany(one => one.ActiveKw.Concat(one.ReactiveKvar)), power =>
            Assert.InRange(power, -1, 1)
        );
        Assert.Equal(result.Money.IdleCost, result.Money.ExpectedCost, 0.05);
    }

    // Where it is paid for, reactive power cancels the load's, which is 300 kvar.
    [Theory]
    [InlineData(100, 300)]
    [InlineData(-100, 0)]
    public void Reactive_power_lowers_losses_and_never_raises_them(double price, double kvar)
    {
        var inputs = OneBus
            .Case(
                [
                    [400],
                ],
                OneBus.Battery with
                {
                    RatedKva = 1000,
                }
            )
            .Weak(0.9, 1.1)
            .WithPowerFactor(0.8)
            .Priced([price], 60, 25);
        var result = inputs.Plan(Cost with { BatteryEffort = 0 });
        Assert.Equal(kvar, result.Networks[0].Scenarios[0].Batteries["bess"].ReactiveKvar[0], 5.0);
    }

    [Fact]
    public void The_model_of_the_losses_has_the_curvature_of_the_AC_power_flow()
    {
        var inputs = Cases.Synthetic(scenarios: 1, steps: 1);
        var area = new Area(inputs with { Top = "lv1" }, inputs.CheckScenarios("day"));
        area.Flow(default);
        area.Linearize(default);
        var (network, losses) = (area.Top, area.Top.Baseline.Losses[0]);
        foreach (var input in network.Inputs.Powers)
        {
            double LossAt(double power)
            {
                network.Schedule[input, Point.Present] = power;
                area.Flow(default);
                return network.Connection[Point.Present].Real + (input.Injection.Real * power);
            }

            var (above, below, idle) = (LossAt(0.001), LossAt(-0.001), LossAt(0));
            Assert.Equal((above - below) / 0.002, losses.SlopeOf(input), 1e-5);
            Assert.InRange(losses.CurvatureOf(input, input) / ((above + below - (2 * idle)) / 2e-6), 0.93, 1.07);
        }
    }

    [Fact]
    public void Prices_change_no_plan_under_tracking_and_give_its_bill()
    {
        var (plain, priced) = (Cases.Small().Plan(Cases.Request()), Cases.Small().Priced().Plan(Cases.Request()));
        Assert.Equal(Check.Json(plain.Networks), Check.Json(priced.Networks));
        Assert.Equal((null, null, "EUR"), (plain.Money, priced.Objective, priced.Money.Currency));
        CheckBill(priced);
        Assert.True(Cases.Small().Priced().Plan(Cost).Money.ExpectedCost < priced.Money.ExpectedCost);
    }

    [Fact]
    public void Cost_needs_the_top_networks_prices_and_others_are_named()
    {
        var prices = Cases.Small().Priced().Prices;
        var below = Cases.Small().WithSet("lv1", set => set with { Prices = prices });
        Check.Refused(
            ProblemCodes.InconsistentInputs,
            "objective: \"cost\" needs prices, and network \"mv\" has none",
            () => below.Plan(Cost)
        );
        Assert.StartsWith(
            "The prices of network \"lv1\" are not used",
            Assert.Single(below.Priced().Plan(Cost).Warnings)
        );
    }

    [Fact]
    public void A_single_pass_is_no_draft()
    {
        var result = OneBus
            .Case(
                [
                    [300, 300],
                ],
                OneBus.Battery
            )
            .Priced([20, 120], 60, 25)
            .Plan(Cost with { MaxPasses = 1 });
        Assert.True(result.Converged);
        Check.Near([380, 220], result.Networks[0].PlanKw, 1e-3);
    }

    /// <summary>Works the bill out from the result's own flows.</summary>
    internal static void CheckBill(DispatchResult result)
    {
        var (prices, top, hours) = (result.Prices, result.Networks[0], result.StepMinutes / 60.0);
        double BillOf(int scenario)
        {
            var kw = top.Scenarios[scenario].ConnectionKw;
            var atConnection = kw.Select(
                (flow, step) =>
                    (prices.EnergyPerMwh[step] * flow)
                    + (prices.ShortPerMwh[step] * Math.Max(flow - top.PlanKw[step], 0))
                    + (prices.LongPerMwh[step] * Math.Max(top.PlanKw[step] - flow, 0))
            );
            var wear =
                from network in result.Networks
                from battery in network.Batteries ?? []
                select (battery.WearPerMwh ?? 0)
                    * network.Scenarios[scenario].Batteries[battery.Id].ActiveKw.Sum(Math.Abs);
            return ((atConnection.Sum() + wear.Sum()) * hours / 1000)
                + ((prices.PeakPerKw ?? 0) * Math.Max(0, kw.Max() - (prices.PeakSoFarKw ?? 0)));
        }

        var money = result.Money;
        Assert.Equal(
            result.Probabilities.Select((share, scenario) => share * BillOf(scenario)).Sum(),
            money.ExpectedCost,
            1e-6
        );
        Assert.Equal(
            money.Energy + money.Imbalance + money.Wear + money.Curtailment + money.Peak,
            money.ExpectedCost,
            1e-9
        );
    }
}
