using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Planning;
using Dispatch.Testing;

namespace Dispatch.Benchmarks;

/// <summary>
/// An aggregator, and a second server that holds every participant. The bytes are counted on the wire between them.
/// </summary>
internal static class AdmmBenchmark
{
    public static async Task RunAsync(Sizes sizes)
    {
        if (sizes.Includes("forms"))
        {
            await CompareFormsAsync(sizes);
            Console.WriteLine();
        }

        if (sizes.Includes("strained"))
        {
            CompareWhereLimitsGiveWay();
        }
    }

    // In one process, since only the iterations and the result count here.
    private static void CompareWhereLimitsGiveWay()
    {
        Measure.Header(
            "Overloaded",
            "Seed",
            "Iterations",
            "Converged",
            "Solver",
            "Cost over the centralized, %",
            "Violations, and centralized"
        );
        foreach (
            var (name, make) in new (string, Func<int, PlanningInputs>)[]
            {
                ("MV", seed => StrainedCases.Mv(seed)),
                ("LV", seed => StrainedCases.Lv(seed)),
            }
        )
        {
            for (var seed = 1; seed <= 5; seed++)
            {
                var inputs = make(seed);
                var (central, admm) = (inputs.Plan(Cases.Request()), inputs.Plan(Request(new())));
                Measure.Row(
                    name,
                    $"{seed}",
                    $"{admm.Admm!.Iterations}",
                    admm.Converged ? "yes" : "no",
                    admm.Solver,
                    $"{100 * ((admm.CostKw2 / central.CostKw2) - 1):0.000}",
                    $"{admm.ViolationCount} and {central.ViolationCount}"
                );
            }
        }
    }

    private static async Task CompareFormsAsync(Sizes sizes)
    {
        Measure.Header(
            "Participants",
            "Form",
            "Iterations",
            "Converged",
            "Time, s",
            "Traffic, MB",
            "Furthest from the centralized plan, kW"
        );
        foreach (var inputs in new[] { sizes["paper"], Cases.Synthetic(8), sizes["district"] })
        {
            await CompareFormsAsync(inputs);
        }
    }

    private static async Task CompareFormsAsync(PlanningInputs inputs)
    {
        using var aggregator = await new ServerProcess().StartAsync();
        using var owners = await new ServerProcess().StartAsync();
        using var wire = new Relay(owners.Url.Port);
        string[] ids = [.. inputs.Networks.Keys.Where(id => id != "mv")];
        await owners.Client.StoreAsync(inputs, ids);
        await aggregator.Client.StoreAsync(inputs.WithRemote(ids), "mv");
        foreach (var id in ids)
        {
            await Federation.EnrolAsync(aggregator.Client, owners.Client, id, wire.Url);
        }

        var centralized = inputs
            .Plan(Cases.Request())
            .Networks.ToDictionary(network => network.Network, network => network.PlanKw);

        // A short run warms both servers up.
        await aggregator.Client.DispatchAsync(Request(new() { MaxIterations = 2 }));
        foreach (var accelerate in new[] { true, false })
        {
            var (before, start) = (wire.Bytes, Stopwatch.GetTimestamp());
            var result = (await aggregator.Client.DispatchAsync(Request(new() { Accelerate = accelerate }))).Result;
            Measure.Row(
                $"{ids.Length}",
                accelerate ? "accelerated" : "plain",
                $"{result.Admm!.Iterations}",
                result.Converged ? "yes" : "no",
                $"{Stopwatch.GetElapsedTime(start).TotalSeconds:0.0}",
                $"{(wire.Bytes - before) / 1e6:0.0}",
                $"{result.Networks.Max(network => FurthestKw(network.PlanKw, centralized[network.Network])):0.00}"
            );
        }
    }

    private static DispatchRequest Request(AdmmOptions options) =>
        Cases.Request(DispatchMethods.Admm) with
        {
            Admm = options,
        };

    private static double FurthestKw(double[] planKw, double[] otherKw) =>
        planKw.Zip(otherKw, (one, other) => Math.Abs(one - other)).Max();
}
