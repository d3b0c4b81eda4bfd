using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Testing;

namespace Dispatch.Benchmarks;

internal static class ScalingBenchmark
{
    public static void Run(Sizes sizes)
    {
        Measure.Header("Ten times the", "Small, s", "Large, s", "Time, ratio", "Memory, ratio");
        void Row(string name, string title, Func<int, Action> prepare)
        {
            if (sizes.Includes(name))
            {
                Compare(title, prepare);
            }
        }

        PlanningInputs WithGrids(int size) => sizes[size == 1 ? "paper" : "district"];
        Row("steps", "steps: 96 to 960", size => Dispatching(Finer(sizes["paper"], size), DispatchMethods.Centralized));
        Row("scenarios", "scenarios: 7 to 70, the same ten times", size =>
            Dispatching(Repeated(sizes["paper"], size), DispatchMethods.Centralized)
        );
        Row("scenarios", "scenarios: 5 to 50, of which more empty the batteries", size =>
            Dispatching(FirstScenarios(sizes["ensemble"], 5 * size), DispatchMethods.Centralized)
        );
        Row("grids", "LV grids: 2 to 20", size => Dispatching(WithGrids(size), DispatchMethods.Centralized));
        Row("grids-admm", "LV grids under ADMM: 2 to 20", size => Dispatching(WithGrids(size), DispatchMethods.Admm));
        Row("buses", "buses, power flow: 1,000 to 10,000", size =>
        {
            var networks = new Dictionary<string, Network> { ["mv"] = Cases.RandomGrid(1000 * size, seed: 1) };
            return () => new Snapshot("mv", networks, new()).Report();
        });
        Row("buses", "buses, dispatch: 1,000 to 10,000", size =>
        {
            var small = Cases.Synthetic(feeders: 0);
            var batteries = Enumerable
                .Range(1, 3)
                .Select(number =>
                    small.Networks["mv"].Batteries![0] with
                    {
                        Id = $"bess{number}",
                        Bus = $"b{10 * number}",
                    }
                );
            return Dispatching(
                small.With("mv", _ => Cases.RandomGrid(1000 * size, seed: 1) with { Batteries = [.. batteries] }),
                DispatchMethods.Centralized
            );
        });
    }

    private static PlanningInputs WithEachSet(PlanningInputs inputs, Func<ScenarioSet, ScenarioSet> change) =>
        inputs with
        {
            ScenarioSets = inputs.ScenarioSets.ToDictionary(set => set.Key, set => change(set.Value)),
        };

    private static PlanningInputs FirstScenarios(PlanningInputs inputs, int count) =>
        WithEachSet(inputs, set => set with { Scenarios = set.Scenarios[..count] });

    private static PlanningInputs Repeated(PlanningInputs inputs, int times)
    {
        IEnumerable<Scenario> Repeat(Scenario one) =>
            Enumerable.Repeat(one with { Probability = one.Probability / times }, times);
        return WithEachSet(inputs, set => set with { Scenarios = [.. set.Scenarios.SelectMany(Repeat)] });
    }

    // The same course of events in shorter steps, so that the problem grows without getting harder.
    private static PlanningInputs Finer(PlanningInputs inputs, int times)
    {
        double[] Repeat(double[] values) => [.. values.SelectMany(value => Enumerable.Repeat(value, times))];
        Scenario Refine(Scenario scenario) =>
            scenario with
            {
                ConnectionVoltagePu = scenario.ConnectionVoltagePu is { } voltage ? Repeat(voltage) : null,
                ActiveKw = scenario.ActiveKw.ToDictionary(profile => profile.Key, profile => Repeat(profile.Value)),
            };
        return WithEachSet(inputs, set =>
            set with
            {
                StepMinutes = 10 / times,
                Scenarios = [.. set.Scenarios.Select(Refine)],
            }
        );
    }

    private static Action Dispatching(PlanningInputs inputs, string method) =>
        () =>
        {
            if (!inputs.Plan(Cases.Request(method)).Converged)
            {
                throw new InvalidOperationException("A dispatch did not converge.");
            }
        };

    private static void Compare(string title, Func<int, Action> prepare)
    {
        var (large, small) = (Measure.Cost(prepare(10)), Measure.Cost(prepare(1)));
        Measure.Row(
            title,
            $"{small.Seconds:0.000}",
            $"{large.Seconds:0.000}",
            $"{large.Seconds / small.Seconds:0.0}",
            $"{large.Megabytes / small.Megabytes:0.0}"
        );
    }
}
