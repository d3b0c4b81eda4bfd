using Dispatch.Contracts;

namespace Dispatch.Planning.Model;

/// <summary>
/// The steps that are left of a day, counted from the present one, and joined into blocks. Of the hours far ahead only
/// the energy bears on the present, so a block may be as long as it is far away.
/// </summary>
internal sealed class Blocks
{
    // Each block's first step, and then the end of the last.
    private readonly int[] edges;

    /// <param name="mayJoin">Whether a step may share a block with the one before it.</param>
    public Blocks(int steps, Func<int, bool> mayJoin)
    {
        List<int> starts = [0];
        for (var step = 1; step < steps; step++)
        {
            if (step >= 2 * starts[^1] || !mayJoin(step))
            {
                starts.Add(step);
            }
        }

        edges = [.. starts, steps];
    }

    public int Count => edges.Length - 1;

    /// <summary>In steps.</summary>
    public int Length => edges[^1];

    public static Blocks OfOneStepEach(int steps) => new(steps, _ => false);

    public int FirstStepOf(int block) => edges[block];

    public int SpanOf(int block) => edges[block + 1] - edges[block];

    /// <summary>The block that holds a step.</summary>
    public int At(int step) => Array.BinarySearch(edges, step) is var found && found >= 0 ? found : ~found - 1;

    /// <summary>By block.</summary>
    public double[] Means(ReadOnlySpan<double> byStep)
    {
        var means = new double[Count];
        for (var block = 0; block < means.Length; block++)
        {
            foreach (var value in byStep[edges[block]..edges[block + 1]])
            {
                means[block] += value / SpanOf(block);
            }
        }

        return means;
    }

    /// <summary>A set that has every series, by block. A block keeps the tightest of its steps' limits.</summary>
    public ScenarioSet Joined(ScenarioSet set)
    {
        if (Count == Length)
        {
            return set;
        }

        Dictionary<string, double[]> MeansOfAll(Dictionary<string, double[]> profiles) =>
            profiles.ToDictionary(profile => profile.Key, profile => Means(profile.Value));
        Scenario InBlocks(Scenario scenario) =>
            new()
            {
                ConnectionVoltagePu = Means(scenario.ConnectionVoltagePu),
                ActiveKw = MeansOfAll(scenario.ActiveKw),
                ReactiveKvar = MeansOfAll(scenario.ReactiveKvar!),
            };
        return set with
        {
            MaxImportKw = set.MaxImportKw is null ? null : Lowest(set.MaxImportKw),
            MaxExportKw = set.MaxExportKw is null ? null : Lowest(set.MaxExportKw),
            Scenarios = Array.ConvertAll(set.Scenarios, InBlocks),
        };
    }

    private double?[] Lowest(double?[] byStep) =>
        [.. Enumerable.Range(0, Count).Select(block => byStep[edges[block]..edges[block + 1]].Min())];
}
