namespace Dispatch.Contracts;

/// <summary>A load or generator, which follows a profile.</summary>
public abstract record ProfiledElement : Element
{
    /// <summary>Id of the bus.</summary>
    public required string Bus { get; init; }

    /// <summary>Rating in kW, and its share of a common profile.</summary>
    public required double RatedKw { get; init; }

    /// <summary>
    /// Signed reactive power at the rating in kvar, in the direction of the active power. It follows the profile.
    /// </summary>
    public double? RatedKvar { get; init; }

    /// <summary>Name of the series that it follows. Default: its id.</summary>
    public string? Profile { get; init; }

    /// <summary>Multiplies ratedKw where it sets the share of a common profile. Default 1.</summary>
    public double? Scaling { get; init; }

    /// <summary>True if it always runs at its rating, and follows no series. Default false.</summary>
    public bool? Fixed { get; init; }
}

/// <summary>A consumer of constant power.</summary>
public sealed record Load : ProfiledElement
{
    /// <summary>Inductive power factor, if ratedKvar is not given. Default 1.</summary>
    public double? PowerFactor { get; init; }
}

/// <summary>A producer of constant power.</summary>
public sealed record Generator : ProfiledElement
{
    /// <summary>The dispatch may lower its output. Default false.</summary>
    public bool? Curtailable { get; init; }

    /// <summary>Under the objective tracking, in kW² per curtailed kW. Default 100.</summary>
    public double? CurtailmentCost { get; init; }

    /// <summary>Price per curtailed MWh, beyond the energy lost. Default 0.</summary>
    public double? CurtailmentPerMwh { get; init; }
}

/// <summary>A battery behind a converter.</summary>
public sealed record Battery : Element
{
    /// <summary>Id of the bus.</summary>
    public required string Bus { get; init; }

    /// <summary>Converter rating in kVA.</summary>
    public required double RatedKva { get; init; }

    /// <summary>Highest charging power in kW. Default: the rating.</summary>
    public double? MaxChargeKw { get; init; }

    /// <summary>Highest discharging power in kW. Default: the rating.</summary>
    public double? MaxDischargeKw { get; init; }

    /// <summary>Capacity in kWh.</summary>
    public required double CapacityKwh { get; init; }

    /// <summary>Lowest state of charge, from 0 to 1.</summary>
    public required double MinSoc { get; init; }

    /// <summary>Highest state of charge, from 0 to 1.</summary>
    public required double MaxSoc { get; init; }

    /// <summary>State of charge at the start, from 0 to 1.</summary>
    public required double InitialSoc { get; init; }

    /// <summary>Expected state of charge to reach at the end, from 0 to 1.</summary>
    public double? FinalSoc { get; init; }

    /// <summary>Loss at rated power in percent. Default 0.</summary>
    public double? LossAtRatedPercent { get; init; }

    /// <summary>Cost of use, in kW² per kVA². Default: the dispatch's batteryEffort.</summary>
    public double? Effort { get; init; }

    /// <summary>Price of wear per MWh charged or discharged. Default 0.</summary>
    public double? WearPerMwh { get; init; }
}
