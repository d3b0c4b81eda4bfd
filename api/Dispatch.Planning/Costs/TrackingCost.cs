using Dispatch.Contracts;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>The distance from the plan: weight ((P0 - planP)² + (Q0 - planQ)²).</summary>
internal sealed class TrackingCost : ICost
{
    public void AddTo(ProgramBuilder program, NetworkVariables network)
    {
        if (network.Goal.TrackingWeight > 0)
        {
            Track(program, network, network.Active, network.ActivePlan());
            Track(program, network, network.Reactive, network.ReactivePlan());
        }
    }

    public double Evaluate(Goal goal, NetworkResult result) =>
        goal.TrackingWeight
        * goal.Expected(result, (scenario, step) =>
            Math.Pow(scenario.ConnectionKw[step] - result.PlanKw[step], 2)
            + Math.Pow(scenario.ConnectionKvar[step] - result.PlanKvar[step], 2)
        );

    private static void Track(ProgramBuilder program, NetworkVariables network, ByPoint<Affine> power, Affine[] plan)
    {
        foreach (var point in network.EachPoint())
        {
            program.AddSquareCost(
                network.Goal.TrackingWeight
                    * network.Horizon.WeightOf(point)
                    * (network.Goal.ErrorShares?[point.Step] ?? 1),
                power[point],
                origin: plan[point.Step]
            );
        }
    }
}
