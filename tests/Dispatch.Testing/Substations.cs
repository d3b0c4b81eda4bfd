using Dispatch.Contracts;

namespace Dispatch.Testing;

/// <summary>Synthetic transformers with on-load tap changers.</summary>
public static class Substations
{
    /// <summary>Holds its low side at 1.02 pu, with nine steps of 1.5 % each way on the high side.</summary>
    public static Transformer Regulated(string id, string highBus, string lowBus, double highKv = 110) =>
        new()
        {
            Id = id,
            HighBus = highBus,
            LowBus = lowBus,
            RatedKva = 10_000,
            HighKv = highKv,
            LowKv = 20,
            ShortCircuitPercent = 12,
            ResistivePercent = 0.5,
            IronLossKw = 10,
            NoLoadCurrentPercent = 0.3,
            Tap = new()
            {
                Side = TransformerSides.High,
                Position = 0,
                StepPercent = 1.5,
            },
            Regulator = new()
            {
                Bus = lowBus,
                VoltagePu = 1.02,
                MinPosition = -9,
                MaxPosition = 9,
            },
        };

    /// <summary>Feeds a 20 kV network from a new connection bus "hv", through the transformer "oltc".</summary>
    public static Network BelowRegulator(this Network network, Func<Regulator, Regulator>? change = null)
    {
        var unit = Regulated("oltc", "hv", network.Connection.Bus);
        return network with
        {
            Connection = network.Connection with { Bus = "hv" },
            Buses = [new() { Id = "hv", NominalKv = 110 }, .. network.Buses],
            Transformers =
            [
                .. network.Transformers ?? [],
                unit with
                {
                    Regulator = change?.Invoke(unit.Regulator!) ?? unit.Regulator,
                },
            ],
        };
    }

    /// <summary>Gives every bus the same band.</summary>
    public static Network WithBand(this Network network, double lowestPu, double highestPu) =>
        network with
        {
            Buses = [.. network.Buses.Select(bus => bus with { MinVoltagePu = lowestPu, MaxVoltagePu = highestPu })],
        };
}
