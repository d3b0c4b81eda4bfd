using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Server.Configuration;
using Dispatch.Server.Dispatches;
using Dispatch.Server.ScenarioSets;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Coordinations;

/// <summary>
/// Makes a participant's scenarios on its aggregator's reference dates. They are kept in the dispatch alone, so that no
/// aggregator can replace a set of the owner's.
/// </summary>
internal sealed class AskedScenarios(ScenarioSetUseCases sets, Limits limits, TimeProvider clock)
{
    /// <param name="opening">It has reference dates.</param>
    public async Task<PlanningInputs> MakeAsync(
        PlanningInputs inputs,
        CoordinationRequest opening,
        ScenarioOptions? options,
        CancellationToken cancellation
    )
    {
        var (dates, knownUntil) = (opening.ReferenceDates!, new[] { clock.GetUtcNow(), opening.Start }.Min());
        var own = (options ?? new()).For(inputs.DayAt(opening.Start), knownUntil) with
        {
            StepMinutes = opening.StepMinutes,
            Count = dates.Length,
        };
        async Task<Dictionary<string, ScenarioSet>> MakeOnAsync(DateOnly[]? days)
        {
            var request = own with { ReferenceDates = days };
            new GenerateRules(limits).FaultsOf(request).ThrowIfAny(ProblemCodes.InconsistentInputs);
            return await sets.MakeAsync(inputs.Networks, inputs.Top, request, cancellation);
        }

        Dictionary<string, ScenarioSet> made;
        string[] warnings = [];
        try
        {
            made = await MakeOnAsync(dates);
        }
        catch (DispatchException exception) when (LackingIn(exception, dates) is [_, ..] lacking)
        {
            // One gap in a meter must not leave all owners without a plan for as long as that day is chosen.
            var spares = (await MakeOnAsync(null))[inputs.Top]
                .Scenarios.Select(one => one.ReferenceDate!.Value)
                .Except(dates);
            var standIns = lacking.Zip(spares).ToDictionary();
            made = await MakeOnAsync(Array.ConvertAll(dates, date => standIns.GetValueOrDefault(date, date)));
            warnings =
            [
                .. standIns.Select(one =>
                    $"The history lacks the aggregator's reference date {one.Key:O}, so {one.Value:O} stands in."
                ),
            ];
        }

        var total = opening.Probabilities.Sum();
        ScenarioSet Weighed(string id, ScenarioSet set) =>
            set with
            {
                Scenarios =
                [
                    .. set.Scenarios.Zip(opening.Probabilities, (one, share) =>
                        one with
                        {
                            Probability = share / total,
                        }
                    ),
                ],
                Warnings =
                    id == inputs.Top && warnings.Length > 0 ? [.. warnings, .. set.Warnings ?? []] : set.Warnings,
            };
        return inputs with { ScenarioSets = made.ToDictionary(set => set.Key, set => Weighed(set.Key, set.Value)) };
    }

    private static DateOnly[] LackingIn(DispatchException exception, DateOnly[] dates) =>
        exception.Code == ProblemCodes.InsufficientHistory
            ?
            [
                .. dates
                    .Where((_, index) => exception.Problem.Errors?.ContainsKey($"referenceDates[{index}]") == true)
                    .Distinct(),
            ]
            : [];
}
