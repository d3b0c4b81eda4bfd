using Dispatch.Planning.Model;

namespace Dispatch.Planning.Admm;

/// <summary>
/// All that a participant has learnt in the rounds so far, from which another process can go on. It is stored, so its
/// names and the order within its arrays are fixed.
/// </summary>
/// <param name="IdleVoltagePu">The connection voltage at which the slopes were taken, once they have been.</param>
/// <param name="IsSolved">Whether its last solve found an optimum.</param>
/// <param name="Spread">Of the connection voltage, by the last flow.</param>
public sealed record ParticipantState(
    double[]? IdleVoltagePu,
    ParticipantState.OfNetwork[] Networks,
    bool IsSolved = true,
    VoltageSpread? Spread = null
)
{
    /// <summary>One network's schedule and the limits in force.</summary>
    public sealed record OfNetwork(
        double[] Inputs,
        int[][] Watched,
        bool[]? Imports,
        double ModelledExcess,
        TapRegime[][]? Regimes = null,
        bool ModelHasChanged = false,
        SavedLossPrices? LossPrices = null,
        double[]? LimitedKw = null
    )
    {
        internal static OfNetwork Save(LocalNetwork network) =>
            new(
                network.Schedule.Save(),
                network.Watched.Save(),
                network.Imports?.ToArray(),
                network.ModelledExcess,
                network.Regimes.Save(),
                network.ModelHasChanged,
                network.LossPrices.Save(),
                network.Contract.ModelledKw?.ToArray()
            );

        internal void Restore(LocalNetwork network)
        {
            network.Schedule.Restore(Inputs);
            network.Watched = WatchedLimits.Restore(network, Watched);
            network.Imports = Imports is null ? null : new(network.Horizon, Imports);
            (network.ModelledExcess, network.ModelHasChanged) = (ModelledExcess, ModelHasChanged);
            network.Regimes.Restore(Regimes);
            network.LossPrices.Restore(LossPrices);
            network.Contract.ModelledKw = LimitedKw is null ? null : new(network.Horizon, LimitedKw);
        }
    }
}
