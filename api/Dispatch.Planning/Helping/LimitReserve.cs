using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Helping;

/// <summary>The states of charge between which a battery must end the present step.</summary>
public sealed record ChargeBand(string Network, string Battery, double Lowest, double Highest);

/// <summary>
/// The charge that a participant's own limits will need. A solve of the day would lend even that, and count on getting
/// it back at the last moment and at full power. Help may only use what is spare without any such hope.
/// </summary>
internal static class LimitReserve
{
    private const int MaxPasses = 3;

    // Of the need, for a day that is worse than its scenarios.
    private const double MarginShare = 0.1;

    /// <param name="own">The participant's own course, which the bands always allow.</param>
    public static ChargeBand[] Find(
        DispatchedDay dispatched,
        Outlook outlook,
        Area present,
        Blocks blocks,
        LaterCourse own,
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

        return [.. new LaterCourse(area).Batteries.Zip(own.Batteries, BandOf)];
    }

    private static ByPoint<double> SocOf(BatteryDevice battery) =>
        battery.Charge.Under(battery.Network.Schedule.Of(battery.Active));

    private static ChargeBand BandOf(BatteryDevice battery, BatteryDevice unasked)
    {
        var (soc, own) = (SocOf(battery), SocOf(unasked)[Point.Present]);
        var next = soc[Point.Present];
        static double Spare(double room, double need) => Math.Max(0, room - ((1 + MarginShare) * need));
        return new(
            battery.Network.Id,
            battery.Id,
            Math.Min(own, next - Spare(next - battery.LowestSoc, next - soc.Min())),
            Math.Max(own, next + Spare(battery.HighestSoc - next, soc.Max() - next))
        );
    }
}
