using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>
/// Corrects a dispatch's scenarios by what is measured at one step. A forecast's error persists for a while, so
/// updated[t] = scenario[t] + exp(-hours ahead / 2) (measured - scenario[now]).
/// </summary>
internal sealed class ForecastUpdate(Horizon day, int step)
{
    private const double FadeHours = 2;

    /// <summary>The share of the present error that is left, by steps ahead.</summary>
    public double[] Fade { get; } =
    [.. Enumerable.Range(0, day.Steps - step).Select(ahead => Math.Exp(-ahead * day.StepHours / FadeHours))];

    /// <summary>A network's scenarios from the present step on.</summary>
    /// <param name="voltagePu">The measured upstream voltage, if this is the top network.</param>
    public ScenarioSet Of(Network network, ScenarioSet? set, Measurements measured, double? voltagePu)
    {
        var scenarios = set?.Scenarios ?? [.. day.Probabilities.Select(_ => new Scenario { ActiveKw = [] })];
        var (active, reactive) = (new Dictionary<string, double[][]>(), new Dictionary<string, double[][]>());
        foreach (var profile in network.ProfileFollowers().GroupBy(element => element.ProfileName))
        {
            var name = profile.Key;
            var (kw, kvar) = (Reading(measured.ActiveKw, name), Reading(measured.ReactiveKvar, name));
            active[name] = Update(scenarios.Select(scenario => scenario.ActiveKw[name]), kw);

            // Otherwise the reactive power goes on following the active.
            if (kvar is not null || scenarios.Any(scenario => scenario.ReactiveKvar?.ContainsKey(name) == true))
            {
                reactive[name] = Update(scenarios.Select(scenario => Profiles.KvarOf(profile, scenario)), kvar);
            }
        }

        var voltage = Update(scenarios.Select(scenario => VoltageOf(network, scenario)), voltagePu);
        Scenario Updated(int index) =>
            new()
            {
                ConnectionVoltagePu = voltage[index],
                ActiveKw = active.ToDictionary(profile => profile.Key, profile => profile.Value[index]),
                ReactiveKvar = reactive.ToDictionary(profile => profile.Key, profile => profile.Value[index]),
            };
        return new()
        {
            Start = day.Start,
            StepMinutes = day.StepMinutes,
            MaxImportKw = set?.MaxImportKw?[step..],
            MaxExportKw = set?.MaxExportKw?[step..],
            Scenarios = [.. Enumerable.Range(0, scenarios.Length).Select(Updated)],
        };
    }

    private static double? Reading(Dictionary<string, double>? readings, string name) =>
        readings is not null && readings.TryGetValue(name, out var value) ? value : null;

    private double[] VoltageOf(Network network, Scenario scenario) =>
        [.. Enumerable.Range(0, day.Steps).Select(any => Profiles.ConnectionVoltageOf(network, scenario, any))];

    // Without a measurement, the scenarios' mean stands in, since the present step must be the same in all.
    private double[][] Update(IEnumerable<double[]> scenarios, double? measured)
    {
        var now = measured ?? scenarios.Zip(day.Probabilities, (series, share) => share * series[step]).Sum();
        return [.. scenarios.Select(series => Fade.Select((_, ahead) => ValueAt(series, ahead, now)).ToArray())];
    }

    // A value that is zero, as the sun's is at night, stays zero, and none changes its sign against the measurement's.
    private double ValueAt(double[] series, int ahead, double now)
    {
        var forecast = series[step + ahead];
        var updated = forecast + (Fade[ahead] * (now - series[step]));
        return ahead == 0 ? now
            : forecast == 0 && series[step] != 0 ? 0
            : forecast >= 0 && updated < 0 && now >= 0 ? 0
            : updated;
    }
}
