using Dispatch.Contracts;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>
/// Each battery's wear, wearPerMwh |p|, and a tiny effort that makes the optimum unique. On the day the effort counts
/// from the schedule that the plan was made with.
/// </summary>
internal sealed class WearCost : IPricedCost
{
    // Effort counts as it would for a battery of this rating, so that it stays tiny beside prices at any size.
    private const double RatingOfEffortKva = 100;

    // An effort that was chosen for tracking must not outweigh prices.
    private const double MostEffort = 0.005;

    /// <summary>In kW² per kW.</summary>
    public static double PriceOf(Battery battery, Tariff tariff) =>
        tariff.Weigh(Math.Min(battery.WearPerMwh ?? 0, tariff.MostWear));

    /// <summary>In kW² per kW².</summary>
    public static double EffortOf(Battery battery, Goal goal) =>
        Math.Min(goal.EffortOf(battery), MostEffort) * RatingOfEffortKva / battery.RatedKva;

    public void AddTo(ProgramBuilder program, NetworkVariables network, Tariff tariff)
    {
        foreach (var device in network.Network.Devices.OfType<BatteryDevice>())
        {
            var (battery, planned) = (device.Battery, network.Goal.PlannedShifts?.GetValueOrDefault(device.Id));
            var (wear, effort) = (PriceOf(battery, tariff), EffortOf(battery, network.Goal));
            foreach (var point in network.EachPoint())
            {
                var (weight, active) = (network.Horizon.WeightOf(point), network[device.Active, point]);
                program.AddKinkedCost(weight * wear, weight * wear, active);
                program.AddSquareCost(weight * effort, active - (planned?[point.Step] ?? 0));
                program.AddSquareCost(weight * effort, network[device.Reactive, point]);
            }
        }
    }
}
