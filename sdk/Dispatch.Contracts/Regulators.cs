namespace Dispatch.Contracts;

/// <summary>Holds a bus's voltage with a transformer's tap, which counts as continuous within its range.</summary>
public sealed record Regulator : ApiRecord
{
    /// <summary>Id of the bus whose voltage is held. Regulators of one bus move together.</summary>
    public required string Bus { get; init; }

    /// <summary>The set voltage in per unit.</summary>
    public required double VoltagePu { get; init; }

    /// <summary>How far the voltage may rest on either side of voltagePu, in per unit. Default 0.</summary>
    public double? DeadBandPu { get; init; }

    /// <summary>The tap's lowest position.</summary>
    public required double MinPosition { get; init; }

    /// <summary>The tap's highest position.</summary>
    public required double MaxPosition { get; init; }
}

/// <summary>Where a regulator has its tap.</summary>
public sealed record TapState : ApiRecord
{
    /// <summary>The position, which need not be whole.</summary>
    public required double Position { get; init; }

    /// <summary>True if the tap is at an end of its range, and can go no further towards the set voltage.</summary>
    public required bool AtEnd { get; init; }
}

/// <summary>Where a regulator has its tap in one scenario.</summary>
public sealed record TapCourse : ApiRecord
{
    /// <summary>The position per step, which need not be whole.</summary>
    public required double[] Position { get; init; }

    /// <summary>Per step, whether the tap is at an end of its range.</summary>
    public required bool[] AtEnd { get; init; }
}
