using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>One end of a transformer, or the star point's end of one arm, which has no End and no Terminal.</summary>
/// <param name="Kv">The rated voltage.</param>
internal sealed record Winding(CimObject? End, CimObject? Terminal, Bus Bus, double Kv)
{
    /// <summary>In per unit of 1 MVA and the rated voltage, so that the ends' values can be added.</summary>
    public Complex Impedance => new Complex(End?.Optional("r") ?? 0, End?.Optional("x") ?? 0) / (Kv * Kv);

    public Complex Admittance => new Complex(End?.Optional("g") ?? 0, End?.Optional("b") ?? 0) * Kv * Kv;

    public double? RatedMva => End?.Positive("ratedS");

    /// <summary>By how many times 30° it lags.</summary>
    public int Clock => (int)((End?.Optional("phaseAngleClock") ?? 0) % 12);
}
