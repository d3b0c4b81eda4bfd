using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>
/// The distance from the plan: weight (short max(P0 - planP, 0) + long max(planP - P0, 0)). Tiny squares beside it make
/// the optimum unique, and give Q a plan.
/// </summary>
internal sealed class ImbalanceCost : IPricedCost
{
    // What a further kW of error costs in the squares, in kW² per kW, where the error is as large as the network's
    // flow.
    public const double SquareSlope = 1;

    // On the day nothing else asks for reactive power, and its promise should clearly outweigh the batteries' effort.
    public const double PromisedReactiveSlope = 20;

    // In a revision, each scenario's own error counts this share, and their mean the rest. One scenario of a few may be
    // a freak, and should not move the plan by itself.
    private const double OwnShare = 0.2;

    public void AddTo(ProgramBuilder program, NetworkVariables network, Tariff tariff)
    {
        var (goal, surcharges) = (network.Goal, tariff.Surcharges);
        if (goal.TrackingWeight == 0)
        {
            return;
        }

        var (plan, reactivePlan) = (network.ActivePlan(), network.ReactivePlan());
        var reactiveSlope = goal.FixedPlan is null ? SquareSlope : PromisedReactiveSlope;
        var twiceSizeKva = 2 * network.SizeKva;
        foreach (var point in network.EachPoint())
        {
            var (weight, error) = (
                goal.TrackingWeight * network.Horizon.WeightOf(point),
                network.Active[point] - plan[point.Step]
            );
            var (above, below) = (
                tariff.Weigh(surcharges.ShortPerMwh[point.Step]),
                tariff.Weigh(surcharges.LongPerMwh[point.Step])
            );
            var share = goal.Revision?.IsFirm(point.Step) == true ? OwnShare : 1;
            program.AddKinkedCost(share * weight * above, share * weight * below, error);
            program.AddSquareCost(weight * SquareSlope / twiceSizeKva, error);
            program.AddSquareCost(
                weight * reactiveSlope / twiceSizeKva,
                network.Reactive[point] - reactivePlan[point.Step]
            );
        }

        for (var step = 0; goal.Revision?.IsFirm(step) == true; step++)
        {
            AddMeanError(program, network, tariff, step, plan[step]);
        }
    }

    private static void AddMeanError(
        ProgramBuilder program,
        NetworkVariables network,
        Tariff tariff,
        int step,
        Affine plan
    )
    {
        var horizon = network.Horizon;
        var stepWeight = horizon.PointsAt(step).Select(horizon.DecidedAt).Distinct().Sum(horizon.WeightOf);
        var weight = (1 - OwnShare) * network.Goal.TrackingWeight * stepWeight;
        program.Stage = new(step, Stage.All);
        var error = program.NewVariable();
        program.RequireEqual(network.Expected(network.Active, step) - plan, error);
        program.AddKinkedCost(
            weight * tariff.Weigh(tariff.Surcharges.ShortPerMwh[step]),
            weight * tariff.Weigh(tariff.Surcharges.LongPerMwh[step]),
            error
        );
    }
}
