using Dispatch.Grid;

namespace Dispatch.Planning.Model;

/// <summary>The size of a dispatch's flows, with which its tolerances scale.</summary>
internal readonly record struct GridSize(double Kva)
{
    private const double ToleranceShare = 1e-4;

    // Another owner's batteries show in no idle flow, so a feeder to nothing but those would have no size at all.
    private const double LeastWithRemoteKva = 20;

    /// <summary>
    /// How near the flows must come to an optimum or to the AC power flow: a share of a small grid's.
    /// </summary>
    public double ToleranceKw => Math.Min(PlanningRun.AcGapKva, ToleranceShare * Kva);

    /// <param name="top">It has its slopes.</param>
    public static GridSize Of(LocalNetwork top, PlanningInputs inputs)
    {
        var below = NetworkTree.Below(top.Id, inputs.Networks).Where(id => id != top.Id);
        var batteriesKva = below.SelectMany(id => inputs.Networks[id].Batteries ?? []).Sum(battery => battery.RatedKva);
        var leastKva = Math.Max(batteriesKva, inputs.Participants().Any() ? LeastWithRemoteKva : 0);
        return new(Math.Max(top.Baseline!.SizeKva, leastKva));
    }
}
