using Dispatch.Contracts;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Results;

/// <summary>The state of charge that a plan expects of a battery.</summary>
internal static class MeanCharge
{
    /// <summary>The mean over the scenarios, after each step.</summary>
    public static double[] Of(DispatchResult result, NetworkResult network, string battery) =>
        new Horizon(result.Start, result.StepMinutes, network.PlanKw.Length, result.Probabilities).Mean(point =>
            network.Scenarios[point.Scenario].Batteries[battery].Soc[point.Step]
        );

    /// <summary>
    /// At the day's end: a known charge, and the change that the plan still expects. Revisions undo the distance
    /// between the two, so with them the plan's own end is the better guess.
    /// </summary>
    /// <param name="known">A charge and the steps that had passed by then. Null while revisions can still act.</param>
    public static double AtEnd(
        DispatchResult result,
        NetworkResult network,
        Battery battery,
        (double Steps, double Soc)? known
    )
    {
        var initial = network.Batteries!.First(one => one.Id == battery.Id).InitialSoc;
        double[] planned = [initial, .. Of(result, network, battery.Id)];
        double PlannedAfter(double steps) =>
            double.Lerp(planned[(int)steps], planned[(int)Math.Ceiling(steps)], steps % 1);
        var distance = known is var (passed, soc) ? soc - PlannedAfter(Math.Clamp(passed, 0, planned.Length - 1)) : 0;
        return Math.Clamp(planned[^1] + distance, battery.MinSoc, battery.MaxSoc);
    }
}
