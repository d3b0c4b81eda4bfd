using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Testing;

namespace Dispatch.Benchmarks;

/// <summary>What the objective cost takes beside tracking, for whole dispatches over HTTP.</summary>
internal static class PriceBenchmark
{
    private const int Turns = 12;

    public static async Task RunAsync(Sizes sizes)
    {
        using ServerProcess tracked = await new ServerProcess().StartAsync(),
            priced = await new ServerProcess().StartAsync();
        await tracked.Client.StoreAsync(sizes["paper"]);
        await priced.Client.StoreAsync(sizes["priced"]);
        Measure.Header(
            "Method",
            "paper, s",
            "priced, s",
            "Ratio",
            "Passes or iterations",
            "Bill, EUR",
            "With idle batteries"
        );
        foreach (var method in (string[])[DispatchMethods.Centralized, DispatchMethods.Admm])
        {
            // Turn about, so that a busy moment of the machine hits both.
            List<(Run Tracked, Run Priced)> turns = [];
            for (var turn = 0; turn < (method == DispatchMethods.Admm ? Turns / 4 : Turns); turn++)
            {
                turns.Add(
                    (
                        await TimeAsync(tracked, Cases.Request(method)),
                        await TimeAsync(priced, Cases.Request(method).ForCost())
                    )
                );
            }

            var (plain, cost) = (turns.Min(turn => turn.Tracked.Seconds), turns.Min(turn => turn.Priced.Seconds));
            var result = turns[0].Priced.Result;
            Measure.Row(
                method,
                $"{plain:0.00}",
                $"{cost:0.00}",
                $"{cost / plain:0.0}",
                $"{EffortOf(turns[0].Tracked.Result)} and {EffortOf(result)}",
                $"{result.Money!.ExpectedCost:0.00}",
                $"{result.Money.IdleCost:0.00}"
            );
        }
    }

    private static int EffortOf(DispatchResult result) => result.Admm?.Iterations ?? result.Passes;

    private static async Task<Run> TimeAsync(ServerProcess server, DispatchRequest request)
    {
        var start = Stopwatch.GetTimestamp();
        var result = (await server.Client.DispatchAsync(request)).Result;
        return result.Converged
            ? new(Stopwatch.GetElapsedTime(start).TotalSeconds, result)
            : throw new InvalidOperationException("A dispatch did not converge.");
    }

    private sealed record Run(double Seconds, DispatchResult Result);
}
