using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;

namespace Dispatch.Planning.Admm;

/// <summary>What aggregator and participant alike do in an iteration.</summary>
internal static class OwnSolve
{
    /// <summary>Solves an area's problem and, unless that is a trial, moves on to its schedules.</summary>
    /// <returns>Null if no solver found an optimum.</returns>
    public static Solution? SolveOn(
        this Area area,
        LimitTerms terms,
        DispatchProblem problem,
        DispatchProblem.Extension negotiate,
        CancellationToken cancellation
    )
    {
        Solution[] Solve() => [problem.Solve(cancellation, negotiate, limitPrice: terms.Price)];
        if (terms.IsTrial)
        {
            return SafeStep.TrySolve(Solve)?[0];
        }

        var solutions = area.TryAdvance(Solve, cancellation);
        area.Networks.ForEach(network => network.LossPrices.FollowIfDueInAdmm());
        return solutions?[0];
    }
}
