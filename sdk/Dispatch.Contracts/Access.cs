using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>A key to issue.</summary>
public sealed record KeyRequest : ApiRecord
{
    /// <summary>Who or what holds it; recorded with each change.</summary>
    public required string Name { get; init; }

    /// <summary>What it may do.</summary>
    [AllowedValues(Roles.Viewer, Roles.Operator, Roles.Admin, Roles.Coordinator, Roles.Scada)]
    public required string Role { get; init; }

    /// <summary>The only networks that it reaches. Default: all. A coordinator needs it.</summary>
    public string[]? Networks { get; init; }

    /// <summary>When it stops working. Default: never.</summary>
    public DateTimeOffset? ExpiresAt { get; init; }
}

/// <summary>A key.</summary>
public sealed record ApiKey : ApiRecord
{
    /// <summary>The key's id.</summary>
    public required string Id { get; init; }

    /// <summary>The secret, only in the answer that issues it.</summary>
    public string? Key { get; init; }

    /// <summary>Who or what holds it.</summary>
    public required string Name { get; init; }

    /// <summary>What it may do.</summary>
    [AllowedValues(Roles.Viewer, Roles.Operator, Roles.Admin, Roles.Coordinator, Roles.Scada)]
    public required string Role { get; init; }

    /// <summary>The only networks that it reaches.</summary>
    public string[]? Networks { get; init; }

    /// <summary>When it stops working.</summary>
    public DateTimeOffset? ExpiresAt { get; init; }
}

/// <summary>A network on another operator's server.</summary>
public sealed record Participant : ApiRecord
{
    /// <summary>Read-only: the id in the route.</summary>
    [ReadOnly(true)]
    public string? Id { get; init; }

    /// <summary>Read-only: the ETag, without its quotes.</summary>
    [ReadOnly(true)]
    public string? Version { get; init; }

    /// <summary>A name for people.</summary>
    public string? Name { get; init; }

    /// <summary>The server's address: https, unless it is loopback.</summary>
    public required string Url { get; init; }

    /// <summary>
    /// The coordinator key that it issued. Never shown again; may be left out while url stays the same.
    /// </summary>
    public string? Key { get; init; }

    /// <summary>The network's id there.</summary>
    public required string Network { get; init; }
}

/// <summary>A change that a key made.</summary>
public sealed record AuditEntry : ApiRecord
{
    /// <summary>When.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>The key's id.</summary>
    public required string KeyId { get; init; }

    /// <summary>The key's name.</summary>
    public required string KeyName { get; init; }

    /// <summary>The operation's id.</summary>
    public required string Action { get; init; }

    /// <summary>The path of what was changed.</summary>
    public required string Resource { get; init; }
}
