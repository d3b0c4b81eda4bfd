using Dispatch.Contracts;

namespace Dispatch.Planning.Costs;

/// <summary>The terms whose sum is a network's cost, in every method.</summary>
internal static class CostTerms
{
    /// <summary>Under the objective tracking. Under any objective, they give a result's cost in kW².</summary>
    public static readonly ICost[] Squared =
    [
        new TrackingCost(),
        new EffortCost(),
        new CurtailmentCost(),
        new RelaxationCost(),
    ];

    /// <summary>Under the objectives imbalance and cost.</summary>
    public static readonly IPricedCost[] Priced =
    [
        new EnergyCost(),
        new ImbalanceCost(),
        new RevisionCost(),
        new PeakCost(),
        new WearCost(),
        new LostGenerationCost(),
        new LossCost(),
        new RelaxationCost(),
    ];

    /// <summary>The mean over steps of the expectation over scenarios, of a value at a scenario's step.</summary>
    public static double Expected(this Goal goal, NetworkResult result, Func<ScenarioResult, int, double> valueAt) =>
        goal.Network.Horizon.Mean(point => valueAt(result.Scenarios[point.Scenario], point.Step)).Average();
}
