using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>The present state of the grid.</summary>
public sealed record SetpointRequest : ApiRecord
{
    /// <summary>A moment of the planned day.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>By id of network or participant.</summary>
    public required Dictionary<string, Measurements> Networks { get; init; }
}

/// <summary>What is measured in one network.</summary>
public sealed record Measurements : ApiRecord
{
    /// <summary>Power in kW by profile; for a generator, before curtailment.</summary>
    public Dictionary<string, double>? ActiveKw { get; init; }

    /// <summary>Reactive power in kvar by profile.</summary>
    public Dictionary<string, double>? ReactiveKvar { get; init; }

    /// <summary>Upstream voltage of the top network in per unit.</summary>
    public double? ConnectionVoltagePu { get; init; }

    /// <summary>Measured import in kW. It needs batteries, and corrects the profiles that are not measured.</summary>
    public double? ConnectionKw { get; init; }

    /// <summary>Measured reactive import in kvar.</summary>
    public double? ConnectionKvar { get; init; }

    /// <summary>Imported since the present step began, in kWh. It steers the step's mean onto the plan.</summary>
    public double? StepEnergyKwh { get; init; }

    /// <summary>The top network's peak that is paid for by now, in kW. Default: as if the plan were kept.</summary>
    public double? PeakSoFarKw { get; init; }

    /// <summary>The batteries' present output, by id.</summary>
    public Dictionary<string, BatteryPower>? Batteries { get; init; }

    /// <summary>Present curtailment in kW by generator, which connectionKw includes.</summary>
    public Dictionary<string, double>? CurtailedKw { get; init; }

    /// <summary>State of charge from 0 to 1, for every available battery.</summary>
    public Dictionary<string, double>? Soc { get; init; }

    /// <summary>Ids of batteries that cannot be used.</summary>
    public string[]? Unavailable { get; init; }
}

/// <summary>A battery's output.</summary>
public sealed record BatteryPower : ApiRecord
{
    /// <summary>Discharge in kW.</summary>
    public required double ActiveKw { get; init; }

    /// <summary>Injection in kvar. Default 0.</summary>
    public double? ReactiveKvar { get; init; }
}

/// <summary>What to do until the end of the present step.</summary>
public sealed record Setpoints : ApiRecord
{
    /// <summary>Index of the present step.</summary>
    public required int Step { get; init; }

    /// <summary>End of the present step.</summary>
    public required DateTimeOffset ValidUntil { get; init; }

    /// <summary>In the answer to a reading: id of the dispatch in force, if there is one.</summary>
    public string? Dispatch { get; init; }

    /// <summary>Number of the revision that they follow, if there is one.</summary>
    public int? Revision { get; init; }

    /// <summary>The top network first.</summary>
    public required NetworkSetpoints[] Networks { get; init; }

    /// <summary>What the AC power flow of these setpoints found.</summary>
    [AllowedValues(Verdicts.WithinLimits, Verdicts.LimitsViolated)]
    public required string Verdict { get; init; }

    /// <summary>The limits exceeded.</summary>
    public required Violation[] Violations { get; init; }

    /// <summary>True if there is no plan or the solver gave no answer, and these are safe setpoints instead.</summary>
    public required bool Fallback { get; init; }

    /// <summary>In the answer to a reading: true if a later one came before it. Do not follow these then.</summary>
    public bool? Late { get; init; }

    /// <summary>What was assumed.</summary>
    public required string[] Warnings { get; init; }

    /// <summary>The readings that were doubted, by their path in the request. Each has a warning.</summary>
    public string[]? Doubted { get; init; }

    /// <summary>On an aggregator: what was asked of each participant on another server.</summary>
    public ParticipantHelp[]? Participants { get; init; }

    /// <summary>On a participant: the aggregator's request that these setpoints follow.</summary>
    public HelpRequest? Help { get; init; }
}

/// <summary>The setpoints of one network.</summary>
public sealed record NetworkSetpoints : ApiRecord
{
    /// <summary>The network's id.</summary>
    public required string Network { get; init; }

    /// <summary>The promised import in kW. Without a plan in force, the expected one.</summary>
    public required double PlanKw { get; init; }

    /// <summary>With stepEnergyKwh or a request for help: the import to aim at for the rest of the step, in kW.</summary>
    public double? TargetKw { get; init; }

    /// <summary>Import with these setpoints in kW.</summary>
    public required double ExpectedConnectionKw { get; init; }

    /// <summary>Reactive import with these setpoints in kvar.</summary>
    public required double ExpectedConnectionKvar { get; init; }

    /// <summary>By battery id.</summary>
    public required Dictionary<string, BatteryPower> Batteries { get; init; }

    /// <summary>Power to curtail in kW, by generator id.</summary>
    public Dictionary<string, double>? CurtailedKw { get; init; }

    /// <summary>Where the regulators will have their taps with these setpoints, by transformer.</summary>
    public Dictionary<string, TapState>? Taps { get; init; }
}
