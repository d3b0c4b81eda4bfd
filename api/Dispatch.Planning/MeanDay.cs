using Dispatch.Contracts;
using Dispatch.Planning.Model;

namespace Dispatch.Planning;

/// <summary>
/// A dispatch's scenarios as one: their mean. It is planned in a fraction of the time, for a first guess.
/// </summary>
internal static class MeanDay
{
    public static PlanningInputs Of(PlanningInputs inputs, Horizon horizon) =>
        inputs with
        {
            ScenarioSets = inputs.ScenarioSets.ToDictionary(
                set => set.Key,
                set => set.Value with { Scenarios = [MeanOf(set.Value.Scenarios, horizon)] }
            ),
        };

    /// <summary>Runs an area's devices in every scenario as they run in the mean day's area.</summary>
    public static void Spread(Area mean, Area area)
    {
        foreach (var (from, to) in mean.Networks.Zip(area.Networks))
        {
            to.Schedule.CopyControlsFrom(from.Schedule);
            Array.ForEach(to.Devices, device => device.Trim(to.Schedule));
        }
    }

    // A series that some scenarios leave to its default is left to it here.
    private static Scenario MeanOf(Scenario[] scenarios, Horizon horizon)
    {
        double[]? Mean(Func<Scenario, double[]?> seriesOf) =>
            Array.ConvertAll(scenarios, scenario => seriesOf(scenario)) is var series
            && series.All(one => one is not null)
                ? horizon.Mean(point => series[point.Scenario]![point.Step])
                : null;
        Dictionary<string, double[]> Means(Func<Scenario, Dictionary<string, double[]>?> profilesOf) =>
            (profilesOf(scenarios[0]) ?? [])
                .Keys.Select(name => (Name: name, Kw: Mean(scenario => profilesOf(scenario)?.GetValueOrDefault(name))))
                .Where(profile => profile.Kw is not null)
                .ToDictionary(profile => profile.Name, profile => profile.Kw!);
        return new()
        {
            ConnectionVoltagePu = Mean(scenario => scenario.ConnectionVoltagePu),
            ActiveKw = Means(scenario => scenario.ActiveKw),
            ReactiveKvar = Means(scenario => scenario.ReactiveKvar),
        };
    }
}
