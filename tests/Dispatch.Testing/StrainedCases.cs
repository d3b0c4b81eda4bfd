using Dispatch.Contracts;
using Dispatch.Planning;

namespace Dispatch.Testing;

/// <summary>The paper's grids under more load than they can carry, or at another size.</summary>
public static class StrainedCases
{
    /// <summary>The MV grid's voltage cannot hold in the evening, whatever all batteries do.</summary>
    public static PlanningInputs Mv(int seed, int scenarios = 7, int steps = 24) =>
        Cases.Synthetic(2, scenarios, steps, 1440 / steps).WithPeakLoad("mv", 1.9, seed);

    /// <summary>Nor can the LV grids' voltages and currents.</summary>
    public static PlanningInputs Lv(int seed, int scenarios = 7, int steps = 24) =>
        Cases
            .Synthetic(2, scenarios, steps, 1440 / steps)
            .WithPeakLoad("lv1", 1.45, seed)
            .WithPeakLoad("lv2", 1.45, seed + 1000);

    /// <summary>
    /// Multiplies every power and rating, and divides every impedance, so that voltages stay the same.
    /// </summary>
    public static PlanningInputs Resized(this PlanningInputs inputs, double factor) =>
        inputs with
        {
            Networks = inputs.Networks.ToDictionary(one => one.Key, one => Resized(one.Value, factor)),
            ScenarioSets = inputs.ScenarioSets.ToDictionary(one => one.Key, one => Times(one.Value, (_, _) => factor)),
        };

    // The mean scenario's load peaks at a share of the loads' ratings. The seed moves each scenario by up to 8 %.
    private static PlanningInputs WithPeakLoad(this PlanningInputs inputs, string id, double share, int seed)
    {
        var (set, loads, random) = (inputs.ScenarioSets[id], inputs.Networks[id].Loads!, new Random(seed));
        var names = loads.Select(load => load.Profile ?? load.Id).ToHashSet();
        var peakKw = Enumerable
            .Range(0, set.Scenarios[0].ActiveKw!.Values.First().Length)
            .Max(step => set.Scenarios.Average(scenario => names.Sum(name => scenario.ActiveKw![name][step])));
        var factor = share * loads.Sum(load => load.RatedKw) / peakKw;
        double[] factors = [.. set.Scenarios.Select(_ => factor * (0.92 + (0.16 * random.NextDouble())))];
        var loaded = Times(set, (scenario, name) => names.Contains(name) ? factors[scenario] : 1);
        return inputs with { ScenarioSets = new(inputs.ScenarioSets) { [id] = loaded } };
    }

    private static ScenarioSet Times(ScenarioSet set, Func<int, string, double> factorOf) =>
        set with
        {
            Scenarios =
            [
                .. set.Scenarios.Select(
                    (scenario, index) =>
                        scenario with
                        {
                            ActiveKw = scenario.ActiveKw!.ToDictionary(
                                series => series.Key,
                                series => Array.ConvertAll(series.Value, kw => kw * factorOf(index, series.Key))
                            ),
                        }
                ),
            ],
        };

    private static Network Resized(Network network, double factor) =>
        network with
        {
            Lines = network
                .Lines?.Select(line =>
                    line with
                    {
                        ResistanceOhmPerKm = line.ResistanceOhmPerKm / factor,
                        ReactanceOhmPerKm = line.ReactanceOhmPerKm / factor,
                        CapacitanceNfPerKm = line.CapacitanceNfPerKm * factor,
                        AmpacityA = line.AmpacityA * factor,
                    }
                )
                .ToArray(),
            Transformers = network
                .Transformers?.Select(unit => unit with { RatedKva = unit.RatedKva * factor })
                .ToArray(),
            Loads = network.Loads?.Select(load => load with { RatedKw = load.RatedKw * factor }).ToArray(),
            Generators = network.Generators?.Select(unit => unit with { RatedKw = unit.RatedKw * factor }).ToArray(),
            Batteries = network
                .Batteries?.Select(battery =>
                    battery with
                    {
                        RatedKva = battery.RatedKva * factor,
                        CapacityKwh = battery.CapacityKwh * factor,
                    }
                )
                .ToArray(),
        };
}
