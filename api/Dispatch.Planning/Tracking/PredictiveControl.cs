using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;

namespace Dispatch.Planning.Tracking;

/// <summary>
/// Model predictive control: solves the rest of the day against the promised plan, so that no battery spends now what a
/// limit needs later, and keeps the present step of the answer.
/// </summary>
/// <param name="tariff">The top network's, from the present step on.</param>
internal sealed class PredictiveControl(DispatchedDay dispatched, Tariff? tariff)
{
    private const int MaxCorrections = 6;

    // An error that a later revision can still meet is no reason to leave the plan now.
    private const double RevisableShare = 0.01;

    private readonly PlanningRun run = new(dispatched.Options);

    /// <summary>Gives the present step the best schedules, and their AC state.</summary>
    public void Apply(Area present, Outlook outlook, CancellationToken cancellation)
    {
        var firmSteps = dispatched.FirmSteps ?? int.MaxValue;
        var blocks = outlook.BlocksOf(present, tariff, standsAlone: _ => false, cancellation);
        var future = outlook.Future(present, blocks, cancellation);
        future.Linearize(cancellation);
        var shares = blocks.Means([
            .. Enumerable.Range(0, blocks.Length).Select(ahead => ahead < firmSteps ? 1 : RevisableShare),
        ]);
        new AreaSolver(
            run,
            tariff?.RevisableFrom(firmSteps, RevisableShare).In(blocks),
            dispatched.IsCoordinated
        ).Solve(future, goal => outlook.Promised(goal) with { ErrorShares = shares }, cancellation);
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
        Goal ReachExpected(Goal goal) => goal with { FixedPlan = [expected[goal.Network.Id]], IsCorrection = true };
        bool IsOff() => present.AcGapKva >= PlanningRun.AcGapKva || present.NeedsAnotherSolve();
        present.Flow(cancellation);
        for (var pass = 0; pass < MaxCorrections && IsOff(); pass++)
        {
            new AreaSolver(run, tariff: null, dispatched.IsCoordinated).Solve(present, ReachExpected, cancellation);
            present.Flow(cancellation);
        }
    }
}
