using System.Text.Json;
using Dispatch.Formats.Grids;
using Dispatch.Planning;
using Dispatch.Planning.Model;
using Dispatch.Solver;

namespace Dispatch.Tests.Planning;

public class OverloadTests
{
    private static readonly string[] Methods =
    [
        DispatchMethods.Uncoordinated,
        DispatchMethods.Centralized,
        DispatchMethods.Admm,
    ];

    [Theory]
    [InlineData("no-battery-solver-fails")]
    [InlineData("lv-without-battery-fails")]
    public void A_voltage_that_no_battery_can_lift_is_listed_by_every_method(string name)
    {
        var due = Needs.ReferenceJson($"grids/faults/{name}.expected.json");
        var dispatch = due.GetProperty("dispatch");
        var import = GridFile.Read(
            File.ReadAllBytes(Needs.Reference($"grids/faults/{name}.json")),
            new("mv", Split: dispatch.TryGetProperty("split", out _))
        );
        var inputs = new PlanningInputs(
            "mv",
            import.Networks.ToDictionary(
                network => network.Id,
                network => network with { Loads = [.. network.Loads.Select(load => load with { Profile = "d" })] }
            ),
            dispatch
                .GetProperty("scenarioSets")
                .EnumerateObject()
                .ToDictionary(
                    set => set.Name.Replace("ID", "mv"),
                    set => set.Value.Deserialize<ScenarioSet>(DispatchJson.Options)
                )
        );
        Assert.All(Methods, method =>
        {
            var result = inputs.Plan(Cases.Request(method));
            Assert.Equal(
                (Verdicts.LimitsViolated, true, ViolationKinds.VoltagePu),
                (result.Verdict, result.Converged, result.Violations[0].Kind)
            );
            if (due.TryGetProperty("result", out var figures))
            {
                Check.Near(figures.GetProperty("planKw").Deserialize<double[]>(), result.Networks[0].PlanKw, 0.01);
                Assert.Equal(figures.GetProperty("lowestVoltagePu").GetDouble(), result.Violations[0].Value, 1e-5);
            }
        });
    }

    [Fact]
    public void The_examples_with_a_feeder_of_5_A_get_the_same_overload_by_ADMM_as_centrally()
    {
        var inputs = Cases.Examples().WithAmpacity("mv", "feeder-1", 5);
        var (central, admm) = (inputs.Plan(Cases.Request()), inputs.Plan(Cases.Request(DispatchMethods.Admm)));
        Assert.Equal(
            (Verdicts.LimitsViolated, "feeder-1", null),
            (admm.Verdict, admm.Violations[0].Element, admm.Warnings)
        );
        Assert.Equal(central.Violations[0].Value, admm.Violations[0].Value, 0.02 * central.Violations[0].Value);
    }

    [Fact]
    public void Any_network_whose_idle_power_flow_solves_gets_a_verdict_from_every_method()
    {
        List<DispatchResult> results = [];
        Check.ForSeeds(60, seed =>
        {
            var inputs = OverloadedCases.Of(seed);
            results.AddRange(SolvesWhenIdle(inputs) ? Methods.Select(method => PlanAndVerify(inputs, method)) : []);
        });
        Assert.InRange(results.Count, 3 * 50, 3 * 60);
        Assert.Equal(
            [Verdicts.LimitsViolated, Verdicts.WithinLimits],
            results.Select(result => result.Verdict).Distinct().Order()
        );

        // The last checked schedules are a last resort, and no way to pass this test.
        string[] lastResorts =
        [
            Dispatch.Planning.Results.Ending.NoOptimum,
            Dispatch.Planning.Results.Ending.NoJointFlow,
        ];
        Assert.InRange(results.Count(result => result.Warnings?.Intersect(lastResorts).Any() == true), 0, 2);
    }

    // Under ADMM, each of these meets a program that no solver finishes, or schedules that make the voltage collapse.
    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    [InlineData(104)]
    [InlineData(126)]
    [InlineData(127)]
    [InlineData(168)]
    public void So_does_one_on_the_edge_of_collapse(int seed) =>
        Assert.Equal(Verdicts.LimitsViolated, PlanAndVerify(OverloadedCases.Of(seed), DispatchMethods.Admm).Verdict);

    [Theory]
    [MemberData(nameof(HandCalculationTests.Methods), MemberType = typeof(HandCalculationTests))]
    public void Without_any_optimum_the_idle_schedules_are_checked_and_marked(string method)
    {
        // The last cone is a converter's, and no power fits a negative rating.
        static void Spoil(IConeSolver solver, ConeProgram program) => program.B[^3] = -0.01;
        var request = Cases.Request(method);
        var result = Planner.Plan(
            OneBus.Case(
                [
                    [100],
                    [300],
                ],
                OneBus.Battery,
                cableKva: 250
            ),
            request,
            new(request) { Observe = Spoil },
            null,
            default
        );
        Assert.Equal((false, Verdicts.LimitsViolated), (result.Converged, result.Verdict));
        Check.Near([200, 120], [result.Networks[0].PlanKw[0], Assert.Single(result.Violations).Value], 0.01);
        Assert.Contains("No solver found an optimum", Assert.Single(result.Warnings));
    }

    private static bool SolvesWhenIdle(PlanningInputs inputs) =>
        Record.Exception(() => new Area(inputs, inputs.CheckScenarios("day")).Flow(default))
            is not DispatchException { Code: ProblemCodes.PowerFlowDiverged };

    // A power flow of the reported schedules must give the reported flows and verdict, however the dispatch ended.
    private static DispatchResult PlanAndVerify(PlanningInputs inputs, string method)
    {
        var result = inputs.Plan(Cases.Request(method));
        var points = result.Networks.ToDictionary(
            network => network.Network,
            network =>
            {
                var (scenario, schedule) = (inputs.ScenarioSets[network.Network].Scenarios[0], network.Scenarios[0]);
                return new OperatingPoint
                {
                    ConnectionVoltagePu = scenario.ConnectionVoltagePu?[0],
                    ActiveKw = new(
                        schedule.Batteries.ToDictionary(battery => battery.Key, battery => battery.Value.ActiveKw[0])
                    )
                    {
                        ["load"] = scenario.ActiveKw["load"][0],
                        ["solar"] = scenario.ActiveKw["solar"][0] - (schedule.CurtailedKw?["solar"][0] ?? 0),
                    },
                    ReactiveKvar = schedule.Batteries.ToDictionary(
                        battery => battery.Key,
                        battery => battery.Value.ReactiveKvar[0]
                    ),
                };
            }
        );
        var flows = new Dispatch.Grid.Snapshot("mv", inputs.Networks, new PowerFlowRequest { OperatingPoints = points })
            .Report()
            .Networks;
        Assert.All(flows, flow =>
            Assert.Equal(
                flow.ConnectionKw,
                result.Networks.Single(one => one.Network == flow.Network).Scenarios[0].ConnectionKw[0],
                0.05
            )
        );
        Assert.Equal(result.Violations.Length > 0, result.Verdict == Verdicts.LimitsViolated);
        Assert.All(result.Networks, network =>
            Assert.All(network.Batteries, battery =>
                Assert.All(network.Scenarios.SelectMany(scenario => scenario.Batteries[battery.Id].Soc), soc =>
                    Assert.InRange(
                        soc,
                        Math.Min(battery.MinSoc, battery.InitialSoc) - 1e-9,
                        Math.Max(battery.MaxSoc, battery.InitialSoc) + 1e-9
                    )
                )
            )
        );
        return result;
    }
}
