using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Tracking;
using Dispatch.Series;

namespace Dispatch.Planning.Metering;

/// <summary>What each network has imported since the present step began, by the readings so far.</summary>
public static class StepEnergy
{
    // Half a step, less what a clock may waver.
    private const double SparseShare = 0.45;

    /// <summary>In kWh by network, where the request does not say. Time without a reading counts as planned.</summary>
    /// <param name="earlier">From a step before the present one on.</param>
    public static Dictionary<string, double> Of(SetpointRequest request, DispatchedDay dispatched, HeldValues earlier)
    {
        var (day, step) = (dispatched.Day, Moment.Of(request.Time, dispatched.Day).Step);
        var present = new Intervals(day.Start.AddMinutes((double)step * day.StepMinutes), day.StepMinutes, 1);
        var last = earlier.Samples.LastOrDefault(sample => sample.Time < request.Time && sample.Time >= present.Start);
        var hours = (request.Time - last?.Time)?.TotalHours ?? 0;

        // A reading shows the setpoints before its own. Held for half a step, it would have each step make up for the
        // last one's correction, for ever. So the batteries then count as they have run since.
        double DischargedSinceKwh(string id) =>
            hours < SparseShare * day.StepHours || !double.IsFinite(new Channel(id, Quantity.ConnectionKw).In(last))
                ? 0
                : hours
                    * NetworkTree.Below(id, dispatched.Inputs.Networks).Sum(below => ChangeKw(below, last!, request));
        var energies =
            from id in dispatched.Inputs.Networks.Keys
            let key = new Channel(id, Quantity.ConnectionKw).Key
            where request.Networks.GetValueOrDefault(id)?.StepEnergyKwh is null && earlier.Channels.Contains(key)
            let kwh = earlier.Integral(key, present, request.Time, dispatched.PlanKwOf(id)[step])
            where kwh is not null
            select (id, kwh.Value - DischargedSinceKwh(id));
        return energies.ToDictionary();
    }

    private static double ChangeKw(string id, Sample last, SetpointRequest request) =>
        (
            from battery in request.Networks.GetValueOrDefault(id)?.Batteries ?? []
            let output = new Channel(id, Quantity.BatteryKw, battery.Key)
            select output.FollowedKw(Quantity.OrderedKw, last, battery.Value.ActiveKw)
        ).Sum();
}
