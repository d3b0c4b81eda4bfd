using Dispatch.Contracts;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>
/// One term of a network's cost under tracking, in kW²: the mean over steps of the expectation over scenarios.
/// </summary>
internal interface ICost
{
    /// <summary>Adds the term to a program, each point at its <see cref="Horizon.WeightOf(Point)"/>.</summary>
    void AddTo(ProgramBuilder program, NetworkVariables network);

    /// <summary>The same term for a day's result, which the AC power flow has given.</summary>
    double Evaluate(Goal goal, NetworkResult result);
}
