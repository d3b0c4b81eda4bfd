using Dispatch.Planning;
using Dispatch.Planning.Backtesting;
using Dispatch.Planning.Model;
using Dispatch.Planning.Tracking;

namespace Dispatch.Tests.Planning;

public class TrackingTests
{
    private static readonly PlanningInputs Flat = OneBus.Case(
        [
            [100, 100],
        ],
        OneBus.Battery
    );
    private static readonly Measurements HalfFull = new() { Soc = new() { ["bess"] = 0.5 } };

    // The load is a fifth above its forecast, and the batteries hold too little to make up for that until it has faded.
    [Fact]
    public void Joined_steps_ration_a_nearly_empty_battery_much_as_single_ones_do()
    {
        var (inputs, request) = (Cases.Synthetic(feeders: 0, scenarios: 3), Cases.Request());
        var (day, battery) = (
            new DispatchedDay(inputs, request, inputs.Plan(request)),
            inputs.Networks["mv"].Batteries[0]
        );
        var measured = new Measurements
        {
            ActiveKw = inputs
                .ScenarioSets["mv"]
                .Scenarios[0]
                .ActiveKw.ToDictionary(profile => profile.Key, profile => 1.2 * profile.Value[8]),
            Soc = new() { ["bess"] = battery.MinSoc + 0.1 },
        };
        var reading = new SetpointRequest
        {
            Time = day.Day.StartOf(8),
            Networks = new() { ["mv"] = measured },
        };

        var joined = new Tracker(day).Decide(reading, default, default).Networks[0];
        var outlook = new Outlook(day, reading, new(day, [], reading.Time), isPlain: true);
        var present = outlook.Present(default);
        Assert.InRange(outlook.BlocksOf(present, null, _ => false, default).Count, 2, 10);
        new PredictiveControl(day, null).Apply(present, outlook, Blocks.OfOneStepEach(day.Day.Steps - 8), default);

        var singleKw = 1000 * present.Top.Connection[Point.Present].Real;
        Assert.InRange(singleKw - joined.PlanKw, 10, 1000);
        Assert.Equal(singleKw, joined.ExpectedConnectionKw, 0.1 * (singleKw - joined.PlanKw));
    }

    [Theory]
    [InlineData(Objectives.Tracking, 47)]
    [InlineData(Objectives.Imbalance, 44)]
    public async Task On_unseen_days_the_closed_loop_leaves_little_of_the_idle_error(string objective, int firstDay)
    {
        var (paper, ensemble) = (await Needs.ReferenceCaseAsync("paper"), await Needs.ReferenceCaseAsync("ensemble"));
        var request = Cases.Request() with { Objective = objective };
        var plan = paper.Plan(request);
        var days = Enumerable
            .Range(firstDay, 50 - firstDay)
            .Select(day =>
                Replay.Run(
                    new(paper, request, plan),
                    paper with
                    {
                        ScenarioSets = ensemble.ScenarioSets.ToDictionary(
                            set => set.Key,
                            set => set.Value with { Scenarios = [set.Value.Scenarios[day] with { Probability = null }] }
                        ),
                    },
                    new(),
                    default
                )
            )
            .ToList();
        double Error(NetworkResult day) =>
            day.Scenarios[0]
                .ConnectionKw.Zip(plan.Networks[0].PlanKw, (real, planned) => Math.Abs(real - planned))
                .Average();
        Assert.InRange(
            days.Sum(day => Error(day.Controlled[0].Result)) / days.Sum(day => Error(day.Idle[0].Result)),
            0,
            0.15
        );
        Assert.All(
            days.SelectMany(day => day.Controlled)
                .SelectMany(network => network.Result.Scenarios[0].Batteries["bess"].Soc),
            soc => Assert.InRange(soc, 0.1, 0.9)
        );
        Assert.All(days, day => Assert.Equal(0, day.FallbackSteps));
    }

    [Fact]
    public void The_battery_makes_up_what_is_measured()
    {
        var setpoints = Decide(
            HalfFull with
            {
                ActiveKw = new() { ["load"] = 130, ["solar"] = 0 },
            }
        );
        Check.Near(
            [100, 100.03, 29.97],
            [
                setpoints.Networks[0].PlanKw,
                setpoints.Networks[0].ExpectedConnectionKw,
                setpoints.Networks[0].Batteries["bess"].ActiveKw,
            ],
            0.01
        );
        Assert.Empty(setpoints.Warnings);
    }

    // 10 kWh above the band last for the half hour that is left at 20 kW.
    [Fact]
    public void It_gives_only_the_energy_that_is_left_for_the_rest_of_the_step() =>
        Assert.Equal(
            20,
            Decide(
                new()
                {
                    ActiveKw = new() { ["load"] = 160 },
                    Soc = new() { ["bess"] = 0.15 },
                },
                minutes: 90
            )
                .Networks[0]
                .Batteries["bess"]
                .ActiveKw,
            0.01
        );

    [Fact]
    public void A_connection_meter_stands_in_for_the_profiles()
    {
        var setpoints = Decide(
            HalfFull with
            {
                ConnectionKw = 120,
                Batteries = new() { ["bess"] = new() { ActiveKw = 10 } },
            }
        );
        Assert.Equal(29.97, setpoints.Networks[0].Batteries["bess"].ActiveKw, 0.01);
        Assert.Contains("no measurement of \"load\"", Assert.Single(setpoints.Warnings));
    }

    [Fact]
    public void An_unavailable_battery_gets_zero_and_needs_no_state_of_charge()
    {
        var network = Decide(
            new()
            {
                ActiveKw = new() { ["load"] = 130 },
                Unavailable = ["bess"],
            }
        ).Networks[0];
        Check.Near([0, 130], [network.Batteries["bess"].ActiveKw, network.ExpectedConnectionKw], 0.01);
    }

    [Theory]
    [InlineData(PowerFactorForms.Exact)]
    [InlineData(PowerFactorForms.Relaxed)]
    public void An_exporting_network_keeps_its_plan_under_either_power_factor_form(string form)
    {
        var inputs = OneBus
            .Case(
                [
                    [-100],
                ],
                OneBus.Battery
            )
            .With("mv", network => network with { Connection = network.Connection with { MinPowerFactor = 0.9 } });
        var request = Cases.Request() with { PowerFactor = form };
        var network = new Tracker(inputs, request, inputs.Plan(request))
            .Decide(
                new()
                {
                    Time = OneBus.Start,
                    Networks = new() { ["mv"] = HalfFull },
                },
                default,
                default
            )
            .Networks[0];
        Assert.Equal(network.PlanKw, network.ExpectedConnectionKw, 0.1);
    }

    // The plan charges 20 kW in each hour, and the battery is 40 kWh behind when the last begins.
    [Theory]
    [InlineData(0.001, 120)]
    [InlineData(0.25, 120)]
    [InlineData(0.001, 170)]
    public void The_plan_comes_before_the_final_state_of_charge(double effort, int minutes)
    {
        var inputs = OneBus.Case(
            [
                [50, 50, 50],
            ],
            OneBus.Battery with
            {
                FinalSoc = 0.8,
                Effort = effort,
            }
        );
        var network = Decide(HalfFull, minutes, inputs: inputs).Networks[0];
        Check.Near(
            [70, 70, -20],
            [network.PlanKw, network.ExpectedConnectionKw, network.Batteries["bess"].ActiveKw],
            0.01
        );
    }

    [Fact]
    public void On_a_day_as_forecast_the_plan_leads_the_right_battery_to_its_final_state_of_charge()
    {
        var inputs = OneBus
            .Case([
                [50, 50, 50],
            ])
            .With("mv", network =>
                network with
                {
                    Batteries = [OneBus.Battery with { FinalSoc = 0.8 }, OneBus.Battery with { Id = "spare" }],
                }
            );
        var batteries = Decide(
            new()
            {
                Soc = new() { ["bess"] = 0.5, ["spare"] = 0.5 },
            },
            inputs: inputs
        )
            .Networks[0]
            .Batteries;
        Check.Near([-20, 0], [batteries["bess"].ActiveKw, batteries["spare"].ActiveKw], 0.05);
    }

    // It gives up 1 % of the battery's rating of 100 kVA.
    [Theory]
    [InlineData(0.02, -1)]
    [InlineData(0.98, 1)]
    public void The_plan_comes_before_the_return_to_the_band(double soc, double dischargeKw) =>
        Assert.Equal(
            dischargeKw,
            Decide(new() { Soc = new() { ["bess"] = soc } }).Networks[0].Batteries["bess"].ActiveKw,
            0.01
        );

    // Curtailing c MW saves r c² less in losses than the linear model says.
    [Fact]
    public void What_the_model_missed_is_corrected_by_the_battery_rather_than_by_curtailment()
    {
        var inputs = OneBus
            .Case(
                [
                    [-100],
                ],
                OneBus.Battery
            )
            .Weak(0.9, 1.1)
            .WithCurtailmentCost(0);
        var network = Decide(HalfFull with { ActiveKw = new() { ["solar"] = 500 } }, inputs: inputs).Networks[0];
        var missedKw = 0.01 * Math.Pow(0.5 + (network.PlanKw / 1000), 2) * 1000;
        Check.Near([network.PlanKw, missedKw], [network.ExpectedConnectionKw, network.Batteries["bess"].ActiveKw], 0.1);
    }

    [Fact]
    public void Nor_does_a_battery_return_to_its_band_at_the_cost_of_a_plan_below()
    {
        var (inputs, below) = (
            OneBus.Case(
                [
                    [100, 100],
                ],
                OneBus.Battery
            ),
            OneBus.Case(
                [
                    [50, 50],
                ],
                OneBus.Battery
            )
        );
        inputs = inputs.With("mv", network => network with { Downstream = [new() { Bus = "site", Network = "lv" }] });
        (inputs.Networks["lv"], inputs.ScenarioSets["lv"]) = (
            below.Networks["mv"] with
            {
                Id = "lv",
            },
            below.ScenarioSets["mv"]
        );
        var request = new SetpointRequest
        {
            Time = OneBus.Start,
            Networks = new()
            {
                ["mv"] = new() { Soc = new() { ["bess"] = 0.02 } },
                ["lv"] = HalfFull,
            },
        };
        var networks = new Tracker(inputs, Cases.Request(), inputs.Plan(Cases.Request()))
            .Decide(request, default, default)
            .Networks;
        Assert.All(networks, network => Assert.Equal(network.PlanKw, network.ExpectedConnectionKw, 1.0));
        Assert.InRange(networks[0].Batteries["bess"].ActiveKw, -2, -0.5);
    }

    [Fact]
    public void Without_time_to_solve_the_answer_is_safe_and_marked()
    {
        var setpoints = Decide(HalfFull with { ActiveKw = new() { ["load"] = 130 } }, isLate: true);
        Assert.Equal(
            (true, 0.0, Verdicts.WithinLimits),
            (setpoints.Fallback, setpoints.Networks[0].Batteries["bess"].ActiveKw, setpoints.Verdict)
        );
    }

    [Fact]
    public void Faulty_measurements_are_named()
    {
        Check.Refused(ProblemCodes.InvalidRequest, "time: is outside the plan", () => Decide(HalfFull, minutes: 120));
        Check.Refused(ProblemCodes.InvalidRequest, "networks.mv.soc.bess: is missing", () => Decide(new()));
        Check.Refused(ProblemCodes.InvalidRequest, "networks.mv.soc.bess: must be from 0 to 1", () =>
            Decide(new() { Soc = new() { ["bess"] = 50 } })
        );
        Check.Refused(ProblemCodes.InvalidRequest, "no profile \"laod\"", () =>
            Decide(HalfFull with { ActiveKw = new() { ["laod"] = 1 } })
        );
    }

    private static Setpoints Decide(
        Measurements measured,
        int minutes = 0,
        bool isLate = false,
        PlanningInputs? inputs = null
    ) =>
        new Tracker(inputs ??= Flat, Cases.Request(), inputs.Plan(Cases.Request())).Decide(
            new()
            {
                Time = OneBus.Start.AddMinutes(minutes),
                Networks = new() { ["mv"] = measured },
            },
            new(isLate),
            default
        );
}
