using Dispatch.Contracts;
using Dispatch.Forecasting.Bayesian;
using Dispatch.Forecasting.Pricing;

namespace Dispatch.Forecasting;

/// <summary>
/// Makes a day's scenarios for a tree of networks. Each scenario stems from one past date in every series, so it means
/// one weather.
/// </summary>
public static class ScenarioGenerator
{
    private const int StaleDays = 14;

    /// <summary>A set for each network, by id. Only the top one's has prices.</summary>
    public static Dictionary<string, ScenarioSet> Generate(
        IReadOnlyList<NetworkHistory> networks,
        GenerateRequest request,
        CancellationToken cancellation
    )
    {
        var parallel = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        var method = MethodOf(request);
        var history = new DailyHistory(networks, request, method, parallel);
        List<string> priceWarnings = [];
        var prices = request.Prices is { } options
            ? new DayPrices(networks[0], options, history.Calendar.Days[history.Calendar.Target]).ToPlanWith(
                history.KnownUntil,
                priceWarnings
            )
            : null;
        var ensemble = method.Forecast(history, request, parallel);
        string[] warnings =
        [
            .. Staleness(history.Calendar, request.Date),
            .. history.SeriesBehind(),
            .. HolidayCalendars.Warnings(request),
            .. ensemble.Warnings,
        ];
        var sets = SetsOf(networks, request, history, ensemble with { Warnings = [.. warnings.Distinct()] });
        var top = networks[0].Network.Id!;
        sets[top] = sets[top] with { Prices = prices, Warnings = [.. sets[top].Warnings!, .. priceWarnings] };
        return sets;
    }

    private static IScenarioMethod MethodOf(ScenarioOptions options) =>
        options.Method switch
        {
            ScenarioMethods.SimilarDays => new SimilarDaysMethod(),
            _ => new BayesianMethod(),
        };

    private static Dictionary<string, ScenarioSet> SetsOf(
        IReadOnlyList<NetworkHistory> networks,
        GenerateRequest request,
        DailyHistory history,
        Ensemble ensemble
    )
    {
        // Voltages are drawn for all scenarios, so that reduction changes none of those that it keeps.
        var voltages = ConnectionVoltages(networks[0].Network, history, ensemble.ReferenceDays, request);
        var kept = Reduce(ensemble, request.ReduceTo);
        var target = history.Calendar.Days[history.Calendar.Target];
        var profiles = history
            .Profiles.Select(profile => profile.Source)
            .Index()
            .ToLookup(profile => profile.Item.Network);
        Scenario ScenarioOf(NetworkHistory network, int index, double probability) =>
            new()
            {
                Probability = probability,
                ReferenceDate = history.Calendar.Days[ensemble.ReferenceDays[index]].Date,
                ConnectionVoltagePu = network == networks[0] ? voltages[index] : null,
                ActiveKw = profiles[network.Network.Id!]
                    .ToDictionary(
                        profile => profile.Item.Name,
                        profile => target.ToSteps(ensemble.ActiveKw[profile.Index][index])
                    ),
            };
        return networks.ToDictionary(
            network => network.Network.Id!,
            network => new ScenarioSet
            {
                Start = target.Start,
                StepMinutes = target.StepMinutes,
                Scenarios = [.. kept.Select(scenario => ScenarioOf(network, scenario.Index, scenario.Probability))],
                Warnings = [.. ensemble.Warnings],
            }
        );
    }

    private static string[] Staleness(Calendar calendar, DateOnly date) =>
        calendar.Target > 0 && date.DayNumber - calendar.Days[^2].Date.DayNumber > StaleDays
            ? [$"The history that was used ends on {calendar.Days[^2].Date:O}, long before {date:O}."]
            : [];

    /// <summary>
    /// By scenario and step: as measured on the reference day, or else drawn uniformly from the range.
    /// </summary>
    private static double[][] ConnectionVoltages(
        Network top,
        DailyHistory history,
        int[] referenceDays,
        GenerateRequest request
    )
    {
        var target = history.Calendar.Days[history.Calendar.Target];
        if (history.Voltage is { } measured)
        {
            return [.. referenceDays.Select(day => target.ToSteps(measured.Days[day]!))];
        }

        var random = new Random(request.Seed ?? 0);
        var (lowest, highest) = request.ConnectionVoltage.RangeAt(top);
        double[] Draw() => [.. target.Slots.Select(_ => lowest + ((highest - lowest) * random.NextDouble()))];
        return [.. referenceDays.Select(_ => Draw())];
    }

    private static (int Index, double Probability)[] Reduce(Ensemble ensemble, int? keep)
    {
        var count = ensemble.ReferenceDays.Length;
        return keep < count
            ? Selection.Reduce(ensemble.ActiveKw, count, keep.Value)
            : [.. Enumerable.Range(0, count).Select(index => (index, 1.0 / count))];
    }
}
