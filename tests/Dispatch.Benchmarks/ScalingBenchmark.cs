using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Testing;

namespace Dispatch.Benchmarks;

internal static class ScalingBenchmark
{
    public static void Run()
    {
        Measure.Header("Ten times the", "Small, s", "Large, s", "Time, ratio", "Memory, ratio");
        Compare("steps: 96 to 960", size => Dispatching(Cases.Synthetic(steps: 96 * size), DispatchMethods.Centralized));
        Compare("LV grids under ADMM: 2 to 20", size => Dispatching(Cases.Synthetic(2 * size), DispatchMethods.Admm));
        Compare("buses, power flow: 1,000 to 10,000", size =>
        {
            var networks = new Dictionary<string, Network> { ["mv"] = Cases.RandomGrid(1000 * size, seed: 1) };
            return () => new Snapshot("mv", networks, new()).Report();
        });
        Compare("buses, dispatch: 1,000 to 10,000", size =>
        {
            var small = Cases.Synthetic(feeders: 0);
            var batteries = Enumerable.Range(1, 3).Select(number => small.Networks["mv"].Batteries![0] with { Id = $"bess{number}", Bus = $"b{10 * number}" });
            return Dispatching(small.With("mv", _ => Cases.RandomGrid(1000 * size, seed: 1) with { Batteries = [.. batteries] }), DispatchMethods.Centralized);
        });
    }

    private static Action Dispatching(PlanningInputs inputs, string method) => () =>
        _ = inputs.Plan(Cases.Request(method)).Converged ? 0 : throw new InvalidOperationException("A dispatch did not converge.");

    private static void Compare(string title, Func<int, Action> prepare)
    {
        var (large, small) = (Measure.Cost(prepare(10)), Measure.Cost(prepare(1)));
        Measure.Row(title, $"{small.Seconds:0.000}", $"{large.Seconds:0.000}", $"{large.Seconds / small.Seconds:0.0}", $"{large.Megabytes / small.Megabytes:0.0}");
    }
}
