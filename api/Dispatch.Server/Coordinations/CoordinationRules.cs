using Dispatch.Contracts;
using Dispatch.Planning.Admm;
using Dispatch.Server.Configuration;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Participants;
using Dispatch.Server.ScenarioSets;
using Dispatch.Server.Validation;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Coordinations;

/// <summary>What the opening of a coordination must hold.</summary>
internal sealed class CoordinationRules : Rules<CoordinationRequest>
{
    public CoordinationRules(Limits limits)
    {
        Include(new PlanningRules());
        Holds(
                opening => opening.ProtocolVersion,
                version => version is ProtocolVersions.First or CoordinationProtocol.Version,
                $"this server speaks versions {ProtocolVersions.First} and {CoordinationProtocol.Version}"
            )
            .Id(opening => opening.Network)
            .Id(opening => opening.ScenarioSet)
            .StepMinutes(opening => opening.StepMinutes)
            .Positive(opening => opening.Steps, 1e9)
            .Start(opening => opening.Start)
            .Part(
                opening => opening.Surcharges,
                new Rules<Surcharges>()
                    .Within(told => told.ScalePerMwh, 1e-6, 1e12)
                    .Within(told => told.CeilingPerMwh, 1e-6, 1e15)
            )
            .Holds(
                opening => opening.Surcharges,
                (opening, told) => (opening.Objective == Objectives.Cost) == (told is not null),
                "goes with the objective \"cost\", which needs it"
            )
            .Holds(
                opening => opening.ReferenceDates,
                (opening, dates) => dates is null || dates.Length == opening.Probabilities.Length,
                "must have one date for each of the probabilities"
            )
            .Finds(opening =>
            {
                Limits.Require(opening.Probabilities.Length, "scenarios", limits.MaxScenarios);
                Limits.Require(opening.Steps, "steps", limits.MaxSteps);
                return
                [
                    .. Rules.Range("probabilities", opening.Probabilities, 0, 1),
                    .. ScenarioSetRules.SumsToOne("probabilities", opening.Probabilities.Sum()),
                    .. PriceRules.Surcharges(
                        "surcharges",
                        opening.Surcharges?.ShortPerMwh,
                        opening.Surcharges?.LongPerMwh,
                        opening.Steps
                    ),
                ];
            });
    }
}
