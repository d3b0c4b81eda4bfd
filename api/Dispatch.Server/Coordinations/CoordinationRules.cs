using Dispatch.Contracts;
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
                version => version == CoordinationProtocol.Version,
                $"this server speaks version {CoordinationProtocol.Version}"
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

/// <summary>What a round must hold, as far as that shows without its coordination.</summary>
internal sealed class RoundRules : Rules<RoundRequest>
{
    public RoundRules() =>
        Within(round => round.Rho, 1e-9, 1e9)
            .Within(round => round.RhoMean, 1e-9, 1e9)
            .Finds(round =>
                [
                    .. Rules.If(round is { Kind: RoundKinds.Flow, VoltagePu: null }, "voltagePu", "is needed for flow"),
                    .. Rules.If(round is { Kind: RoundKinds.Solve, Target: null }, "target", "is needed for solve"),
                    .. Rules.If(round is { Kind: RoundKinds.Solve, Rho: null }, "rho", "is needed for solve"),
                    .. Rules.If(round is { Kind: RoundKinds.Finish, Outcome: null }, "outcome", "is needed for finish"),
                    .. Rules.Range("voltagePu", round.VoltagePu, 0.1, 2),
                    .. Rules.Range("voltageBelowPu", round.VoltageBelowPu, 0, 0.5),
                    .. Rules.Range("voltageAbovePu", round.VoltageAbovePu, 0, 0.5),
                    .. Rules.If(
                        round.VoltageBelowPu is null != round.VoltageAbovePu is null,
                        "voltageAbovePu",
                        "and voltageBelowPu must both be given, or neither"
                    ),
                    .. Rules.Range("stiffness", round.Stiffness?.Select(level => (double)level).ToArray(), 0, 40),
                ]
            );
}
