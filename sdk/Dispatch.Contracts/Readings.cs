using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>A reading as it was posted, and what became of it.</summary>
public sealed record StoredReading : ApiRecord
{
    /// <summary>The time that it names.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>When the server stored it.</summary>
    public required DateTimeOffset ReceivedAt { get; init; }

    /// <summary>By id of network or participant.</summary>
    public required Dictionary<string, Measurements> Networks { get; init; }

    /// <summary>The paths of the values that were doubted. Nothing is learned from those.</summary>
    public string[]? Doubted { get; init; }

    /// <summary>The profiles that were worked out from connectionKw, in kW by network and profile.</summary>
    public Dictionary<string, Dictionary<string, double>>? EstimatedKw { get; init; }

    /// <summary>True if a later reading had come before it, so that its setpoints do not count as ordered.</summary>
    public required bool Late { get; init; }

    /// <summary>Id of the dispatch that was in force.</summary>
    public string? Dispatch { get; init; }

    /// <summary>What was answered.</summary>
    public required NetworkSetpoints[] Setpoints { get; init; }

    /// <summary>True if that was a fallback.</summary>
    public required bool Fallback { get; init; }

    /// <summary>What the AC power flow of those setpoints found.</summary>
    [AllowedValues(Verdicts.WithinLimits, Verdicts.LimitsViolated)]
    public required string Verdict { get; init; }

    /// <summary>The worst ten of the limits that those setpoints exceed.</summary>
    public Violation[]? Violations { get; init; }
}
