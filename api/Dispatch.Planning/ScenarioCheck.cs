using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning;

/// <summary>
/// Holds each network's scenario set against the dispatch's horizon. A scenario is one weather for all networks, so
/// their sets must have the same steps, scenarios and probabilities.
/// </summary>
internal sealed class ScenarioCheck(string setName, Horizon horizon)
{
    private const double ProbabilityTolerance = 1e-6;

    /// <summary>A network without loads and generators needs no set.</summary>
    public IEnumerable<string> Faults(Network network, ScenarioSet? set)
    {
        var profiles = network.ProfileFollowers().Select(element => element.ProfileName).Distinct().ToList();
        if (set is null)
        {
            return profiles.Count == 0 ? [] : [$"no scenario set \"{setName}\""];
        }

        var gaps =
            from profile in profiles
            let scenario = Array.FindIndex(set.Scenarios, scenario => !scenario.ActiveKw.ContainsKey(profile))
            where scenario >= 0
            select $"scenarios[{scenario}] of set \"{setName}\" has no profile \"{profile}\"";
        return Differences(set).OfType<string>().Concat(gaps);
    }

    private string?[] Differences(ScenarioSet set) =>
        [
            set.Start == horizon.Start ? null : Differs("start", $"{set.Start:O}", $"{horizon.Start:O}"),
            Differs("stepMinutes", set.StepMinutes, horizon.StepMinutes),
            set.Steps == 0 ? null : Differs("a length of", set.Steps, horizon.Steps),
            Differs("a count of", set.Scenarios.Length, horizon.Scenarios),
            HasOtherProbabilities(set) ? $"scenario set \"{setName}\" has other probabilities than the dispatch" : null,
        ];

    private bool HasOtherProbabilities(ScenarioSet set) =>
        set.Scenarios.Length == horizon.Scenarios
        && set.Probabilities()
            .Zip(horizon.Probabilities, (own, expected) => Math.Abs(own - expected))
            .Any(difference => difference > ProbabilityTolerance);

    private string? Differs<T>(string what, T found, T expected) =>
        EqualityComparer<T>.Default.Equals(found, expected)
            ? null
            : FormattableString.Invariant(
                $"scenario set \"{setName}\" has {what} {found}, where the dispatch has {expected}"
            );
}
