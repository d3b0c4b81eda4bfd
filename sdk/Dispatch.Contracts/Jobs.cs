using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>Long work.</summary>
public abstract record Job : ApiRecord
{
    /// <summary>The work's id.</summary>
    public required string Id { get; init; }

    /// <summary>How far it is.</summary>
    [AllowedValues(JobStates.Queued, JobStates.Running, JobStates.Succeeded, JobStates.Failed, JobStates.Cancelled)]
    public required string State { get; init; }

    /// <summary>Id of the top network.</summary>
    public required string Network { get; init; }

    /// <summary>The latest report.</summary>
    public JobProgress? Progress { get; init; }

    /// <summary>Why it failed.</summary>
    public Problem? Error { get; init; }

    /// <summary>When it was accepted.</summary>
    public required DateTimeOffset CreatedAt { get; init; }

    /// <summary>When it last started.</summary>
    public DateTimeOffset? StartedAt { get; init; }

    /// <summary>When it ended.</summary>
    public DateTimeOffset? FinishedAt { get; init; }
}

/// <summary>A report from running work.</summary>
public sealed record JobProgress : ApiRecord
{
    /// <summary>In plain words.</summary>
    public required string Message { get; init; }

    /// <summary>Share done, from 0 to 1, where it is known.</summary>
    public double? Fraction { get; init; }

    /// <summary>The present pass, from 1.</summary>
    public int? Pass { get; init; }

    /// <summary>The present ADMM iteration, from 1.</summary>
    public int? Iteration { get; init; }

    /// <summary>The latest AC gap in kVA.</summary>
    public double? AcGapKva { get; init; }

    /// <summary>The latest primal residual in kW.</summary>
    public double? PrimalResidualKw { get; init; }

    /// <summary>The latest dual residual in kW.</summary>
    public double? DualResidualKw { get; init; }
}

/// <summary>Part of a list.</summary>
public sealed record Page<T> : ApiRecord
{
    /// <summary>The items.</summary>
    public required T[] Items { get; init; }

    /// <summary>Pass as cursor for the next part; absent at the end.</summary>
    public string? NextCursor { get; init; }
}

/// <summary>An error, as RFC 9457 problem details.</summary>
public sealed record Problem : ApiRecord
{
    /// <summary>A URI for the kind of problem.</summary>
    public string? Type { get; init; }

    /// <summary>The kind of problem in words.</summary>
    public string? Title { get; init; }

    /// <summary>The HTTP status.</summary>
    public int? Status { get; init; }

    /// <summary>A stable name for the kind of problem.</summary>
    public required string Code { get; init; }

    /// <summary>The place and the cause.</summary>
    public required string Detail { get; init; }

    /// <summary>Every fault, by JSON path or parameter.</summary>
    public Dictionary<string, string[]>? Errors { get; init; }

    /// <summary>Finds the request in the server's log.</summary>
    public string? RequestId { get; init; }
}
