using System.Numerics;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Helping;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;

namespace Dispatch.Planning.Tracking;

/// <summary>An import that comes before the top network's plan for the rest of the step, in per unit.</summary>
/// <param name="Weight">In place of the top network's own, which may be zero.</param>
/// <param name="Reserve">What it must leave to later limits.</param>
internal sealed record Aim(Complex Import, double Weight, ChargeBand[] Reserve);

/// <summary>
/// Model predictive control: solves the rest of the day against the promised plan, so that no battery spends now what a
/// limit needs later, and keeps the present step of the answer.
/// </summary>
/// <param name="tariff">The top network's, from the present step on.</param>
internal sealed class PredictiveControl(DispatchedDay dispatched, Tariff? tariff, Aim? aim = null)
{
    private const int MaxCorrections = 6;

    // An error that a later revision can still meet is no reason to leave the plan now, nor any later one to miss an
    // aim.
    private const double RevisableShare = 0.01;

    private readonly PlanningRun run = new(dispatched.Options);

    /// <summary>Gives the present step the best schedules, and their AC state.</summary>
    /// <returns>The rest of the day with its schedules. Its AC state is stale.</returns>
    public Area Apply(Area present, Outlook outlook, Blocks blocks, CancellationToken cancellation)
    {
        var firmSteps = aim is null ? dispatched.FirmSteps ?? int.MaxValue : 1;
        var future = outlook.Future(present, blocks, cancellation);
        future.Linearize(cancellation);
        var shares = blocks.Means([
            .. Enumerable.Range(0, blocks.Length).Select(ahead => ahead < firmSteps ? 1 : RevisableShare),
        ]);
        new AreaSolver(
            run,
            tariff?.RevisableFrom(firmSteps, RevisableShare).In(blocks),
            dispatched.IsCoordinated
        ).Solve(future, goal => Aimed(outlook.Promised(goal) with { ErrorShares = shares }, aim?.Import), cancellation);
        present.Linearize(cancellation);
        foreach (var (now, ahead) in present.Networks.Zip(future.Networks))
        {
            now.Schedule.CopyPresentFrom(ahead.Schedule);
            now.ModelledConnection[Point.Present] = ahead.ModelledConnection[Point.Present];
        }

        Correct(present, cancellation);
        return future;
    }

    /// <summary>
    /// Takes the present step as near to the aim as its limits allow, with no thought of later steps.
    /// </summary>
    public void Approach(Area present, CancellationToken cancellation)
    {
        var before = Expected(present);
        CorrectOnce(present, before, aim?.Import, cancellation);
        Correct(present, cancellation);
    }

    private static Dictionary<string, Complex> Expected(Area present) =>
        present.Networks.ToDictionary(network => network.Id, network => network.ModelledConnection[Point.Present]);

    private Goal Aimed(Goal goal, Complex? import) =>
        aim is null || goal.Network.Id != dispatched.Inputs.Top
            ? goal with
            {
                Reserve = aim?.Reserve,
            }
            : goal with
            {
                Reserve = aim.Reserve,
                TrackingWeight = aim.Weight,
                FixedPlan = [import ?? goal.FixedPlan![0], .. goal.FixedPlan![1..]],
            };

    // The model was not exact at the new setpoints, so they are corrected until the AC power flow gives what it
    // expected. That takes the present step alone, which is far cheaper than another pass over the day.
    private void Correct(Area present, CancellationToken cancellation)
    {
        var expected = Expected(present);
        bool IsOff() => present.AcGapKva >= PlanningRun.AcGapKva || present.NeedsAnotherSolve();
        present.Flow(cancellation);
        for (var pass = 0; pass < MaxCorrections && IsOff(); pass++)
        {
            CorrectOnce(present, expected, import: null, cancellation);
            present.Flow(cancellation);
        }
    }

    private void CorrectOnce(
        Area present,
        Dictionary<string, Complex> expected,
        Complex? import,
        CancellationToken cancellation
    ) =>
        new AreaSolver(run, tariff: null, dispatched.IsCoordinated).Solve(
            present,
            goal => Aimed(goal with { FixedPlan = [expected[goal.Network.Id]], IsCorrection = true }, import),
            cancellation
        );
}
