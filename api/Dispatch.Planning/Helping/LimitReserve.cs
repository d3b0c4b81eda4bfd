using Dispatch.Planning.Costs;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Helping;

/// <summary>
/// The charge that a participant's own limits will need. A solve of the day would lend even that, and count on getting
/// it back at the last moment and at full power. Help may only use what is spare without any such hope.
/// </summary>
internal static class LimitReserve
{
    private const int MaxPasses = 3;

    // Of the need, for a day that is worse than its scenarios.
    private const double MarginShare = 0.1;

    /// <summary>Where each battery must end the present step, by network and id.</summary>
    public static Dictionary<(string Network, string Battery), ChargeBand> Find(
        DispatchedDay dispatched,
        Outlook outlook,
        Area present,
        Blocks blocks,
        CancellationToken cancellation
    )
    {
        // Without plans to keep, only a limit moves a battery, and its effort spreads that evenly.
        var area = outlook.Future(present, blocks, cancellation);
        area.Linearize(cancellation);
        var solver = new AreaSolver(new(dispatched.Options), tariff: null, isCoordinated: true);
        for (var pass = 1; pass <= MaxPasses; pass++)
        {
            solver.Solve(
                area,
                goal => outlook.Promised(goal) with { TrackingWeight = 0, PlannedShifts = null },
                cancellation
            );
            if (!area.TryFlow(cancellation) || !area.NeedsAnotherSolve())
            {
                break;
            }
        }

        return area
            .Networks.SelectMany(network => network.Devices.OfType<BatteryDevice>())
            .ToDictionary(battery => (battery.Network.Id, battery.Id), BandOf);
    }

    private static ChargeBand BandOf(BatteryDevice battery)
    {
        var soc = battery.Charge.Under(battery.Network.Schedule.Of(battery.Active));
        var next = soc[Point.Present];
        double Spare(double room, double need) => Math.Max(0, room - ((1 + MarginShare) * need));
        return new(
            next - Spare(next - battery.LowestSoc, next - soc.Min()),
            next + Spare(battery.HighestSoc - next, soc.Max() - next)
        );
    }
}
