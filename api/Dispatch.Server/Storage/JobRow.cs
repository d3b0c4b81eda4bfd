using System.ComponentModel.DataAnnotations;
using Dispatch.Contracts;
using Dispatch.Server.Monitoring;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Storage;

/// <summary>
/// A dispatch or backtest. This row is the truth about it; Quartz only decides when and where it runs.
/// </summary>
[Index(nameof(Id), IsUnique = true)]
[Index(nameof(KeyId), nameof(IdempotencyKey), IsUnique = true)]
[Index(nameof(State))]
[Index(nameof(Day))]
internal sealed class JobRow : NumberedRow
{
    public const string Dispatch = "dispatch",
        Backtest = "backtest";

    public string Id { get; set; } = RandomIds.New();

    public required string Kind { get; set; }

    [ConcurrencyCheck]
    public string State { get; set; } = JobStates.Queued;

    /// <summary>
    /// Counts the times that it has been queued again, or a coordination's rounds. Only who holds the latest turn may
    /// write.
    /// </summary>
    [ConcurrencyCheck]
    public int Turn { get; set; }

    public int Interruptions { get; set; }

    public required string Network { get; set; }

    /// <summary>Of a dispatch: the day on which its plan starts, in the top network's zone.</summary>
    public DateOnly? Day { get; set; }

    /// <summary>Whether a routine has started it. It then waits for no other job's thread.</summary>
    public bool IsOfRoutine { get; set; }

    public required string KeyId { get; set; }

    public string? IdempotencyKey { get; set; }

    /// <summary>The coordinator key's name, if another server leads it. Such a job is never queued.</summary>
    public string? CoordinatedBy { get; set; }

    public int EstimatedMegabytes { get; set; }

    public required byte[] Request { get; set; }

    public byte[]? Progress { get; set; }

    public byte[]? Error { get; set; }

    public string? Verdict { get; set; }

    public bool? Converged { get; set; }

    public required DateTimeOffset CreatedAt { get; set; }

    public DateTimeOffset? StartedAt { get; set; }

    public DateTimeOffset? FinishedAt { get; set; }

    /// <summary>The last sign of life from whoever runs it.</summary>
    public required DateTimeOffset HeardAt { get; set; }

    public List<JobNetworkRow> Networks { get; init; } = [];

    public List<DocumentRow> Documents { get; init; } = [];

    public bool HasEnded => State is not (JobStates.Queued or JobStates.Running);

    public void End(string state, TimeProvider clock, Problem? error = null) =>
        (State, FinishedAt, Progress, Error) = (
            state,
            clock.GetUtcNow(),
            null,
            error is null ? null : Stored.Pack(error)
        );

    public Problem? ReadError() => Error is null ? null : Stored.Unpack<Problem>(Error);

    public JobEnding Ending() =>
        new(
            CoordinatedBy is null ? Kind : JobEnding.Coordination,
            Id,
            Network,
            State,
            FinishedAt - StartedAt ?? TimeSpan.Zero,
            ReadError(),
            Verdict,
            Converged
        );

    /// <summary>Adds to a job's record what all kinds of job have in common.</summary>
    public TJob Show<TJob>(TJob job)
        where TJob : Job =>
        job with
        {
            Progress = Progress is null ? null : Stored.Unpack<JobProgress>(Progress),
            Error = ReadError(),
            StartedAt = StartedAt,
            FinishedAt = FinishedAt,
        };
}

/// <summary>A network that a job spans, for keys with a scope.</summary>
[PrimaryKey(nameof(JobNumber), nameof(Network))]
internal sealed class JobNetworkRow
{
    public long JobNumber { get; set; }

    public required string Network { get; set; }
}
