using Dispatch.Planning.Costs;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Threading;

namespace Dispatch.Planning.Tracking;

/// <summary>
/// Model predictive control: solves the rest of the day against the promised plan, so that no battery spends now what a
/// limit needs later, and keeps the present step of the answer.
/// </summary>
/// <param name="tariff">The top network's, from the present step on.</param>
internal sealed class PredictiveControl(PlanningRun run, Tariff? tariff, bool isCoordinated)
{
    private const int MaxCorrections = 6;

    /// <summary>Gives the present step the best schedules, and their AC state.</summary>
    public void Apply(Area present, Outlook outlook, CancellationToken cancellation)
    {
        var future = outlook.Future(present, cancellation);
        future.Linearize(cancellation);
        Goal KeepPlan(Goal goal) =>
            goal with
            {
                FixedPlan = outlook.Planned.PlanOf(goal.Network.Id, future.Horizon.Steps),
                PlannedShifts = outlook.Planned.ShiftsOf(goal.Network.Id),
                PlannedCurtailment = tariff is null ? null : outlook.Planned.CurtailmentOf(goal.Network.Id),
            };
        Solve(future, KeepPlan, cancellation);
        present.Linearize(cancellation);
        foreach (var (now, ahead) in present.Networks.Zip(future.Networks))
        {
            now.Schedule.CopyPresentFrom(ahead.Schedule);
            now.ModelledConnection[Point.Present] = ahead.ModelledConnection[Point.Present];
        }

        Correct(present, cancellation);
    }

    // The model was not exact at the new setpoints, so they are corrected until the AC power flow gives what it
    // expected. That takes the present step alone, which is far cheaper than another pass over the day.
    private void Correct(Area present, CancellationToken cancellation)
    {
        var expected = present.Networks.ToDictionary(
            network => network.Id,
            network => network.ModelledConnection[Point.Present]
        );
        Goal ReachExpected(Goal goal) =>
            goal with
            {
                FixedPlan = [expected[goal.Network.Id]],
                IsCorrection = true,
                Tariff = null,
            };
        bool IsOff() => present.AcGapKva >= PlanningRun.AcGapKva || present.NeedsAnotherSolve();
        present.Flow(cancellation);
        for (var pass = 0; pass < MaxCorrections && IsOff(); pass++)
        {
            Solve(present, ReachExpected, cancellation);
            present.Flow(cancellation);
        }
    }

    private void Solve(Area area, Func<Goal, Goal> aim, CancellationToken cancellation)
    {
        if (isCoordinated)
        {
            SolveTogether(area, aim, cancellation);
        }
        else
        {
            SolveFromBelow(area, aim, cancellation);
        }
    }

    private void SolveTogether(Area area, Func<Goal, Goal> aim, CancellationToken cancellation)
    {
        var goals = Goal.Coordinated(area, run, tariff).ConvertAll(goal => aim(goal));
        var leastWeight = goals
            .Where(goal => goal.TrackingWeight > 0 && goal.Network.Devices.OfType<BatteryDevice>().Any())
            .Min(goal => (double?)goal.TrackingWeight);
        var problem = new DispatchProblem(goals.ConvertAll(goal => goal with { LeastWeight = leastWeight }));
        problem.Solve(cancellation).Adopt();
    }

    // Without coordination, each network acts alone on what those below it have done.
    private void SolveFromBelow(Area area, Func<Goal, Goal> aim, CancellationToken cancellation)
    {
        var byId = area.Networks.ToDictionary(network => network.Id);
        int Height(LocalNetwork network) =>
            network.Ports.Max(port => port.Link.Network is { } below ? Height(byId[below]) + 1 : (int?)0) ?? 0;
        foreach (
            var level in Goal.Alone(area, run, tariff).GroupBy(goal => Height(goal.Network)).OrderBy(level => level.Key)
        )
        {
            var problems = level.Select(goal => new DispatchProblem([aim(goal)])).ToList();
            ParallelLoop.For(problems.Count, index => problems[index].Solve(cancellation).Adopt());
            if (level.All(goal => goal.Network != area.Top))
            {
                area.Flow(cancellation);
            }
        }
    }
}
