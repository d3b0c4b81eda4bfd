namespace Dispatch.Solver.Structured;

/// <summary>
/// The elimination order of a program with stages. Within a step, scenarios meet only in shared nodes (the plans), and
/// steps meet only in links (the states of charge). After the local nodes, either the shared nodes go first, which
/// leaves a band of links, or the links do, which leaves one dense block of shared nodes. The cheaper way is taken.
/// </summary>
internal sealed class StagedOrder
{
    private readonly int steps = 1,
        scenarios = 1;

    // The nodes of each group. Those are the local nodes by step and scenario, the links likewise, the shared nodes by
    // step, and the global ones.
    private readonly int[] starts,
        members;

    private readonly int[] order;
    private int ordered;

    private StagedOrder(SparsePattern graph, Stage[] stages)
    {
        foreach (var stage in stages)
        {
            (steps, scenarios) = (Math.Max(steps, stage.Step + 1), Math.Max(scenarios, stage.Scenario + 1));
        }

        (starts, members, order) = (new int[Global + 3], new int[stages.Length], new int[stages.Length]);

        // Until the order is known, its array holds each node's group.
        for (var node = 0; node < stages.Length; node++)
        {
            var (step, scenario) = stages[node];
            order[node] =
                step == Stage.All ? Global
                : scenario == Stage.All ? Shared(step)
                : ReachesBack(graph, stages, node) ? Links(step, scenario)
                : Local(step, scenario);
            starts[order[node] + 2]++;
        }

        Arrays.Accumulate(starts);
        for (var node = 0; node < stages.Length; node++)
        {
            members[starts[order[node] + 1]++] = node;
        }

        var localOrder = new LocalOrder(graph);
        for (var group = 0; group < Links(0, 0); group++)
        {
            localOrder.Sort(members.AsSpan(starts[group]..starts[group + 1]));
        }
    }

    private int Global => Shared(steps);

    /// <param name="stages">The stage of each node of the graph.</param>
    public static EliminationOrder Of(SparsePattern graph, Stage[] stages) =>
        new StagedOrder(graph, stages).Eliminate();

    private static bool ReachesBack(SparsePattern graph, Stage[] stages, int node)
    {
        foreach (var neighbour in graph.IndicesOf(node))
        {
            if (stages[neighbour].Step != Stage.All && stages[neighbour].Step < stages[node].Step)
            {
                return true;
            }
        }

        return false;
    }

    private int Local(int step, int scenario) => (step * scenarios) + scenario;

    private int Links(int step, int scenario) => Local(steps + step, scenario);

    private int Shared(int step) => Links(steps, 0) + step;

    private EliminationOrder Eliminate()
    {
        var phases = IsCheaperByStep() ? ByStep() : ByScenario();

        // What the phases left open is one last task, with the global nodes.
        return new(order, [.. phases, [Append(Global)]]);
    }

    // Eliminating a node with h neighbours costs about h² operations, and a dense block of n nodes n³ / 3.
    private bool IsCheaperByStep()
    {
        double linkCount = starts[Shared(0)] - starts[Links(0, 0)],
            sharedCount = starts[Global] - starts[Shared(0)];
        var band = linkCount / steps;
        var byStep = (linkCount * band * band) + (sharedCount * band * band);
        var byScenario =
            (linkCount * Math.Pow((band / scenarios) + (sharedCount / Math.Sqrt(3)), 2))
            + (Math.Pow(sharedCount, 3) / 3);
        return byStep <= byScenario;
    }

    // A task for each step. Then the band is eliminated from both ends at once, which costs no extra work.
    private int[][] ByStep()
    {
        var stepEnds = new int[steps];
        for (var step = 0; step < steps; step++)
        {
            Append(Local(step, 0), scenarios);
            stepEnds[step] = Append(Shared(step));
        }

        var middle = steps / 2;
        var forwardEnd = Append(Links(0, 0), middle * scenarios);
        for (var step = steps - 1; step > middle; step--)
        {
            Append(Links(step, 0), scenarios);
        }

        var backwardEnd = ordered;
        Append(Links(middle, 0), scenarios);
        return [stepEnds, [forwardEnd, backwardEnd]];
    }

    // A task for each scenario: its local nodes of every step, and then its links.
    private int[][] ByScenario()
    {
        var scenarioEnds = new int[scenarios];
        for (var scenario = 0; scenario < scenarios; scenario++)
        {
            for (var group = Local(0, scenario); group < Shared(0); group += scenarios)
            {
                scenarioEnds[scenario] = Append(group);
            }
        }

        Append(Shared(0), steps);
        return [scenarioEnds];
    }

    // Returns the position at which they end.
    private int Append(int firstGroup, int groups = 1)
    {
        var nodes = members.AsSpan(starts[firstGroup]..starts[firstGroup + groups]);
        nodes.CopyTo(order.AsSpan(ordered));
        return ordered += nodes.Length;
    }
}
