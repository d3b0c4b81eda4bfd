using Dispatch.Grid;
using Dispatch.Solver;

namespace Dispatch.Planning.Programs;

/// <summary>
/// Voltage, current and power factor limits. Each has a slack whose linear price is far above what keeping the plan could gain, so
/// it stays zero whenever the limits can all hold.
/// </summary>
internal static class GridLimits
{
    /// <summary>Where a voltage stands beside powers, 1 pu counts as 10 MW.</summary>
    public const double VoltageScale = 10;

    /// <summary>In kW² per kW.</summary>
    public const double SlackPrice = 1e6;

    // A cone over many inputs is dense in the solver's factor, so beyond this the current gets variables of its own.
    private const int InputsInCone = 16;

    public static void LimitGrid(this ProgramBuilder program, NetworkVariables network)
    {
        var limits = network.Network.Limits;
        foreach (var point in network.Points(program))
        {
            foreach (var limit in limits.Watched[point])
            {
                var slack = program.AddSlack(SlackPrice * network.Horizon.WeightOf(point));
                if (limit >= limits.FirstCurrentLimit)
                {
                    program.LimitCurrent(network, point, limits.Ends[limit - limits.FirstCurrentLimit], slack);
                    continue;
                }

                // lowest <= |v| <= highest
                var (node, factor) = (limit / 2, limit % 2 == 0 ? VoltageScale : -VoltageScale);
                var bound = limit % 2 == 0 ? limits.Lowest[node] : limits.Highest[node];
                program.RequireNonnegative(network.Voltage(point, node, factor, -factor * bound).Add(slack, 1 / GridModel.BaseKva));
            }
        }
    }

    public static void LimitPowerFactor(this ProgramBuilder program, NetworkVariables network, PlanningRun run)
    {
        if (network.Network.ReactiveRatio is not { } ratio || (network.Network.Imports is null && !run.RelaxesPowerFactor))
        {
            return;
        }

        var row = network.Row;
        foreach (var point in network.Points(program))
        {
            var (active, weight) = (network.Active[point], network.Horizon.WeightOf(point));
            var slack = program.AddSlack(SlackPrice * weight);
            var (magnitude, sign) = (active, network.Network.Imports?[point] == false ? -1 : 1);
            if (run.RelaxesPowerFactor)
            {
                // With S = Pplus + Pminus: S >= |P0|, and Pplus² + Pminus² = (S² + P0²) / 2.
                magnitude = program.AddQuantity(Math.Abs(active.Offset));
                program.RequireNonnegative(row.Start(0).Add(magnitude, 1).Add(active, 1));
                program.RequireNonnegative(row.Start(0).Add(magnitude, 1).Add(active, -1));
                program.AddSquare(weight * run.RelaxationWeight / 2, row.Start(0).Add(magnitude, 1));
                program.AddSquare(weight * run.RelaxationWeight / 2, row.Start(0).Add(active, 1));
            }

            // |Q0| <= tan(acos(minPowerFactor)) sign P0
            program.RequireNonnegative(row.Start(0).Add(magnitude, sign * ratio).Add(network.Reactive[point], 1).Add(slack, 1 / GridModel.BaseKva));
            program.RequireNonnegative(row.Start(0).Add(magnitude, sign * ratio).Add(network.Reactive[point], -1).Add(slack, 1 / GridModel.BaseKva));
        }
    }

    // |i| <= limit
    private static void LimitCurrent(this ProgramBuilder program, NetworkVariables network, int point, BranchEnd end, Quantity slack)
    {
        program.BeginCone(network.Row.Start(end.Limit).Add(slack, 1 / GridModel.BaseKva));
        foreach (var imaginary in (ReadOnlySpan<bool>)[false, true])
        {
            var part = network.Part(point, end, imaginary);
            if (part.Terms.Length > InputsInCone)
            {
                var current = program.AddQuantity();
                program.RequireZero(part.Add(current, -1));
                part.Start(0).Add(current, 1);
            }

            program.AddToCone(part);
        }
    }
}
