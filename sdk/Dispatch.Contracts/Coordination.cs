namespace Dispatch.Contracts;

/// <summary>Opens a coordination at a participant.</summary>
public sealed record CoordinationRequest : PlanningOptions
{
    /// <summary>1 or 2.</summary>
    public required int ProtocolVersion { get; init; }

    /// <summary>The participant's id for its network.</summary>
    public required string Network { get; init; }

    /// <summary>Name of the set to use.</summary>
    public required string ScenarioSet { get; init; }

    /// <summary>Start of the first step.</summary>
    public required DateTimeOffset Start { get; init; }

    /// <summary>Length of a step in minutes.</summary>
    public required int StepMinutes { get; init; }

    /// <summary>Number of steps.</summary>
    public required int Steps { get; init; }

    /// <summary>Of the scenarios, from 0 to 1.</summary>
    public required double[] Probabilities { get; init; }

    /// <summary>Nominal voltage of the feeding bus in kV.</summary>
    public required double NominalKv { get; init; }

    /// <summary>With the objective cost, and only then.</summary>
    public Surcharges? Surcharges { get; init; }

    /// <summary>From version 2: the past day behind each of the aggregator's scenarios, if all have one.</summary>
    public DateOnly[]? ReferenceDates { get; init; }

    /// <summary>From version 2: whether the aggregator's routine plans the day. Default false.</summary>
    public bool? ByRoutine { get; init; }
}

/// <summary>An open coordination.</summary>
public sealed record Coordination : ApiRecord
{
    /// <summary>The id that the aggregator chose.</summary>
    public required string Id { get; init; }

    /// <summary>The version spoken.</summary>
    public required int ProtocolVersion { get; init; }
}
