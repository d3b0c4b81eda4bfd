using System.ComponentModel.DataAnnotations;
using Dispatch.Contracts;
using Dispatch.Server.Access;

namespace Dispatch.Server.Storage;

/// <summary>A top network's routine, and how far it has come. Quartz only decides when and where it goes on.</summary>
internal sealed class RoutineRow
{
    [Key]
    public required string NetworkId { get; set; }

    [ConcurrencyCheck]
    public string Version { get; set; } = "";

    public byte[] Body { get; set; } = [];

    /// <summary>The scope of the key that set it, which its runs keep to.</summary>
    public byte[]? Scope { get; set; }

    public DateTimeOffset SetAt { get; set; }

    /// <summary>The first day that it answers for.</summary>
    public DateOnly FirstDate { get; set; }

    /// <summary>The first day for which it has not opened a run. It has none until it is first enabled.</summary>
    [ConcurrencyCheck]
    public DateOnly NextDate { get; set; }

    /// <summary>When that run is due. Null while it is disabled.</summary>
    public DateTimeOffset? PlanDueAt { get; set; }

    public DateTimeOffset? RevisionDueAt { get; set; }

    public Routine Read() => Stored.Unpack<Routine>(Body) with { Network = NetworkId, Version = Version };

    /// <summary>The routine itself, as the audit log names it.</summary>
    public Caller AsCaller(string operation, string resource) =>
        Caller.Internal("routine", operation, resource, Scope is null ? null : Stored.Unpack<string[]>(Scope));
}

/// <summary>A run of a routine for one day, until its plan is in force or it is given up.</summary>
internal sealed class RunRow
{
    public string Id { get; set; } = RandomIds.New();

    public required string NetworkId { get; set; }

    public required DateOnly Date { get; set; }

    /// <summary>False if someone has asked for it. Only a run by the clock is tried again.</summary>
    public bool IsByClock { get; set; }

    /// <summary>When the next attempt is due, while none has a dispatch.</summary>
    public DateTimeOffset? DueAt { get; set; }

    [ConcurrencyCheck]
    public string? JobId { get; set; }

    [ConcurrencyCheck]
    public int Failures { get; set; }

    /// <summary>The problem's code of the last failure.</summary>
    public string? LastCode { get; set; }
}
