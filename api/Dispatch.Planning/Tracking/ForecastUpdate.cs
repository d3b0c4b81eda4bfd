using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>
/// Corrects a dispatch's scenarios by what is measured. A forecast's error lasts for a while, so each scenario is moved
/// by what its <see cref="Persistence"/> expects from the readings' distance to it.
/// </summary>
/// <param name="learns">Whether each profile has the persistence of its scenarios, or else the usual one.</param>
internal sealed class ForecastUpdate(DispatchedDay dispatched, Moment now, EarlierReadings earlier, bool learns)
{
    private readonly Horizon day = dispatched.Day;
    private readonly Persistence usual = Persistence.Usual(dispatched.Day);

    /// <summary>
    /// The share that is left of a present error at a network's or participant's meter, by steps ahead.
    /// </summary>
    public double[] FadeOf(string id) =>
        (learns && dispatched.Inputs.Networks.ContainsKey(id) ? dispatched.PersistenceOf(id) : usual).Fade(
            now.Step,
            day.Steps
        );

    /// <summary>A network's scenarios from the present step on.</summary>
    public ScenarioSet Of(string id, Measurements measured)
    {
        var (network, set) = (dispatched.Inputs.Networks[id], dispatched.Inputs.ScenarioSets.GetValueOrDefault(id));
        var scenarios = set?.Scenarios ?? [.. day.Probabilities.Select(_ => new Scenario { ActiveKw = [] })];
        var (active, reactive) = (new Dictionary<string, double[][]>(), new Dictionary<string, double[][]>());
        foreach (var profile in network.ProfileFollowers().GroupBy(element => element.ProfileName))
        {
            var name = profile.Key;
            var (kw, kvar) = (ValueOf(measured.ActiveKw, name), ValueOf(measured.ReactiveKvar, name));
            var persistence = learns ? dispatched.PersistenceOf(id, name) : usual;
            active[name] = Update(scenarios.Select(one => one.ActiveKw[name]), persistence, kw, earlier.Of(id, name));

            // Otherwise the reactive power goes on following the active.
            if (kvar is not null || scenarios.Any(scenario => scenario.ReactiveKvar?.ContainsKey(name) == true))
            {
                reactive[name] = Update(scenarios.Select(one => Profiles.KvarOf(profile, one)), persistence, kvar, []);
            }
        }

        var voltage = Voltages(
            [.. scenarios.Select(scenario => VoltageOf(network, scenario))],
            id == dispatched.Inputs.Top ? measured.ConnectionVoltagePu : null
        );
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
            MaxImportKw = set?.MaxImportKw?[now.Step..],
            MaxExportKw = set?.MaxExportKw?[now.Step..],
            Scenarios = [.. Enumerable.Range(0, scenarios.Length).Select(Updated)],
        };
    }

    private static double? ValueOf(Dictionary<string, double>? readings, string name) =>
        readings is not null && readings.TryGetValue(name, out var value) ? value : null;

    private double[] VoltageOf(Network network, Scenario scenario) =>
        [.. Enumerable.Range(0, day.Steps).Select(any => Profiles.ConnectionVoltageOf(network, scenario, any))];

    // Scenarios often draw the voltage at random, and so tell nothing of how it moves. A draw's distance from the
    // reading must not push the next draws out of their range, or batteries would gather charge for a false limit.
    private double[][] Voltages(double[][] forecasts, double? measured)
    {
        var updated = Update(forecasts, usual, measured, []);
        var seen = forecasts.SelectMany(series => series).Append(measured ?? forecasts[0][0]);
        var (lowest, highest) = learns ? (seen.Min(), seen.Max()) : (double.NegativeInfinity, double.PositiveInfinity);
        return Array.ConvertAll(updated, series => Array.ConvertAll(series, pu => Math.Clamp(pu, lowest, highest)));
    }

    private double[][] Update(
        IEnumerable<double[]> scenarios,
        Persistence persistence,
        double? measured,
        Reading[] before
    )
    {
        double[][] forecasts = [.. scenarios];
        double MeanAt(double[][] series, int step) =>
            series.Zip(day.Probabilities, (one, share) => share * one[step]).Sum();
        if (now.IsBeforeDay && before.Length == 0)
        {
            return forecasts;
        }

        // Without any reading, the scenarios' mean stands in, since the present step must be the same in all.
        measured ??= before.Length == 0 ? MeanAt(forecasts, now.Step) : null;
        var readings = EarlierReadings.ByStep(
            measured is { } value ? [.. before, new(now.Step, now.Step, value)] : before
        );
        var updated = Array.ConvertAll(forecasts, forecast => Corrected(forecast, persistence, readings));
        if (!now.IsBeforeDay)
        {
            var present = measured ?? MeanAt(updated, 0);
            Array.ForEach(updated, series => series[0] = present);
        }

        return updated;
    }

    // A value that is zero, as the sun's is at night, stays zero, and none changes its sign against the last reading's.
    private double[] Corrected(double[] forecast, Persistence persistence, Reading[] readings)
    {
        var (values, last) = (persistence.Ahead(readings, forecast, now.Step), readings[^1]);
        for (var ahead = 0; ahead < values.Length; ahead++)
        {
            var expected = forecast[now.Step + ahead];
            var updated = expected + values[ahead];
            values[ahead] =
                expected == 0 && forecast[last.ForecastStep] != 0 ? 0
                : expected >= 0 && updated < 0 && last.Value >= 0 ? 0
                : updated;
        }

        return values;
    }
}
