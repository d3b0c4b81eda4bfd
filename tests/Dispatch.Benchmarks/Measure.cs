using System.Diagnostics;
using Dispatch.Planning;
using Dispatch.Testing;

namespace Dispatch.Benchmarks;

/// <summary>The cases by name: synthetic ones, or those in a folder of folders of request bodies.</summary>
internal sealed record Sizes(string? Folder, string? Only)
{
    public PlanningInputs this[string name] =>
        Folder is not null
            ? Cases.Load(Path.Combine(Folder, name))
            : name switch
            {
                "paper" => Cases.Synthetic(),
                "priced" => Cases.Synthetic().Priced(),
                "ensemble" => Cases.Synthetic(2, 50),
                "district" => Cases.Synthetic(20, 7),
                _ => Cases.Synthetic(20, 30),
            };

    public bool Includes(string name) => Only?.Split(',').Contains(name) ?? true;
}

/// <summary>What some work takes. The memory is all that it asks for, which bounds what it holds at once.</summary>
internal sealed record Expense(double Seconds, double Megabytes);

internal static class Measure
{
    /// <summary>
    /// The best of up to twelve runs within five seconds, which leaves the compiler time to optimise.
    /// </summary>
    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var best = double.MaxValue;
        for (var (run, spent) = (0, Stopwatch.StartNew()); run < 12 && spent.Elapsed.TotalSeconds < 5; run++)
        {
            GC.Collect();
            var start = Stopwatch.GetTimestamp();
            await work();
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return best;
    }

    public static double Seconds(Action work) => SecondsAsync(() => Task.Run(work)).GetAwaiter().GetResult();

    public static Expense Cost(Action work)
    {
        var before = GC.GetTotalAllocatedBytes(precise: true);
        work();
        var megabytes = (GC.GetTotalAllocatedBytes(precise: true) - before) / 1048576.0;
        return new(Seconds(work), megabytes);
    }

    public static double Percentile(IReadOnlyCollection<double> values, double share) =>
        values.Order().ElementAt((int)(share * values.Count));

    public static double Median(IReadOnlyCollection<double> values) => Percentile(values, 0.5);

    public static void Header(params string[] titles)
    {
        Row(titles);
        Row([.. titles.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
