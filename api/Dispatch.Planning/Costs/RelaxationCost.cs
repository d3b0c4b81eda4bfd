using Dispatch.Contracts;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>
/// The relaxed power factor limit of Stai et al. (2017) splits P0 = Pplus - Pminus, and keeps the two from both growing
/// by relaxationWeight (Pplus² + Pminus²). With S = Pplus + Pminus, that is relaxationWeight (S² + P0²) / 2.
/// </summary>
internal sealed class RelaxationCost : ICost, IPricedCost
{
    public void AddTo(ProgramBuilder program, NetworkVariables network, Tariff tariff) => AddTo(program, network);

    public void AddTo(ProgramBuilder program, NetworkVariables network)
    {
        if (!Applies(network.Goal))
        {
            return;
        }

        var magnitude = network.ActiveMagnitude;
        foreach (var point in network.EachPoint())
        {
            var weight = network.Horizon.WeightOf(point) * network.Goal.Run.RelaxationWeight / 2;
            program.AddSquareCost(weight, magnitude[point]);
            program.AddSquareCost(weight, network.Active[point]);
        }
    }

    public double Evaluate(Goal goal, NetworkResult result) =>
        Applies(goal)
            ? goal.Run.RelaxationWeight
                * goal.Expected(result, (scenario, step) => Penalty(scenario, step, goal.Network.ReactiveRatio!.Value))
            : 0;

    private static bool Applies(Goal goal) => goal.Run.RelaxesPowerFactor && goal.Network.ReactiveRatio is not null;

    // At the least S that allows both P0 and Q0.
    private static double Penalty(ScenarioResult scenario, int step, double reactiveRatio)
    {
        var (kw, kvar) = (scenario.ConnectionKw[step], scenario.ConnectionKvar[step]);
        var magnitude = Math.Max(Math.Abs(kw), reactiveRatio > 0 ? Math.Abs(kvar) / reactiveRatio : 0);
        return ((magnitude * magnitude) + (kw * kw)) / 2;
    }
}
