using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Helping;

/// <summary>What a move costs a participant, as if its devices were one.</summary>
internal sealed class OwnersTerms
{
    /// <param name="tariff">From the present step on. Null under tracking.</param>
    public OwnersTerms(LaterCourse course, DispatchedDay dispatched, Tariff? tariff, LocalNetwork top)
    {
        var run = new PlanningRun(dispatched.Options);
        var goal = new Goal(top, top.Grid.Network.Connection.TrackingWeight ?? run.DownstreamWeight, run);
        var batteries = course.Batteries.ConvertAll(device => device.Battery);
        Weight = goal.TrackingWeight;

        // Squares share a move in inverse proportion to their weights.
        var ease = batteries.Sum(battery =>
            1 / (tariff is null ? goal.EffortOf(battery) : WearCost.EffortOf(battery, goal))
        );
        Effort = batteries.Count == 0 ? 0 : 1 / ease;
        MovePrice = tariff is null ? 0 : batteries.Min(battery => (double?)WearCost.PriceOf(battery, tariff)) ?? 0;
        CurtailmentPrice = course.Generators.Min(unit =>
            (double?)(tariff is null ? CurtailmentCost.PriceOf(unit) : LostGenerationCost.PriceOf(unit, tariff, 0))
        ) ?? 0;
    }

    /// <summary>As in the day's plan.</summary>
    public double Weight { get; }

    public double Effort { get; }

    public double MovePrice { get; }

    public double CurtailmentPrice { get; }
}
