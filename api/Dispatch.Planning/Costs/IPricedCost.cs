using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>
/// One term of a network's cost under the objectives imbalance and cost. <see cref="Billing"/> evaluates those that are
/// money.
/// </summary>
internal interface IPricedCost
{
    /// <summary>Adds the term to a program, with each price as <see cref="Tariff.Weigh"/> gives it.</summary>
    void AddTo(ProgramBuilder program, NetworkVariables network, Tariff tariff);
}
