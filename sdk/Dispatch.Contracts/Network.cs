using System.ComponentModel;

namespace Dispatch.Contracts;

/// <summary>A balanced three-phase grid with one connection to its upstream grid.</summary>
public sealed record Network : ApiRecord
{
    /// <summary>Read-only: the id in the route.</summary>
    [ReadOnly(true)]
    public string? Id { get; init; }

    /// <summary>Read-only: the ETag, without its quotes.</summary>
    [ReadOnly(true)]
    public string? Version { get; init; }

    /// <summary>A name for people.</summary>
    public string? Name { get; init; }

    /// <summary>Frequency in Hz. Default 50.</summary>
    public double? FrequencyHz { get; init; }

    /// <summary>IANA zone of the network's calendar days. Default UTC.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Read-only: the IANA name of timeZone, if that is given by another name.</summary>
    [ReadOnly(true)]
    public string? IanaTimeZone { get; init; }

    /// <summary>Where the plan is kept.</summary>
    public required Connection Connection { get; init; }

    /// <summary>The buses.</summary>
    public required Bus[] Buses { get; init; }

    /// <summary>Cables and overhead lines.</summary>
    public Line[]? Lines { get; init; }

    /// <summary>Two-winding transformers.</summary>
    public Transformer[]? Transformers { get; init; }

    /// <summary>Couplers between buses.</summary>
    public BusSwitch[]? Switches { get; init; }

    /// <summary>Capacitors and reactors.</summary>
    public Shunt[]? Shunts { get; init; }

    /// <summary>The loads.</summary>
    public Load[]? Loads { get; init; }

    /// <summary>The generators.</summary>
    public Generator[]? Generators { get; init; }

    /// <summary>The batteries.</summary>
    public Battery[]? Batteries { get; init; }

    /// <summary>The networks fed by this one.</summary>
    public Downstream[]? Downstream { get; init; }
}

/// <summary>The point where a network meets its upstream grid.</summary>
public sealed record Connection : ApiRecord
{
    /// <summary>Id of the slack bus.</summary>
    public required string Bus { get; init; }

    /// <summary>Ids of further infeeds, which have the same per-unit voltage. The connection's power is their sum.</summary>
    public string[]? OtherBuses { get; init; }

    /// <summary>The upstream voltage in per unit, wherever none is given or measured. Default 1.</summary>
    public double? VoltagePu { get; init; }

    /// <summary>Lowest allowed power factor, above 0 and up to 1.</summary>
    public double? MinPowerFactor { get; init; }

    /// <summary>Highest import in kW. Default: no limit.</summary>
    public double? MaxImportKw { get; init; }

    /// <summary>Highest export in kW, as a positive number. Default: no limit.</summary>
    public double? MaxExportKw { get; init; }

    /// <summary>
    /// Weight of this network's plan in the cost. Default 1 at the top, else the dispatch's downstreamWeight.
    /// </summary>
    public double? TrackingWeight { get; init; }
}

/// <summary>A network fed from a bus. Give either network or participant.</summary>
public sealed record Downstream : ApiRecord
{
    /// <summary>Id of the feeding bus.</summary>
    public required string Bus { get; init; }

    /// <summary>Id of a network on this server.</summary>
    public string? Network { get; init; }

    /// <summary>Id of a participant on another owner's server.</summary>
    public string? Participant { get; init; }
}

/// <summary>A network in a list.</summary>
public sealed record NetworkSummary : ApiRecord
{
    /// <summary>The network's id.</summary>
    public required string Id { get; init; }

    /// <summary>A name for people.</summary>
    public string? Name { get; init; }

    /// <summary>Number of buses.</summary>
    public required int BusCount { get; init; }

    /// <summary>Number of batteries.</summary>
    public required int BatteryCount { get; init; }

    /// <summary>Ids of the networks and participants that it feeds.</summary>
    public required string[] Downstream { get; init; }

    /// <summary>Whether it has a routine, enabled or not.</summary>
    public bool? HasRoutine { get; init; }
}

/// <summary>Points many elements at one profile, which they share in proportion to their ratings.</summary>
public sealed record ProfileAssignment : ApiRecord
{
    /// <summary>Name of the series.</summary>
    public required string Profile { get; init; }

    /// <summary>Ids of loads, where * stands for any text. Default: all loads, unless generators are named.</summary>
    public string[]? Loads { get; init; }

    /// <summary>Ids of generators, where * stands for any text.</summary>
    public string[]? Generators { get; init; }
}
