using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Access;
using Dispatch.Server.Configuration;
using Dispatch.Server.Errors;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Jobs;

/// <summary>What a new job needs beside its request.</summary>
internal sealed record JobInputs(
    string Top,
    IEnumerable<string> Networks,
    int EstimatedMegabytes,
    DocumentRow Document,
    DateOnly? Day = null
);

/// <summary>Which jobs to list. What is null lets all pass.</summary>
/// <param name="Network">The top one.</param>
internal sealed record JobFilter(string? Network, DateOnly? Day = null, string? State = null);

/// <summary>Starts, finds, cancels and deletes jobs of any kind.</summary>
internal sealed class JobUseCases(DispatchDb db, JobQueue queue, JobRunner runner, Limits limits, TimeProvider clock)
{
    private const int LongestIdempotencyKey = 255;

    /// <summary>
    /// Queues a job with its inputs as they are now, or finds the one that the same idempotency key has started.
    /// </summary>
    /// <param name="gather">Reads and checks the inputs. It is not called for a repeat.</param>
    /// <param name="stored">The request with any default filled in that has changed between versions.</param>
    /// <param name="added">Makes further changes in the new job's transaction.</param>
    public async Task<TJob> StartAsync<TJob, TRequest>(
        JobKind<TJob> kind,
        TRequest request,
        string? idempotencyKey,
        Caller caller,
        Func<Task<JobInputs>> gather,
        TRequest? stored = default,
        Func<JobRow, Task>? added = null
    )
        where TJob : Job
    {
        if (idempotencyKey?.Length > LongestIdempotencyKey)
        {
            throw new Fault("Idempotency-Key", $"must be at most {LongestIdempotencyKey} characters").ToException(
                ProblemCodes.InvalidRequest
            );
        }

        var (posted, packed) = (Stored.Pack(request), Stored.Pack(stored ?? request));
        async Task<JobRow> FindOrAddAsync()
        {
            if (await FindRepeatedAsync([packed, posted], idempotencyKey, caller) is { } earlier)
            {
                return earlier;
            }

            await RequireRoomInQueueAsync();
            var row = Add(kind.Name, packed, await gather(), idempotencyKey, caller);
            await (added?.Invoke(row) ?? Task.CompletedTask);
            return row;
        }

        var job = await db.ChangeAsync(caller, clock, FindOrAddAsync, job => kind.PathOf(job.Id));
        await queue.OfferAsync(job);
        return kind.Show(job);
    }

    public Task<Page<TJob>> ListAsync<TJob>(
        JobKind<TJob> kind,
        JobFilter filter,
        Paging paging,
        Caller caller,
        CancellationToken cancellation
    )
        where TJob : Job
    {
        var (network, day, state) = filter;
        Rules.RequireOneOf(
            "state",
            state,
            JobStates.Queued,
            JobStates.Running,
            JobStates.Succeeded,
            JobStates.Failed,
            JobStates.Cancelled
        );
        var jobs = db.JobsFor(kind.Name, caller)
            .Where(job => network == null || job.Network == network)
            .Where(job => (day == null || job.Day == day) && (state == null || job.State == state));
        return paging.NewestFirstAsync(jobs, kind.Show, cancellation);
    }

    public async Task<TJob> GetAsync<TJob>(JobKind<TJob> kind, string id, Caller caller)
        where TJob : Job => kind.Show(await db.FindJobAsync(kind.Name, id, caller));

    /// <summary>The job that a caller has started with an idempotency key, if there is one.</summary>
    public async Task<JobRow?> FindStartedAsync(string? idempotencyKey, Caller caller)
    {
        var keyId = caller.Key.Id;
        return idempotencyKey is null
            ? null
            : await db.Jobs.FirstOrDefaultAsync(job => job.KeyId == keyId && job.IdempotencyKey == idempotencyKey);
    }

    /// <summary>The result of a job that has succeeded, as the JSON that is stored.</summary>
    public async Task<byte[]> ReadResultAsync<TJob>(JobKind<TJob> kind, string id, Caller caller)
        where TJob : Job =>
        await db.ReadDocumentAsync(await db.FindSucceededAsync(kind.Name, id, caller), DocumentRow.Result);

    public async Task DeleteAsync<TJob>(JobKind<TJob> kind, string id, Caller caller)
        where TJob : Job
    {
        await db.ChangeAsync(caller, clock, async () =>
        {
            var job = await db.FindJobAsync(kind.Name, id, caller);
            return await db.DayDispatches.AnyAsync(day => day.JobNumber == job.Number)
                ? throw new DispatchException(
                    ProblemCodes.InUse,
                    $"The record of {job.Day:O} refers to this dispatch, which has been in force for that day."
                )
                : db.Jobs.Remove(job);
        });
        runner.Stop(id);
    }

    /// <summary>The node that runs it finds out at its next heartbeat; if that is this one, at once.</summary>
    public async Task<TJob> CancelAsync<TJob>(JobKind<TJob> kind, string id, Caller caller)
        where TJob : Job
    {
        var cancelled = await db.ChangeAsync(caller, clock, async () =>
        {
            var job = db.Jobs.Attach(await db.FindJobAsync(kind.Name, id, caller)).Entity;
            if (!job.HasEnded)
            {
                job.End(JobStates.Cancelled, clock);
            }

            return job;
        });
        runner.Stop(id);
        return kind.Show(cancelled);
    }

    private async Task<JobRow?> FindRepeatedAsync(byte[][] spellings, string? idempotencyKey, Caller caller)
    {
        var earlier = await FindStartedAsync(idempotencyKey, caller);
        return earlier is null || spellings.Any(request => earlier.Request.AsSpan().SequenceEqual(request))
            ? earlier
            : throw Problems.KeyReused();
    }

    private async Task RequireRoomInQueueAsync()
    {
        if (await db.Jobs.CountAsync(job => job.State == JobStates.Queued) >= limits.MaxQueuedJobs)
        {
            throw new DispatchException(
                ProblemCodes.TooManyRequests,
                $"The queue is at its limit of {limits.MaxQueuedJobs} jobs (Dispatch:Limits:MaxQueuedJobs)."
            );
        }
    }

    private JobRow Add(string kind, byte[] request, JobInputs inputs, string? idempotencyKey, Caller caller)
    {
        var now = clock.GetUtcNow();
        var job = new JobRow
        {
            Kind = kind,
            Network = inputs.Top,
            Day = inputs.Day,
            KeyId = caller.Key.Id,
            IdempotencyKey = idempotencyKey,
            Request = request,
            EstimatedMegabytes = inputs.EstimatedMegabytes,
            CreatedAt = now,
            HeardAt = now,
            Networks = [.. inputs.Networks.Select(network => new JobNetworkRow { Network = network })],
            Documents = [inputs.Document],
        };
        db.Jobs.Add(job);
        return job;
    }
}
