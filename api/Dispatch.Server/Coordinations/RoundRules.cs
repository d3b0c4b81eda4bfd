using Dispatch.Contracts;
using Dispatch.Planning.Admm;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Coordinations;

/// <summary>What a round must hold, as far as that shows without its coordination.</summary>
internal sealed class RoundRules : Rules<RoundRequest>
{
    public RoundRules() =>
        Within(round => round.Rho, 1e-9, 1e9)
            .Within(round => round.RhoMean, 1e-9, 1e9)
            .Within(round => round.LimitPrice, 0, RoundBounds.Price)
            .Within(round => round.VoltageScaleKw, 1, Rules.LargestKw)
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
                    .. Rules.Range("anchors", round.Anchors?.Select(level => (double)level).ToArray(), 0, 40),
                    .. Rules.Range(
                        "lossPrices",
                        round.LossPrices?.Select(price => price ?? 0).ToArray(),
                        -RoundBounds.Price,
                        RoundBounds.Price
                    ),
                ]
            );
}
