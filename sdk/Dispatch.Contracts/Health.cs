namespace Dispatch.Contracts;

/// <summary>The answer of a healthy server.</summary>
public sealed record Health : ApiRecord
{
    /// <summary>ok.</summary>
    public required string Status { get; init; }

    /// <summary>The server's version.</summary>
    public required string Version { get; init; }
}
