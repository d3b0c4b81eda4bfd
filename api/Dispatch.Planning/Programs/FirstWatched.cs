using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Programs;

/// <summary>
/// The grid limits that a solve states at first. Any set gives the same optimum, but each limit that must be added
/// later costs a solve from the start, and a set that stays lets the solver go on from its last answer.
/// </summary>
internal static class FirstWatched
{
    public static WatchedLimits Of(Goal goal)
    {
        var network = goal.Network;
        if (goal.Tariff is { FollowsEnergyPrice: true })
        {
            return network.Watched.IsEmpty ? MetAtFullPower(network) : network.Watched;
        }

        var screening = network.Limits.Screen(network.Schedule, network.Watched);
        return screening.BreaksUnwatched || network.Watched.IsEmpty ? network.Watched.With(screening) : network.Watched;
    }

    // A price of energy drives batteries to their ratings, and a limit in one step only moves them to the next.
    private static WatchedLimits MetAtFullPower(LocalNetwork network)
    {
        var watched = network.Watched;
        foreach (var direction in (int[])[-1, 1])
        {
            var schedule = network.Schedule.Copy();
            var settings = network.Devices.SelectMany(device => device.AtFullPower(direction)).ToList();
            foreach (var point in network.Horizon.AllPoints())
            {
                schedule.Apply(point, settings);
            }

            watched = watched.With(network.Limits.ScreenWorst(schedule, watched));
        }

        return watched;
    }
}
