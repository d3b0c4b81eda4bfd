using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Tracking;
using Dispatch.Series;

namespace Dispatch.Planning.Backtesting;

/// <summary>
/// One real day under a plan: tick by tick with setpoints, and again with idle batteries, each by the AC power flow.
/// </summary>
/// <param name="Controlled">One for each network.</param>
/// <param name="Idle">The same without setpoints.</param>
internal sealed record Replay(RealRun[] Controlled, RealRun[] Idle)
{
    /// <summary>Those that changed a plan, the oldest first.</summary>
    public IReadOnlyList<Revision> Revisions { get; init; } = [];

    /// <inheritdoc cref="RevisingDesk.ForNextDay"/>
    public RevisionRequest[] ForNextDay { get; init; } = [];

    public int FallbackSteps { get; init; }

    public int DoubtedSteps { get; init; }

    /// <summary>Why the day could not be run to its end, if it could not.</summary>
    public string? Failure { get; init; }

    /// <inheritdoc cref="SimulatedGrid" path="/param"/>
    public static Replay Run(DispatchedDay plan, PlanningInputs real, Practice practice, CancellationToken cancellation)
    {
        var (grid, idle) = (new SimulatedGrid(real, plan.Day), RealRun.Idle(real, plan, cancellation));
        var desk = new RevisingDesk(plan, grid, practice);
        var (fallbacks, doubts, tick) = (new HashSet<int>(), new HashSet<int>(), 0);
        try
        {
            for (; tick < grid.Ticks.Steps; tick++)
            {
                var (time, isRevised) = (grid.TimeOf(tick), desk.ReviseAt(tick, cancellation));
                var profiles = practice.IsCausal ? practice.Meters!.LastReadBy(time) : grid.Foreseen(tick);
                var request = new SetpointRequest { Time = time, Networks = grid.Measure(tick, profiles) };
                var setpoints = new Tracker(desk.Plan).Decide(request, CancellationToken.None, cancellation);
                fallbacks.UnionWith(setpoints.Fallback || !isRevised ? [setpoints.Step] : []);
                doubts.UnionWith(setpoints.Doubted is null ? [] : [setpoints.Step]);
                grid.Obey(tick, setpoints);
            }

            return new(grid.Runs(plan, cancellation), idle)
            {
                Revisions = desk.Made,
                ForNextDay = [.. desk.ForNextDay],
                FallbackSteps = fallbacks.Count,
                DoubtedSteps = doubts.Count,
            };
        }
        catch (DispatchException exception) when (exception.Code == ProblemCodes.PowerFlowDiverged)
        {
            var local = LocalDay.InZone(grid.TimeOf(tick), real.Networks[real.Top].Zone);
            return new(RealRun.Unsolved(real, plan.Day), idle)
            {
                FallbackSteps = fallbacks.Count,
                DoubtedSteps = doubts.Count,
                Failure =
                    $"The power flow diverged in step {tick / grid.TicksPerStep}, at {local:yyyy-MM-ddTHH:mmzzz}.",
            };
        }
    }
}
