using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Planning.Tracking;

namespace Dispatch.Tests.Planning;

/// <summary>Each setting that a grid file can bring decides one case that is solved by hand.</summary>
public class NetworkSettingTests
{
    private static readonly Measurements HalfFull = new() { Soc = new() { ["bess"] = 0.5 } };

    [Fact]
    public void The_connections_voltage_holds_where_none_is_given()
    {
        var inputs = OneBus
            .Case(
                [
                    [0],
                ],
                OneBus.Battery
            )
            .With("mv", network =>
                network with
                {
                    Connection = network.Connection with { VoltagePu = 1.06 },
                    Buses = [network.Buses[0], network.Buses[1] with { MaxVoltagePu = 1.05 }],
                }
            );
        Assert.Equal(1.06, Flow(inputs.Networks["mv"]).Buses[0].VoltagePu.Value);
        Assert.Equal(1.06, Assert.Single(inputs.Plan(Cases.Request()).Violations).Value, 1e-6);
        Assert.Equal(1.06, Assert.Single(Decide(inputs, HalfFull).Violations).Value, 1e-6);
        Assert.Empty(Decide(inputs, HalfFull with { ConnectionVoltagePu = 1.04 }).Violations);
        inputs.ScenarioSets["mv"].Scenarios[0] = inputs.ScenarioSets["mv"].Scenarios[0] with
        {
            ConnectionVoltagePu = [1],
        };
        Assert.Empty(inputs.Plan(Cases.Request()).Violations);
    }

    // Unlimited, the battery would make up 50 kW each way.
    [Theory]
    [InlineData(DispatchMethods.Centralized, 10)]
    [InlineData(DispatchMethods.Centralized, 0)]
    [InlineData(DispatchMethods.Admm, 10)]
    public void A_battery_keeps_its_power_limits(string method, double chargeKw)
    {
        var inputs = OneBus.Case(
            [
                [100],
                [200],
            ],
            OneBus.Battery with
            {
                MaxChargeKw = chargeKw,
                MaxDischargeKw = 30,
            }
        );
        var flows = inputs.Plan(Cases.Request(method)).Networks[0].Scenarios;
        Check.Near([-chargeKw, 30], flows.Select(flow => flow.Batteries["bess"].ActiveKw[0]), 0.01);
        double Ordered(double kw) =>
            Decide(inputs, HalfFull with { ActiveKw = new() { ["load"] = kw } }).Networks[0].Batteries["bess"].ActiveKw;
        Assert.InRange(Ordered(220), 29.99, 30);
        Assert.InRange(Ordered(80), -chargeKw, -chargeKw + 0.01);
    }

    [Theory]
    [InlineData(1, 0.25, 400)]
    [InlineData(1, 0, 500)]
    [InlineData(0, 0, 250)]
    public void A_profile_is_shared_by_scaled_ratings(double atSite, double atStation, double siteKw)
    {
        var inputs = OneBus
            .Case(
                [
                    [500],
                ],
                cableKva: 1000
            )
            .With("mv", network =>
                network with
                {
                    Loads =
                    [
                        network.Loads[0] with
                        {
                            Scaling = atSite,
                        },
                        network.Loads[0] with
                        {
                            Id = "other",
                            Bus = "station",
                            Profile = "load",
                            Scaling = atStation,
                        },
                    ],
                }
            );
        Assert.Equal(siteKw / 10, inputs.Plan(Cases.Request()).Networks[0].MaxLoadingPercent[0], 0.001);
    }

    [Fact]
    public void A_fixed_load_needs_no_series_and_no_reading()
    {
        var store = new Load
        {
            Id = "store",
            Bus = "site",
            RatedKw = 70,
            RatedKvar = 20,
            Fixed = true,
        };
        var inputs = OneBus
            .Case(
                [
                    [100],
                ],
                OneBus.Battery
            )
            .With("mv", network => network with { Loads = [.. network.Loads, store] });
        var plan = inputs.Plan(Cases.Request()).Networks[0];
        Check.Near([170, 20], [plan.PlanKw[0], plan.PlanKvar[0]], 0.01);
        var setpoints = Decide(
            inputs,
            HalfFull with
            {
                ActiveKw = new() { ["load"] = 100, ["solar"] = 0 },
            }
        );
        Assert.Empty(setpoints.Warnings);
        Assert.Equal(0, setpoints.Networks[0].Batteries["bess"].ActiveKw, 0.01);
    }

    [Theory]
    [InlineData(1.04, false)]
    [InlineData(1.06, true)]
    public void A_band_at_the_connection_gives_a_warning_when_it_is_left(double voltagePu, bool isLeft)
    {
        var result = OneBus
            .Case([
                [400],
            ])
            .With("mv", network =>
                network with
                {
                    Connection = network.Connection with { VoltagePu = voltagePu },
                    Buses = [network.Buses[0] with { MaxVoltagePu = 1.05 }, network.Buses[1]],
                }
            )
            .Plan(Cases.Request());
        Assert.Equal(Verdicts.WithinLimits, result.Verdict);
        Assert.Equal(isLeft, result.Warnings?.Single().Contains("leaves the band of bus \"station\"") == true);
    }

    // 10 A at 20 kV are 346.4 kVA.
    [Fact]
    public void A_switchs_limit_is_kept_and_reported()
    {
        var breaker = new BusSwitch
        {
            Id = "breaker",
            From = "station",
            To = "site",
            AmpacityA = 10,
        };
        BusSwitch[] switches = [breaker, breaker with { Id = "spare", AmpacityA = 1, Closed = false }];
        PlanningInputs Coupled(Battery? battery) =>
            OneBus
                .Case(
                    [
                        [400],
                    ],
                    battery
                )
                .With("mv", network => network with { Lines = null, Switches = switches });
        var violation = Assert.Single(Coupled(null).Plan(Cases.Request()).Violations);
        Assert.Equal("breaker", violation.Element);
        Assert.Equal(100 * 400 / (200 * Math.Sqrt(3)), violation.Value, 1e-4);
        Assert.Equal(200 * Math.Sqrt(3), Coupled(OneBus.Battery).Plan(Cases.Request()).Networks[0].PlanKw[0], 0.1);
        Assert.Equal(1, Flow(Coupled(null).Networks["mv"]).Buses[1].VoltagePu.Value, 1e-9);
    }

    // Two resistances of 0.01 side by side: v = (1 + sqrt(1 - 4 P 0.005)) / 2, and the import is P / v.
    [Fact]
    public void Two_infeeds_share_the_load_and_are_planned_as_their_sum()
    {
        var inputs = OneBus
            .Case([
                [1000],
            ])
            .Weak(0.9, 1.1)
            .With("mv", network =>
                network with
                {
                    Connection = network.Connection with { OtherBuses = ["second"] },
                    Buses = [.. network.Buses, network.Buses[0] with { Id = "second" }],
                    Lines = [network.Lines[0], network.Lines[0] with { Id = "twin", From = "second" }],
                }
            );
        var (plan, voltage) = (inputs.Plan(Cases.Request()).Networks[0], (1 + Math.Sqrt(0.98)) / 2);
        Check.Near([voltage, 1000 / voltage], [plan.MinVoltagePu[0], plan.PlanKw[0]], 1e-5);
    }

    private static NetworkFlow Flow(Network network) =>
        new Snapshot("mv", new Dictionary<string, Network> { ["mv"] = network }, new()).Report().Networks[0];

    private static Setpoints Decide(PlanningInputs inputs, Measurements measured) =>
        new Tracker(inputs, Cases.Request(), inputs.Plan(Cases.Request())).Decide(
            new()
            {
                Time = OneBus.Start,
                Networks = new() { ["mv"] = measured },
            },
            default,
            default
        );
}
