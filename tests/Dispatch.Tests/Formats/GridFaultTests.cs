using System.Text.Json;

namespace Dispatch.Tests.Formats;

/// <summary>The reference files that were once misread or refused, through the server.</summary>
public class GridFaultTests
{
    // Words that a file's warnings must have.
    private static readonly Dictionary<string, string> Warnings = new()
    {
        ["gen-at-slack-bus-lost"] = "keep their power: \"gen-2\"",
        ["harmless-setting-refused"] = "do not change the grid",
        ["matpower-extra-field"] = "left out: \"mpc.unit_kind\", \"mpc.",
        ["max-loading-ignored"] = "\"line-0\" (40 %)",
        ["on-load-tap-ignored"] = "half a tap step",
        ["single-phase-loads"] = "sum of their phases",
        ["slack-as-gen"] = "became a connection",
        ["storage-power-limit-ignored"] = "fixedStorage: \"bess\"",
        ["tap-dropped-silently"] = "for want of a valid tap_changer_type: tap_pos -4 of trafo[0]",
        ["two-infeeds"] = "became one connection",
        ["voltage-controlling-gen"] = "holds their voltage",
        ["zero-length-line"] = "became switches: \"line-3\"",
    };

    // pandapower's taps move in whole steps, and come to rest here.
    private static readonly string[] Regulated = ["on-load-tap-ignored", "tap-controller-refused"];
    private const double SteppedPosition = -3;

    [Theory]
    [InlineData("faults", 18, false)]
    [InlineData("faults", 18, true)]
    [InlineData("published", 6, false)]
    [InlineData("published", 6, true)]
    public async Task Every_file_gives_its_reference_power_flow(string folder, int count, bool split)
    {
        var names = Directory
            .GetFiles(Needs.Reference($"grids/{folder}"), "*.expected.json")
            .Select(path => Path.GetFileName(path).Replace(".expected.json", ""))
            .ToList();
        Assert.Equal(count, names.Count);
        await using var server = await LocalServer.StartAsync();
        await Assert.AllAsync(names.Index(), async file =>
        {
            var (id, name) = ($"grid{file.Index}", file.Item);
            var import = await ImportAsync(server, id, $"{folder}/{name}", split);
            Assert.Contains(Warnings.GetValueOrDefault(name, ""), string.Join('\n', import.Warnings));
            var points = import.Networks.ToDictionary(network => network.Network, network => network.OperatingPoint);
            if (Regulated.Contains(name))
            {
                var free = await server.Api.RunPowerFlowAsync(id, new() { OperatingPoints = points });
                Assert.Equal(1.03, free.Networks[0].Buses.Single(bus => bus.Id == "1").VoltagePu.Value, 1e-9);
                points[id] = points[id] with { TapPositions = new() { ["trafo-0"] = SteppedPosition } };
            }

            List<NetworkFlow> flows = [];
            foreach (var top in import.Networks.Where(network => network.Upstream is null))
            {
                var own = points.Where(point => point.Key.Split("-lv")[0] == top.Network).ToDictionary();
                flows.AddRange(
                    (await server.Api.RunPowerFlowAsync(top.Network, new() { OperatingPoints = own })).Networks
                );
            }

            Compare(name, Needs.ReferenceJson($"grids/{folder}/{name}.expected.json"), import, flows);
        });
    }

    [Theory]
    [InlineData("band-edge-of-one-dropped", ViolationKinds.VoltagePu, "30", 1)]
    [InlineData("max-loading-ignored", ViolationKinds.LoadingPercent, "line-0", 100)]
    [InlineData("scaling-lost-in-sharing", ViolationKinds.LoadingPercent, "line-0", 100)]
    [InlineData("slack-voltage-dropped", ViolationKinds.VoltagePu, "22", 1.1)]
    [InlineData("no-battery-solver-fails", ViolationKinds.VoltagePu, "5", 0.95)]
    [InlineData("lv-without-battery-fails", ViolationKinds.VoltagePu, "5", 0.95)]
    public async Task A_dispatch_finds_the_limit_that_the_file_breaks(
        string name,
        string kind,
        string element,
        double limit
    ) => Assert.All(await DispatchAsync(name), result =>
        {
            Assert.Equal(Verdicts.LimitsViolated, result.Verdict);
            Assert.Contains(
                (kind, element, limit),
                result.Violations.Select(one => (one.Kind, one.Element, one.Limit))
            );
        });

    [Fact]
    public async Task A_battery_keeps_to_the_power_limits_of_its_storage()
    {
        var result = Assert.Single(await DispatchAsync("storage-power-limit-ignored"));
        var powers = result.Networks[0].Scenarios.Select(scenario => scenario.Batteries["bess"].ActiveKw[0]);
        Check.Near([-250, 250], powers, 0.01);
    }

    [Fact]
    public async Task Below_a_regulated_busbar_every_limit_holds_and_the_battery_tracks()
    {
        var result = Assert.Single(await DispatchAsync("on-load-tap-ignored"));
        Assert.Equal(Verdicts.WithinLimits, result.Verdict);
        Assert.InRange(result.Networks[0].MaxAbsErrorKw, 0, 5);
    }

    private static async Task<NetworkImport> ImportAsync(LocalServer server, string id, string name, bool split)
    {
        var stem = Path.Combine(Needs.Reference("grids"), name);
        await using var file = File.OpenRead(File.Exists($"{stem}.m") ? $"{stem}.m" : $"{stem}.json");
        return await server.Api.ImportGridAsync(id, file, new() { Split = split });
    }

    private static void Compare(string name, JsonElement expected, NetworkImport import, List<NetworkFlow> flows)
    {
        var errors = expected
            .GetProperty("vm_pu")
            .EnumerateObject()
            .Select(bus =>
            {
                var place = import.Buses[bus.Name];
                var found = flows
                    .Single(flow => flow.Network == place.Network)
                    .Buses.Single(one => one.Id == place.Bus);
                return Math.Abs((bus.Value.Deserialize<double?>() ?? 0) - (found.VoltagePu ?? 0));
            });
        var tops = flows.Where(flow => import.Networks.Single(one => one.Network == flow.Network).Upstream is null);
        var slack = expected.GetProperty("slack");
        var (pu, kva) = (
            errors.Max(),
            double.Hypot(
                slack.GetProperty("p_kw").GetDouble() - tops.Sum(flow => flow.ConnectionKw),
                slack.GetProperty("q_kvar").GetDouble() - tops.Sum(flow => flow.ConnectionKvar)
            )
        );
        TestContext.Current.TestOutputHelper.WriteLine($"{name}: {pu:G2} pu, {kva:G2} kVA");
        Assert.InRange(pu, 0, 1e-7);
        Assert.InRange(kva, 0, 1e-3);
    }

    // Follows the recipe beside the file, for each of its methods.
    private static async Task<List<DispatchResult>> DispatchAsync(string name)
    {
        var recipe = Needs.ReferenceJson($"grids/faults/{name}.expected.json").GetProperty("dispatch");
        await using var server = await LocalServer.StartAsync();
        var import = await ImportAsync(server, "mv", $"faults/{name}", recipe.TryGetProperty("split", out _));
        foreach (var network in import.Networks.Select(network => network.Network))
        {
            if (recipe.TryGetProperty("allLoadsFollow", out var profile))
            {
                await server.Api.AssignProfileAsync(network, new() { Profile = profile.GetString() });
            }

            var set = recipe.GetProperty("scenarioSets").GetProperty(network.Replace("mv", "ID"));
            await server.Api.PutScenarioSetAsync(network, "day", set.Deserialize<ScenarioSet>(DispatchJson.Options));
        }

        List<DispatchResult> results = [];
        var methods = recipe.TryGetProperty("methods", out var named) ? named.Deserialize<string[]>() : null;
        foreach (var method in methods ?? [DispatchMethods.Centralized])
        {
            results.Add((await server.Client.DispatchAsync(Cases.Request(method))).Result);
        }

        return results;
    }
}
