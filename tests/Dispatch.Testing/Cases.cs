using System.Text.Json;
using Dispatch.Client;
using Dispatch.Contracts;
using Dispatch.Planning;
using Dispatch.Server.Synthetic;

namespace Dispatch.Testing;

/// <summary>Inputs for dispatches. The top network is "mv", and the scenario set "day".</summary>
public static class Cases
{
    public static DispatchRequest Request(string method = DispatchMethods.Centralized) =>
        new()
        {
            Network = "mv",
            ScenarioSet = "day",
            Method = method,
        };

    /// <summary>
    /// The paper's grids, with synthetic working days as scenarios. More than 96 steps run on into the next days.
    /// </summary>
    public static PlanningInputs Synthetic(int feeders = 2, int scenarios = 7, int steps = 96, int stepMinutes = 15)
    {
        var networks = PaperGrids.Create(feeders);
        var sets = networks
            .Index()
            .ToDictionary(
                network => network.Item.Key,
                network => SyntheticSet(network.Item.Value, network.Index, scenarios, steps, stepMinutes)
            );
        return new("mv", networks, sets);
    }

    /// <summary>A case that plans in a moment.</summary>
    public static PlanningInputs Small() => Synthetic(scenarios: 3, steps: 12, stepMinutes: 120);

    /// <summary>The networks and scenarios of the examples folder.</summary>
    public static PlanningInputs Examples() => Load(Path.Combine(Shell.Repository, "examples"));

    /// <summary>A folder of request bodies: ID.network.json and ID.scenarios.json.</summary>
    public static PlanningInputs Load(string folder)
    {
        Dictionary<string, T> Read<T>(string kind) =>
            Directory
                .GetFiles(folder, $"*.{kind}.json")
                .ToDictionary(
                    file => Path.GetFileName(file).Split('.')[0],
                    file => JsonSerializer.Deserialize<T>(File.ReadAllBytes(file), DispatchJson.Options)!
                );
        return new(
            "mv",
            Read<Network>("network")
                .ToDictionary(network => network.Key, network => network.Value with { Id = network.Key }),
            Read<ScenarioSet>("scenarios")
        );
    }

    public static PlanningInputs With(this PlanningInputs inputs, string id, Func<Network, Network> change) =>
        inputs with
        {
            Networks = new(inputs.Networks) { [id] = change(inputs.Networks[id]) },
        };

    public static PlanningInputs WithAmpacity(this PlanningInputs inputs, string id, string line, double amperes) =>
        inputs.With(id, network =>
            network with
            {
                Lines = [.. network.Lines!.Select(one => one.Id == line ? one with { AmpacityA = amperes } : one)],
            }
        );

    public static DispatchResult Plan(this PlanningInputs inputs, DispatchRequest request) =>
        Planner.Plan(inputs, request, new(request), null, CancellationToken.None);

    /// <param name="only">The networks to store; all if none are named.</param>
    public static async Task StoreAsync(this DispatchClient client, PlanningInputs inputs, params string[] only)
    {
        foreach (var (id, network) in inputs.Networks.Where(network => only.Length == 0 || only.Contains(network.Key)))
        {
            await client.Api.PutNetworkAsync(id, network);
            await (
                inputs.ScenarioSets.TryGetValue(id, out var set)
                    ? client.Api.PutScenarioSetAsync(id, "day", set)
                    : Task.CompletedTask
            );
        }
    }

    /// <summary>A random tree of 20 kV cables with a load at every bus, 3 MW in all, and some loops if asked.</summary>
    public static Network RandomGrid(int buses, int seed, int loops = 0)
    {
        var random = new Random(seed);
        Line Cable(int from, int to, string id) =>
            new()
            {
                Id = id,
                From = $"b{from}",
                To = $"b{to}",
                LengthKm = 0.2 + random.NextDouble(),
                ResistanceOhmPerKm = 0.1 + (0.4 * random.NextDouble()),
                ReactanceOhmPerKm = 0.1 + (0.3 * random.NextDouble()),
                CapacitanceNfPerKm = 2000.0 / buses,
                AmpacityA = 400,
            };
        return new()
        {
            Id = "mv",
            Connection = new() { Bus = "b0" },
            Buses = [.. Enumerable.Range(0, buses).Select(bus => new Bus { Id = $"b{bus}", NominalKv = 20 })],
            Lines =
            [
                .. Enumerable.Range(1, buses - 1).Select(bus => Cable(random.Next(bus / 2, bus), bus, $"line{bus}")),
                .. Enumerable
                    .Range(0, loops)
                    .Select(loop => Cable(random.Next(buses / 2), random.Next(buses / 2, buses), $"tie{loop}")),
            ],
            Loads =
            [
                .. Enumerable
                    .Range(0, buses)
                    .Select(bus => new Load
                    {
                        Id = $"load{bus}",
                        Bus = $"b{bus}",
                        RatedKw = 6000 * random.NextDouble() / buses,
                        PowerFactor = 0.95,
                        Profile = "homes",
                    }),
            ],
        };
    }

    /// <param name="position">The network's place in the case. The top one, at 0, also gets a voltage.</param>
    private static ScenarioSet SyntheticSet(Network network, int position, int scenarios, int steps, int stepMinutes)
    {
        var quarterHoursPerStep = stepMinutes / 15;
        var days = (steps * quarterHoursPerStep / 96) + 1;

        // Within a scenario, the networks share the sky and differ in all else.
        var histories = Enumerable
            .Range(0, scenarios)
            .Select(scenario =>
                SyntheticHistory.Of(network, new(2025, 6, 16), days, seed: (1000 * scenario) + position, sky: scenario)
            )
            .ToList();
        var random = new Random(1);
        double[] Voltages() => [.. Enumerable.Range(0, steps).Select(_ => 0.98 + (0.04 * random.NextDouble()))];
        double[] MeanPerStep(SeriesValues series) =>
            [.. series.Values.Chunk(quarterHoursPerStep).Take(steps).Select(values => values.Average()!.Value)];
        return new()
        {
            Start = histories[0][0].Start,
            StepMinutes = stepMinutes,
            Scenarios =
            [
                .. histories.Select(history => new Scenario
                {
                    ConnectionVoltagePu = position == 0 ? Voltages() : null,
                    ActiveKw = history.ToDictionary(series => series.Name, MeanPerStep),
                }),
            ],
        };
    }
}
