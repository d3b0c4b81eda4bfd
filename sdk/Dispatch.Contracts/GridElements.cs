using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>Anything with an id inside a network.</summary>
public abstract record Element : ApiRecord
{
    /// <summary>Any text of up to 200 characters.</summary>
    public required string Id { get; init; }

    /// <summary>A name for people.</summary>
    public string? Name { get; init; }

    /// <summary>False takes it out of the grid. Default true.</summary>
    public bool? InService { get; init; }
}

/// <summary>A node of the grid.</summary>
public sealed record Bus : Element
{
    /// <summary>Line-to-line voltage in kV.</summary>
    public required double NominalKv { get; init; }

    /// <summary>Lowest allowed voltage in per unit. Default 0.9.</summary>
    public double? MinVoltagePu { get; init; }

    /// <summary>Highest allowed voltage in per unit. Default 1.1.</summary>
    public double? MaxVoltagePu { get; init; }
}

/// <summary>A pi section.</summary>
public sealed record Line : Element
{
    /// <summary>Id of the first bus.</summary>
    public required string From { get; init; }

    /// <summary>Id of the second bus.</summary>
    public required string To { get; init; }

    /// <summary>Length in km.</summary>
    public required double LengthKm { get; init; }

    /// <summary>Series resistance in ohm per km.</summary>
    public required double ResistanceOhmPerKm { get; init; }

    /// <summary>Series reactance in ohm per km.</summary>
    public required double ReactanceOhmPerKm { get; init; }

    /// <summary>Shunt capacitance in nF per km. Default 0.</summary>
    public double? CapacitanceNfPerKm { get; init; }

    /// <summary>Shunt conductance in microsiemens per km. Default 0.</summary>
    public double? ConductanceUsPerKm { get; init; }

    /// <summary>Current limit of one circuit in A. Default: none.</summary>
    public double? AmpacityA { get; init; }

    /// <summary>Number of equal circuits. Default 1.</summary>
    public int? Parallel { get; init; }

    /// <summary>Multiplies the limit. Default 1.</summary>
    public double? DeratingFactor { get; init; }

    /// <summary>The switch at the first bus is open.</summary>
    public bool? FromOpen { get; init; }

    /// <summary>The switch at the second bus is open.</summary>
    public bool? ToOpen { get; init; }
}

/// <summary>A two-winding transformer, as a T model.</summary>
public sealed record Transformer : Element
{
    /// <summary>Id of the bus on the high side.</summary>
    public required string HighBus { get; init; }

    /// <summary>Id of the bus on the low side.</summary>
    public required string LowBus { get; init; }

    /// <summary>Rating of one unit in kVA.</summary>
    public required double RatedKva { get; init; }

    /// <summary>Rated voltage of the high side in kV.</summary>
    public required double HighKv { get; init; }

    /// <summary>Rated voltage of the low side in kV.</summary>
    public required double LowKv { get; init; }

    /// <summary>Short-circuit voltage in percent.</summary>
    public required double ShortCircuitPercent { get; init; }

    /// <summary>Resistive part of the short-circuit voltage in percent.</summary>
    public required double ResistivePercent { get; init; }

    /// <summary>Signed reactive part in percent, for equivalents. It replaces the derived one, and lets resistivePercent be negative.</summary>
    public double? ReactivePercent { get; init; }

    /// <summary>No-load loss in kW. Default 0.</summary>
    public double? IronLossKw { get; init; }

    /// <summary>No-load current in percent. Default 0.</summary>
    public double? NoLoadCurrentPercent { get; init; }

    /// <summary>Angle by which the low side lags, in degrees. Default 0.</summary>
    public double? ShiftDegrees { get; init; }

    /// <summary>The tap changer's position.</summary>
    public Tap? Tap { get; init; }

    /// <summary>Moves the tap under load, whatever its position says. Default: the tap stays.</summary>
    public Regulator? Regulator { get; init; }

    /// <summary>Number of equal units. Default 1.</summary>
    public int? Parallel { get; init; }

    /// <summary>Multiplies the limit. Default 1.</summary>
    public double? DeratingFactor { get; init; }

    /// <summary>True if ratedKva is only the base of the impedance, and no limit.</summary>
    public bool? Unlimited { get; init; }

    /// <summary>The switch on the high side is open.</summary>
    public bool? HighOpen { get; init; }

    /// <summary>The switch on the low side is open.</summary>
    public bool? LowOpen { get; init; }
}

/// <summary>Multiplies one side's rated voltage by 1 + (position - neutral) stepPercent / 100.</summary>
public sealed record Tap : ApiRecord
{
    /// <summary>The tapped side.</summary>
    [AllowedValues(TransformerSides.High, TransformerSides.Low)]
    public required string Side { get; init; }

    /// <summary>The present position.</summary>
    public required double Position { get; init; }

    /// <summary>The position without effect. Default 0.</summary>
    public double? Neutral { get; init; }

    /// <summary>Voltage change per position in percent.</summary>
    public required double StepPercent { get; init; }
}

/// <summary>A coupler. Closed, it makes two buses one.</summary>
public sealed record BusSwitch : Element
{
    /// <summary>Id of the first bus.</summary>
    public required string From { get; init; }

    /// <summary>Id of the second bus.</summary>
    public required string To { get; init; }

    /// <summary>Default true.</summary>
    public bool? Closed { get; init; }

    /// <summary>Current limit in A. With one, results list the switch among the branches. Default: none.</summary>
    public double? AmpacityA { get; init; }
}

/// <summary>A fixed admittance, given by what it draws at its rated voltage.</summary>
public sealed record Shunt : Element
{
    /// <summary>Id of the bus.</summary>
    public required string Bus { get; init; }

    /// <summary>Loss in kW. Default 0.</summary>
    public double? ActiveKw { get; init; }

    /// <summary>In kvar: positive for a reactor, negative for a capacitor.</summary>
    public required double ReactiveKvar { get; init; }

    /// <summary>Rated voltage in kV. Default: that of the bus.</summary>
    public double? RatedKv { get; init; }
}
