using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>How a plan may be changed on the day.</summary>
public record RevisionOptions : ApiRecord
{
    /// <summary>The notice that a change needs, in minutes. Default 60.</summary>
    public int? LeadMinutes { get; init; }

    /// <summary>How many minutes of the plan may change after that. Default 60.</summary>
    public int? WindowMinutes { get; init; }

    /// <summary>What a kW of change costs, as a share of what a kW of error costs. Default 0.1.</summary>
    public double? Weight { get; init; }
}

/// <summary>The present state of the grid, from which to revise the plan.</summary>
public sealed record RevisionRequest : RevisionOptions
{
    /// <summary>A moment of the planned day, or before it.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>By id of network or participant.</summary>
    public required Dictionary<string, Measurements> Networks { get; init; }

    /// <summary>Earlier readings, as for setpoints. The activeKw of the last four hours correct the forecast.</summary>
    public SetpointRequest[]? Earlier { get; init; }
}

/// <summary>A change of a dispatch's plans.</summary>
public sealed record Revision : ApiRecord
{
    /// <summary>From 1. If nothing has changed, that of the last revision, or 0.</summary>
    public required int Number { get; init; }

    /// <summary>The time of its request.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>If its request came late: how far the day was known to have come.</summary>
    public DateTimeOffset? LatestTime { get; init; }

    /// <summary>The notice that it was asked to give, in minutes.</summary>
    public required int LeadMinutes { get; init; }

    /// <summary>The window that it was asked for, in minutes, if the request named one.</summary>
    public int? WindowMinutes { get; init; }

    /// <summary>Index of the first step that it could change.</summary>
    public required int FirstStep { get; init; }

    /// <summary>How many steps it could change.</summary>
    public required int Steps { get; init; }

    /// <summary>The top network's change against the plan before it, up or down, in kWh.</summary>
    public required double RevisedKwh { get; init; }

    /// <summary>Those on this server, the top one first, and then the participants that revisions have reached.</summary>
    public required RevisedNetwork[] Networks { get; init; }

    /// <summary>What the AC power flow found for the rest of the day, in every scenario.</summary>
    [AllowedValues(Verdicts.WithinLimits, Verdicts.LimitsViolated)]
    public required string Verdict { get; init; }

    /// <summary>False if the passes of solve and AC check ran out.</summary>
    public required bool Converged { get; init; }

    /// <summary>The worst hundred of the limits exceeded.</summary>
    public required Violation[] Violations { get; init; }

    /// <summary>What was assumed.</summary>
    public required string[] Warnings { get; init; }

    /// <summary>The readings that were doubted, by their path in the request. Each has a warning.</summary>
    public string[]? Doubted { get; init; }
}

/// <summary>One network after a revision.</summary>
public sealed record RevisedNetwork : ApiRecord
{
    /// <summary>The network's id.</summary>
    public required string Network { get; init; }

    /// <summary>The whole day's promised import per step in kW.</summary>
    public required double[] PlanKw { get; init; }

    /// <summary>The change against the plan before it, up or down, in kWh.</summary>
    public required double RevisedKwh { get; init; }

    /// <summary>Each available battery's expected state of charge at the end of the day, by id.</summary>
    public required Dictionary<string, double> FinalSoc { get; init; }
}
