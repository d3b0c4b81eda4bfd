using Dispatch.Contracts;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Planning.Results;

namespace Dispatch.Planning.Metering;

/// <summary>
/// Setpoints without a plan or a solver: batteries rest, and all generators are turned down by the least share that
/// relieves the limits.
/// </summary>
internal static class ProtectiveCurtailment
{
    private const int Shares = 20;

    // Any injection moves every voltage a little, which is no reason to give up generation.
    private const double LeastRelief = 0.1;

    /// <summary>Gives the present step these schedules, and their AC state.</summary>
    /// <param name="present">With the devices as they run now.</param>
    public static void Apply(Area present, CancellationToken cancellation)
    {
        // A generator that is not measured has at least what is being held back.
        var generators = (
            from network in present.Networks
            from generator in network.Devices.OfType<CurtailableGenerator>()
            let heldBack = network.Schedule[generator.Curtailed, Point.Present]
            select (network, generator.Curtailed, Most: Math.Max(generator.AvailableAt(Point.Present), heldBack))
        ).ToList();
        double ExcessAt(int share)
        {
            present.Networks.ForEach(network => network.Schedule = network.Schedule.Idle());
            present.Networks.ForEach(network => network.DeadBand.Forget(Point.Present));
            generators.ForEach(one => one.network.Schedule[one.Curtailed, Point.Present] = one.Most * share / Shares);
            return present.TryFlow(cancellation)
                ? ViolationsIn(present).Sum(ViolationList.ExcessOf)
                : double.PositiveInfinity;
        }

        var atRest = ExcessAt(0);
        var (chosen, least) = (0, atRest * (1 - LeastRelief));
        for (var share = 1; share <= Shares && least > 0 && generators.Count > 0; share++)
        {
            if (ExcessAt(share) is var excess && excess < least)
            {
                (chosen, least) = (share, excess - (LeastRelief / Shares * excess));
            }
        }

        if (atRest > 0 && double.IsPositiveInfinity(ExcessAt(chosen)))
        {
            // It throws, and says where.
            present.Flow(cancellation);
        }
    }

    public static IEnumerable<Violation> ViolationsIn(Area present) =>
        LimitCheck.ViolationsIn(present, checksFinalState: false).Where(ViolationList.IsOfGrid);
}
