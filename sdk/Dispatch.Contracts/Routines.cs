using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>How the server plans and revises a top network's days by itself.</summary>
public sealed record Routine : PlanningOptions
{
    /// <summary>Read-only: the network's id.</summary>
    [ReadOnly(true)]
    public string? Network { get; init; }

    /// <summary>Read-only: the ETag, without its quotes.</summary>
    [ReadOnly(true)]
    public string? Version { get; init; }

    /// <summary>The local time at which the next day is planned, as HH:mm.</summary>
    public required string PlanAt { get; init; }

    /// <summary>How to make each day's scenarios and prices.</summary>
    public ScenarioOptions? Scenarios { get; init; }

    /// <summary>How the networks work together. Default centralized; the objective's default is imbalance.</summary>
    [AllowedValues(DispatchMethods.Uncoordinated, DispatchMethods.Centralized, DispatchMethods.Admm)]
    public string? Method { get; init; }

    /// <summary>Revise the plan once for each window. Default: never.</summary>
    public RevisionOptions? Revisions { get; init; }

    /// <summary>What the schedule for the upstream operator says of its parties.</summary>
    public ScheduleOptions? Schedule { get; init; }

    /// <summary>False stops planning and revising by the clock. Default true.</summary>
    public bool? Enabled { get; init; }

    /// <summary>The age of the last reading at which readingsStale starts. Default: a step and a minute.</summary>
    public int? StaleMinutes { get; init; }

    /// <summary>Most passes of solve and AC check. Default 24.</summary>
    public int? MaxPasses { get; init; }

    /// <summary>Have no plan rather than one that violates a limit. Default false.</summary>
    public bool? StrictLimits { get; init; }

    /// <summary>A dispatch fails after this many seconds. Default: the server's limit.</summary>
    public double? TimeLimitSeconds { get; init; }

    /// <summary>Settings of the method admm.</summary>
    public AdmmOptions? Admm { get; init; }

    /// <summary>Read-only: the next planAt, while it is enabled.</summary>
    [ReadOnly(true)]
    public DateTimeOffset? NextRunAt { get; init; }

    /// <summary>Read-only: what looks like a slip.</summary>
    [ReadOnly(true)]
    public string[]? Warnings { get; init; }
}

/// <summary>A day to run the routine for.</summary>
public sealed record RoutineRunRequest : ApiRecord
{
    /// <summary>A calendar day in the network's zone, past or future.</summary>
    public required DateOnly Date { get; init; }
}
