using System.Text.Json;

namespace Dispatch.Tests.Server;

public class ReferenceCaseTests
{
    [Theory]
    [InlineData("paper", Solvers.Clarabel, 30)]
    [InlineData("paper", Solvers.Auto, 30)]
    [InlineData("power-factor", Solvers.Auto, 120)]
    [InlineData("stressed", Solvers.Auto, 80)]
    [InlineData("ensemble", Solvers.Auto, 0)]
    [InlineData("district", Solvers.Auto, 30)]
    public async Task Posted_over_HTTP_it_matches_the_reference(string name, string solver, int admmIterations)
    {
        var (inputs, reference) = (
            await Needs.ReferenceCaseAsync(name),
            Needs.ReferenceJson($"cases/{name}/expected.json")
        );
        await using var server = await LocalServer.StartAsync();
        await server.Client.StoreAsync(inputs);
        var runs = reference
            .EnumerateObject()
            .Select(method => (Method: method.Name, Expected: method.Value))
            .Append((DispatchMethods.Admm, reference.GetProperty(DispatchMethods.Centralized)));
        foreach (var (method, expected) in runs.Where(run => run.Item1 != DispatchMethods.Admm || admmIterations > 0))
        {
            var result = (await server.Client.DispatchAsync(Cases.Request(method) with { Solver = solver })).Result;
            Assert.Equal(
                (true, Verdicts.WithinLimits, solver == Solvers.Auto ? Solvers.Structured : solver),
                (result.Converged, result.Verdict, result.Solver)
            );
            Assert.InRange(result.AcGapKva, 0, 0.1);
            Assert.InRange(result.Admm?.Iterations ?? 0, 0, admmIterations);
            Assert.True(
                method == DispatchMethods.Uncoordinated
                    || Math.Abs((result.CostKw2 / expected.GetProperty("costKw2").GetDouble()) - 1) <= 0.005
            );
            Assert.Equal(inputs.Networks.Count, result.Networks.Length);
            Assert.All(result.Networks, network =>
            {
                var figures = expected.GetProperty("networks").GetProperty(network.Network);
                Check.Near(figures.GetProperty("planKw").Deserialize<double[]>(), network.PlanKw, 0.5);
                Assert.Equal(figures.GetProperty("maxAbsErrorKw").GetDouble(), network.MaxAbsErrorKw, 0.5);
                Assert.InRange(network.MaxLoadingPercent.Max(), 0, 100.2);
                Assert.All(network.Buses, bus => Assert.InRange(bus.MinVoltagePu, 0.998 * (bus.LowerLimitPu ?? 0), 2));
            });
        }
    }

    [Theory]
    [InlineData("priced")]
    [InlineData("priced-peak")]
    [InlineData("priced-limit")]
    public async Task With_prices_it_matches_the_reference_bill(string name)
    {
        var reference = Needs.ReferenceJson($"cases/{name}/expected.json");
        await using var server = await LocalServer.StartAsync();
        await server.Client.StoreAsync(await Needs.ReferenceCaseAsync(name));
        foreach (var method in (string[])[DispatchMethods.Centralized, DispatchMethods.Admm])
        {
            var result = (await server.Client.DispatchAsync(Cases.Request(method).ForCost())).Result;
            Assert.Equal((true, Verdicts.WithinLimits), (result.Converged, result.Verdict));
            Assert.InRange(result.AcGapKva, 0, 0.1);
            Assert.InRange(result.Admm?.Iterations ?? 0, 0, 100);
            Assert.Equal(1, result.Money.ExpectedCost / reference.GetProperty("expectedCost").GetDouble(), 0.0025);
            Assert.Equal(1, result.Money.IdleCost / reference.GetProperty("idleCost").GetDouble(), 0.0025);
            Planning.PriceTests.CheckBill(result);
        }
    }

    [Fact]
    public async Task A_result_holds_in_a_power_flow_of_its_own_schedules()
    {
        var inputs = Cases.Small();
        await using var server = await LocalServer.StartAsync();
        await server.Client.StoreAsync(inputs);
        var result = (await server.Client.DispatchAsync(Cases.Request(DispatchMethods.Admm))).Result;
        var points = result.Networks.ToDictionary(
            planned => planned.Network,
            planned =>
            {
                var (network, scenario, schedule) = (
                    inputs.Networks[planned.Network],
                    inputs.ScenarioSets[planned.Network].Scenarios[2],
                    planned.Scenarios[2].Batteries["bess"]
                );
                ProfiledElement[] elements = [.. network.Loads, .. network.Generators];
                var powers = elements.ToDictionary(
                    element => element.Id,
                    element =>
                        scenario.ActiveKw[element.Profile][6]
                        * element.RatedKw
                        / elements.Where(other => other.Profile == element.Profile).Sum(other => other.RatedKw)
                );
                return new OperatingPoint
                {
                    ConnectionVoltagePu = scenario.ConnectionVoltagePu?[6],
                    ActiveKw = new(powers) { ["bess"] = schedule.ActiveKw[6] },
                    ReactiveKvar = new() { ["bess"] = schedule.ReactiveKvar[6] },
                };
            }
        );
        var flows = await server.Api.RunPowerFlowAsync("mv", new() { OperatingPoints = points });
        Check.Near(
            flows.Networks.Select(flow => flow.ConnectionKw),
            result.Networks.Select(network => network.Scenarios[2].ConnectionKw[6]),
            1e-3
        );
    }

    [Theory]
    [InlineData("mv_oberrhein", "grid-1", DispatchMethods.Centralized, "2019-06-12", 96)]
    [InlineData("cigre_lv", "grid", DispatchMethods.Admm, "2019-10-27", 100)]
    public async Task A_real_grid_and_a_real_series_lead_to_a_plan(
        string grid,
        string top,
        string method,
        string date,
        int steps
    )
    {
        await using var server = await LocalServer.StartAsync();
        using var file = File.OpenRead(Needs.Reference($"grids/pandapower/{grid}.json"));
        var import = await server.Api.ImportNetworkAsync("grid", file, split: true, timeZone: "Europe/Zurich");
        foreach (
            var id in import
                .Networks.Where(network => network.Network == top || network.Upstream == top)
                .Select(network => network.Network)
        )
        {
            if (await server.Api.GetNetworkAsync(id) is { Loads: { } loads } network)
            {
                await server.Api.SetBatteryAsync(
                    id,
                    Planning.OneBus.Battery with
                    {
                        Bus = loads[0].Bus,
                        RatedKva = 50,
                    }
                );
                await server.Api.AssignProfileAsync(id, new() { Profile = "load_kw" });
                await (
                    network.Generators is null
                        ? Task.CompletedTask
                        : server.Api.AssignProfileAsync(id, new() { Profile = "pv_kw", Generators = ["*"] })
                );
                using var history = File.OpenRead(Needs.Reference("history/clean/ch-aew-site-b-15min.csv"));
                await server.Api.ImportHistoryAsync(id, history);
            }
        }

        await server.Api.GenerateScenarioSetAsync(top, "day", new() { Date = DateOnly.Parse(date, null) });
        var result = (await server.Client.DispatchAsync(Cases.Request(method) with { Network = top })).Result;
        Assert.Equal((true, steps), (result.Converged, result.Networks[0].PlanKw.Length));
        Assert.InRange(result.AcGapKva, 0, 0.1);
    }
}
