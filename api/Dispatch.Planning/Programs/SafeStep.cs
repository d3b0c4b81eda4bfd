using Dispatch.Contracts;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Programs;

/// <summary>
/// Moves an area from one AC state to the next. Whatever the solver does, the area is left with schedules whose power
/// flow is solved.
/// </summary>
internal static class SafeStep
{
    private const int Halvings = 5;

    /// <summary>Solves, adopts the schedules, and runs the AC power flow.</summary>
    /// <returns>The solutions, or null if no solver found an optimum. The schedules are then as they were.</returns>
    public static Solution[]? TryAdvance(this Area area, Func<Solution[]> solve, CancellationToken cancellation)
    {
        if (TrySolve(solve) is not { } solutions)
        {
            area.Networks.ForEach(network => network.ModelledConnection = network.Connection.Copy());
            return null;
        }

        Schedule[] before = [.. area.Networks.Select(network => network.Schedule)];
        Array.ForEach(solutions, solution => solution.Adopt());
        area.FlowOrRetreat(before, cancellation);
        return solutions;
    }

    /// <summary>Only solves, and leaves the networks as they are. Null if no solver found an optimum.</summary>
    public static Solution[]? TrySolve(Func<Solution[]> solve)
    {
        try
        {
            return solve();
        }
        catch (DispatchException exception) when (exception.Code == ProblemCodes.SolverFailed)
        {
            return null;
        }
    }

    /// <summary>
    /// Runs the AC power flow. Near voltage collapse the linear model can ask for more than the grid carries, and the
    /// schedules then go back towards safe ones. A mix of two schedules keeps every device's limits, which are convex.
    /// </summary>
    /// <returns>Whether the schedules had to go back.</returns>
    public static bool FlowOrRetreat(this Area area, Schedule[] safe, CancellationToken cancellation)
    {
        for (var halvings = 0; ; halvings++)
        {
            try
            {
                area.Flow(cancellation);
                return halvings > 0;
            }
            catch (DispatchException exception)
                when (exception.Code == ProblemCodes.PowerFlowDiverged && halvings <= Halvings)
            {
                area.MoveTowards(safe, share: halvings < Halvings ? 0.5 : 1);
            }
        }
    }
}
