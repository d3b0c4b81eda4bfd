using Dispatch.Contracts;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>
/// Each battery's work: effort (p² + q²). Many plans can be kept equally well, and this picks the one that asks least.
/// </summary>
internal sealed class EffortCost : ICost
{
    public void AddTo(ProgramBuilder program, NetworkVariables network)
    {
        var (goal, schedule) = (network.Goal, network.Network.Schedule);
        foreach (var battery in network.Network.Devices.OfType<BatteryDevice>())
        {
            var (effort, shift) = (goal.EffortOf(battery.Battery), goal.PlannedShifts?.GetValueOrDefault(battery.Id));
            foreach (var point in network.EachPoint())
            {
                // On the day, effort counts from what the battery is meant to do anyway.
                var (active, reactive) = goal.IsCorrection
                    ? (schedule[battery.Active, point], schedule[battery.Reactive, point])
                    : (shift?[point.Step] ?? 0, 0);
                var weight = effort * network.Horizon.WeightOf(point);
                program.AddSquareCost(weight, network[battery.Active, point] - active);
                program.AddSquareCost(weight, network[battery.Reactive, point] - reactive);
            }
        }
    }

    public double Evaluate(Goal goal, NetworkResult result) =>
        result.Batteries!.Sum(battery =>
            goal.EffortOf(battery)
            * goal.Expected(result, (scenario, step) => SquaredKva(scenario.Batteries[battery.Id], step))
        );

    private static double SquaredKva(BatterySchedule schedule, int step) =>
        Math.Pow(schedule.ActiveKw[step], 2) + Math.Pow(schedule.ReactiveKvar[step], 2);
}
