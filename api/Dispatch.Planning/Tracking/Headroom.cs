using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>
/// Finds the steps in which idle devices stay clear of all limits, in every scenario. No limit can ask for charge
/// there, so they need not be solved one by one.
/// </summary>
internal static class Headroom
{
    /// <summary>A power flow need not be exact to tell that much room.</summary>
    public const double FlowTolerance = 1e-4;

    // As a share of the flows.
    private const double Needed = 0.05;

    /// <summary>By step, from the AC power flow.</summary>
    /// <param name="idle">With idle devices.</param>
    /// <param name="peakKw">The top network's import above which a peak is charged, if one is.</param>
    public static bool[] IsAmple(Area idle, double? peakKw, CancellationToken cancellation)
    {
        var isAmple = new bool[idle.Horizon.Steps];

        // A power factor can bind at any flow.
        if (idle.Networks.Any(network => network.ReactiveRatio is not null) || !idle.TryFlow(cancellation))
        {
            return isAmple;
        }

        Array.Fill(isAmple, true);
        foreach (var network in idle.Networks)
        {
            var neededKw = Needed * GridModel.BaseKva * network.Connection.Max(power => Math.Abs(power.Real));
            foreach (var point in idle.Horizon.AllPoints())
            {
                var kw = network.Connection[point].Real * GridModel.BaseKva;
                isAmple[point.Step] =
                    isAmple[point.Step]
                    && !(network == idle.Top && kw > peakKw - neededKw)
                    && (
                        network.Contract.IsEmpty
                        || network.Contract.At(point.Step).All(limit => limit.ExcessKw(kw) < -neededKw)
                    )
                    && network.Limits.HasHeadroom(point, Needed);
            }
        }

        return isAmple;
    }
}
