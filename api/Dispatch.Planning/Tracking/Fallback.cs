using Dispatch.Planning.Model;
using Dispatch.Planning.Results;

namespace Dispatch.Planning.Tracking;

/// <summary>Setpoints without a solver: idle devices, unless the dispatch's own schedule breaks fewer limits.</summary>
internal static class Fallback
{
    /// <summary>Gives the present step these schedules, and their AC state.</summary>
    public static void Apply(Area present, PlannedDay planned, CancellationToken cancellation)
    {
        var whenIdle = RunAndCountViolations(present, follow: null, cancellation);
        if (whenIdle > 0 && RunAndCountViolations(present, planned, cancellation) >= whenIdle)
        {
            RunAndCountViolations(present, follow: null, cancellation);
        }
    }

    // Runs the devices by a plan, or else idle, and leaves them so.
    private static int RunAndCountViolations(Area present, PlannedDay? follow, CancellationToken cancellation)
    {
        foreach (var network in present.Networks)
        {
            network.Schedule = network.Schedule.Idle();
            if (follow is not null)
            {
                network.Schedule.Apply(Point.Present, follow.MeanControls(network));
                Array.ForEach(network.Devices, device => device.Trim(network.Schedule));
            }

            // A failed solve may have left voltages that no power flow should start from.
            network.DeadBand.Forget(Point.Present);
        }

        present.Flow(cancellation);
        return LimitCheck.ViolationsIn(present, checksFinalState: false).Count();
    }
}
