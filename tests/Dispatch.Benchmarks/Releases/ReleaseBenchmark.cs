using Dispatch.Contracts;
using Dispatch.Testing;

namespace Dispatch.Benchmarks.Releases;

/// <summary>The present code turn about with the first release, over HTTP. Each row has fresh servers.</summary>
internal static class ReleaseBenchmark
{
    /// <param name="folder">Keeps the release's build between runs. Null for a temporary one.</param>
    public static async Task RunAsync(Sizes sizes, string? folder, int backtestDays)
    {
        var temporary = Directory.CreateTempSubdirectory("dispatch-release-");
        try
        {
            var release = await FirstRelease.BuildIntoAsync(folder ?? temporary.FullName);
            await CompareAsync(sizes, new(new(release, ServerProcess.Program), sizes), backtestDays);
        }
        finally
        {
            temporary.Delete(recursive: true);
        }
    }

    private static async Task CompareAsync(Sizes sizes, Trials trials, int backtestDays)
    {
        const string Centralized = DispatchMethods.Centralized,
            Admm = DispatchMethods.Admm;
        (string Name, Func<Task<Comparison[]>> Run)[] rows =
        [
            ("first", () => trials.FirstDispatchAsync(rounds: 5)),
            ("paper", () => trials.DispatchAsync("paper", Centralized, untimed: 10, timed: 21)),
            ("setpoints", trials.SetpointsAsync),
            ("ensemble", () => trials.DispatchAsync("ensemble", Centralized, untimed: 1, timed: 3)),
            ("ensemble-admm", () => trials.DispatchAsync("ensemble", Admm, untimed: 0, timed: 3)),
            ("district", () => trials.DispatchAsync("district", Centralized, untimed: 1, timed: 3)),
            ("city", () => trials.DispatchAsync("city", Centralized, untimed: 0, timed: 1)),
            ("city-admm", () => trials.DispatchAsync("city", Admm, untimed: 0, timed: 1)),
            ("backtest", () => trials.BacktestAsync(backtestDays)),
        ];
        Comparison.PrintHeader();
        List<Comparison> all = [];
        foreach (var (_, run) in rows.Where(row => sizes.Includes(row.Name)))
        {
            var comparisons = await run();
            Array.ForEach(comparisons, comparison => comparison.Print());
            all.AddRange(comparisons);
        }

        Console.WriteLine(
            "\nTimes are medians. A dispatch's check is its largest distance from the case's expected.json, "
                + "or else from the release's result."
        );
        if (all.Count == 0)
        {
            throw new InvalidOperationException($"Name any of {string.Join(", ", rows.Select(row => row.Name))}.");
        }

        if (!all.TrueForAll(comparison => comparison.Checks.Present.Holds))
        {
            throw new InvalidOperationException("An answer of the present code has failed its check.");
        }
    }
}
