using Dispatch.Contracts;
using Dispatch.Server.Configuration;
using Dispatch.Server.ScenarioSets;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Coordinations;

/// <summary>What an owner's terms for its aggregator must hold.</summary>
internal sealed class ParticipationRules : Rules<Participation>
{
    private const string TheAggregators = "is the aggregator's to decide, so leave it out";

    public ParticipationRules(Limits limits) =>
        Within(allowed => allowed.MaxKw, 0, Rules.LargestKw)
            .Within(allowed => allowed.MaxKwh, 0, 24 * Rules.LargestKw)
            .Part(allowed => allowed.Scenarios, new ScenarioOptionRules(limits))
            .Finds(allowed =>
                [
                    .. Rules.If(allowed.Scenarios?.Count is not null, "scenarios.count", TheAggregators),
                    .. Rules.If(allowed.Scenarios?.StepMinutes is not null, "scenarios.stepMinutes", TheAggregators),
                    .. Rules.If(allowed.Scenarios?.ReduceTo is not null, "scenarios.reduceTo", TheAggregators),
                    .. Rules.If(allowed.Scenarios?.Prices is not null, "scenarios.prices", TheAggregators),
                ]
            );
}
