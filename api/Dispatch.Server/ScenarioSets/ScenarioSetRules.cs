using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Configuration;
using Dispatch.Server.Validation;

namespace Dispatch.Server.ScenarioSets;

/// <summary>What a scenario set must hold: series of one length, and the same profiles in every scenario.</summary>
internal sealed class ScenarioSetRules : Rules<ScenarioSet>
{
    public ScenarioSetRules(Limits limits) =>
        Finds(set =>
            {
                Limits.Require(set.Scenarios.Length, "scenarios", limits.MaxScenarios);
                Limits.Require(set.Steps, "steps", limits.MaxSteps);
                return Rules.If(set.Scenarios.Length == 0, "scenarios", "needs at least one scenario");
            })
            .StepMinutes(set => set.StepMinutes)
            .Start(set => set.Start)
            .Each(set => set.Scenarios, new Rules<Scenario>().Within(scenario => scenario.Probability, 0, 1))
            .Part(set => set.Prices, new PriceRules())
            .Finds(set => Probabilities(set.Scenarios))
            .Finds(Series);

    public static IEnumerable<Fault> SumsToOne(string path, double sum) =>
        Rules.If(
            Math.Abs(sum - 1) > 1e-3,
            path,
            FormattableString.Invariant($"the probabilities sum to {sum:G6}, not 1")
        );

    private static IEnumerable<Fault> Probabilities(Scenario[] scenarios) =>
        scenarios.All(scenario => scenario.Probability is null) ? []
        : Array.FindIndex(scenarios, scenario => scenario.Probability is null) is >= 0 and var index
            ? [new($"scenarios[{index}].probability", "is missing; give it for all scenarios or none")]
        : SumsToOne("scenarios", scenarios.Sum(scenario => scenario.Probability!.Value));

    private static IEnumerable<Fault> Series(ScenarioSet set)
    {
        var profiles = set.Scenarios.SelectMany(scenario => scenario.ActiveKw.Keys).Distinct().ToList();

        // The commonest length counts as right, so that the odd series is the one named.
        var steps = set
            .Scenarios.SelectMany(scenario => scenario.ActiveKw.Values)
            .CountBy(series => series.Length)
            .DefaultIfEmpty(new(set.Steps, 0))
            .MaxBy(length => length.Value)
            .Key;
        return Located
            .In("scenarios", set.Scenarios)
            .SelectMany(scenario => SeriesOf(scenario.Path, scenario.Item, profiles, steps))
            .Concat(SeriesOfAll(set, steps));
    }

    private static IEnumerable<Fault> SeriesOfAll(ScenarioSet set, int steps)
    {
        IEnumerable<Fault> CheckLimit(string field, double?[]? limits) =>
            Rules.Series(field, limits?.Select(kw => kw ?? 0).ToArray(), steps, 0, Rules.LargestKw);
        return
        [
            .. CheckLimit("maxImportKw", set.MaxImportKw),
            .. CheckLimit("maxExportKw", set.MaxExportKw),
            .. Rules.Series(
                "prices.energyPerMwh",
                set.Prices?.EnergyPerMwh,
                steps,
                -Rules.LargestPrice,
                Rules.LargestPrice
            ),
            .. PriceRules.Surcharges("prices", set.Prices?.ShortPerMwh, set.Prices?.LongPerMwh, steps),
        ];
    }

    private static IEnumerable<Fault> SeriesOf(string path, Scenario scenario, List<string> profiles, int steps)
    {
        IEnumerable<Fault> Check(string field, double[]? values, double lowest, double highest) =>
            Rules.Series($"{path}.{field}", values, steps, lowest, highest);
        IEnumerable<Fault> CheckPowers(string field, Dictionary<string, double[]>? powers) =>
            (powers ?? []).SelectMany(series =>
                Check($"{field}.{series.Key}", series.Value, -Rules.LargestKw, Rules.LargestKw)
            );
        return
        [
            .. Check(
                "connectionVoltagePu",
                scenario.ConnectionVoltagePu,
                Rules.LowestConnectionPu,
                Rules.HighestConnectionPu
            ),
            .. CheckPowers("activeKw", scenario.ActiveKw),
            .. CheckPowers("reactiveKvar", scenario.ReactiveKvar),
            .. profiles
                .Where(profile => !scenario.ActiveKw.ContainsKey(profile))
                .Select(profile => new Fault(
                    $"{path}.activeKw.{profile}",
                    "is missing, though other scenarios have it"
                )),
            .. (scenario.ReactiveKvar?.Keys.Except(profiles) ?? []).Select(profile => new Fault(
                $"{path}.reactiveKvar.{profile}",
                "is no profile under activeKw"
            )),
        ];
    }
}
