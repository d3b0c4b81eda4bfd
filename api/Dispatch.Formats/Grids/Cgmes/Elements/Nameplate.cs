using System.Numerics;
using Dispatch.Contracts;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>Makes a transformer's nameplate from its equivalent circuit.</summary>
internal static class Nameplate
{
    private const double BaseMvaWithoutRating = 100;

    // An ideal transformer would spoil the admittance matrix. This drops 1e-5 pu at the rated current.
    private const double SmallestPercent = 1e-3;

    /// <param name="mva">Null if there is no limit.</param>
    /// <param name="impedance">In per unit of 1 MVA: ohm / kV².</param>
    /// <param name="admittance">Likewise, siemens kV². It must draw active and reactive power.</param>
    public static Transformer Of(
        string id,
        string? name,
        Side high,
        Side low,
        double? mva,
        Complex impedance,
        Complex admittance
    )
    {
        var baseMva = mva ?? BaseMvaWithoutRating;
        var percent = impedance == 0 ? new Complex(0, SmallestPercent) : impedance * baseMva * 100;
        return new()
        {
            Id = id,
            Name = name,
            HighBus = high.Bus,
            LowBus = low.Bus,
            HighKv = high.Kv,
            LowKv = low.Kv,
            HighOpen = high.Open,
            LowOpen = low.Open,
            RatedKva = baseMva * 1000,
            Unlimited = mva is null ? true : null,
            ShortCircuitPercent = percent.Magnitude,
            ResistivePercent = percent.Real,
            ReactivePercent = percent is { Real: >= 0, Imaginary: > 0 } ? null : percent.Imaginary,
            IronLossKw = Conversion.UnlessZero(admittance.Real * 1000),
            NoLoadCurrentPercent = Conversion.UnlessZero(admittance.Magnitude / baseMva * 100),
        };
    }

    internal readonly record struct Side(string Bus, double Kv, bool? Open);
}
