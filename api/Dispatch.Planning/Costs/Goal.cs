using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Planning.Helping;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;

namespace Dispatch.Planning.Costs;

/// <summary>What one network's part of the cost asks for.</summary>
internal sealed record Goal(LocalNetwork Network, double TrackingWeight, PlanningRun Run)
{
    /// <summary>What it pays, unless the objective is tracking.</summary>
    public Tariff? Tariff { get; init; }

    /// <summary>On the day: the plan that was promised, by step in per unit. Without one, the plan is free.</summary>
    public Complex[]? FixedPlan { get; init; }

    /// <summary>
    /// On the day: what the present step of <see cref="FixedPlan"/> holds to make up for its part that has passed. It
    /// adds nothing to the step's mean.
    /// </summary>
    public double CatchUp { get; init; }

    /// <summary>
    /// On the day: the mean schedules of the batteries whose charge the plan was made to shift, by id and step in per
    /// unit. To follow them takes no effort.
    /// </summary>
    public IReadOnlyDictionary<string, double[]>? PlannedShifts { get; init; }

    /// <summary>
    /// On the day, with a tariff: the mean curtailment of the plan, by generator and step in per unit.
    /// </summary>
    public IReadOnlyDictionary<string, double[]>? PlannedCurtailment { get; init; }

    /// <summary>
    /// On the day, under tracking: the share of its weight that the error of each step keeps. A tariff has that in its
    /// surcharges.
    /// </summary>
    public double[]? ErrorShares { get; init; }

    /// <summary>While a participant helps: where each battery must end the present step.</summary>
    public ChargeBand[]? Reserve { get; init; }

    /// <summary>On the day: where the promised plan may still change.</summary>
    public RevisionGoal? Revision { get; init; }

    /// <summary>On the day: the least weight of any plan that a battery could take its energy from.</summary>
    public double? LeastWeight { get; init; }

    /// <summary>
    /// On the day: only correct the present schedule. Costs count from it, and what serves later steps is left out.
    /// </summary>
    public bool IsCorrection { get; init; }

    /// <summary>The goals of an area's networks where they are planned together.</summary>
    /// <param name="tariff">That of the area's top network.</param>
    /// <param name="holdsTop">False for a participant, whose networks are all downstream.</param>
    public static List<Goal> Coordinated(Area area, PlanningRun run, Tariff? tariff, bool holdsTop = true) =>
        area.Networks.ConvertAll(network =>
        {
            var isTop = holdsTop && network == area.Top;

            // The surcharges of a bill are what they are.
            var given =
                isTop && run.Objective == Objectives.Cost ? null : network.Grid.Network.Connection.TrackingWeight;
            var weight = given ?? (isTop ? 1 : run.DownstreamWeight);
            return new Goal(network, weight, run) { Tariff = isTop ? tariff : tariff?.Downstream() };
        });

    /// <summary>The goals of an area's networks where each looks after its own plan alone.</summary>
    /// <inheritdoc cref="Coordinated"/>
    public static List<Goal> Alone(Area area, PlanningRun run, Tariff? tariff) =>
        area.Networks.ConvertAll(network => new Goal(network, 1, run)
        {
            Tariff = network == area.Top ? tariff : tariff?.DownstreamAlone(),
        });

    public double EffortOf(Battery battery) => battery.Effort ?? Run.BatteryEffort;
}
