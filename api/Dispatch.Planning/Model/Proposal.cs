using System.Numerics;

namespace Dispatch.Planning.Model;

/// <summary>A schedule that a solve found for one network, and what the linear model expects of it.</summary>
/// <param name="Connection">The import.</param>
/// <param name="Excess">The largest relative excess over any grid limit, or 0.</param>
/// <param name="Watched">The grid limits that had to be stated, from which the next solve starts.</param>
internal sealed record Proposal(
    LocalNetwork Network,
    Schedule Schedule,
    ByPoint<Complex> Connection,
    double Excess,
    WatchedLimits Watched
)
{
    /// <summary>Where losses are paid for: what a further kW of them would cost, in kW² per kW.</summary>
    public ByPoint<double>? ImportPrices { get; init; }

    /// <summary>In a revision: the change of the plan, by step in per unit.</summary>
    public double[]? PlanChange { get; init; }

    /// <inheritdoc cref="ConnectionLimits.ModelledKw"/>
    public ByPoint<double>? LimitedKw { get; init; }
}
