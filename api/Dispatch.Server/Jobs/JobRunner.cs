using System.Collections.Concurrent;
using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.Errors;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Storage;
using Dispatch.Threading;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Jobs;

/// <summary>Claims a queued job, runs it, and stores how it ended.</summary>
internal sealed partial class JobRunner(
    Database database,
    MemoryBudget memory,
    Outcomes outcomes,
    Settings settings,
    IHostApplicationLifetime lifetime,
    IEnumerable<IJobWork> kinds,
    TimeProvider clock,
    ActivitySource activities,
    ILogger<JobRunner> logger
)
{
    private readonly ConcurrentDictionary<string, CancellationTokenSource> running = [];
    private readonly TaskCompletionSource first = new();

    /// <summary>Ends when the first job comes to this node.</summary>
    public Task FirstJob => first.Task;

    /// <summary>The jobs on this node, which are alive whatever the database last heard.</summary>
    public ICollection<string> Running => running.Keys;

    public void Stop(string id) => running.GetValueOrDefault(id)?.Cancel();

    public async Task RunAsync(string id)
    {
        first.TrySetResult();
        var stop = new CancellationTokenSource();
        try
        {
            await using var db = database.Open();
            if (
                await db.Jobs.FirstOrDefaultAsync(job => job.Id == id && job.State == JobStates.Queued) is not { } row
                || !running.TryAdd(id, stop)
            )
            {
                return;
            }

            using var reservation = await memory.ReserveAsync(
                row.EstimatedMegabytes,
                Urgency.Job,
                lifetime.ApplicationStopping
            );

            // A server that is stopping gives the job a moment to finish.
            var never = Timeout.InfiniteTimeSpan;
            using var drain = clock.CreateTimer(_ => stop.Cancel(), null, never, never);
            using var draining = lifetime.ApplicationStopping.Register(() =>
                drain.Change(TimeSpan.FromSeconds(settings.DrainSeconds), never)
            );
            var now = clock.GetUtcNow();
            (row.State, row.StartedAt, row.HeardAt) = (JobStates.Running, now, now);
            await db.SaveChangesAsync();
            await RunClaimedAsync(new(row, database, clock), stop);
            Garbage.CollectAfterJob(row.EstimatedMegabytes, wasAlone: running.Count == 1);
        }
        catch (Exception exception)
            when (exception is OperationCanceledException or DbUpdateConcurrencyException
                || Problems.IsStorageFailure(exception)
            )
        {
            // It is another node's, or the sweeper will offer it again.
            LogLeft(logger, id, exception.GetBaseException().Message);
        }
        finally
        {
            running.TryRemove(new(id, stop));
        }
    }

    private async Task RunClaimedAsync(RunningJob job, CancellationTokenSource stop)
    {
        var row = job.Row;
        using var activity = activities.StartActivity(row.Kind)?.SetTag("dispatch.id", row.Id);
        using var scope = logger.BeginScope(new Dictionary<string, object> { ["DispatchId"] = row.Id });
        LogStarted(logger, row.Kind, row.Id, row.Network);
        var work = kinds.Single(kind => kind.Kind == row.Kind).RunAsync(job, stop.Token);
        await job.KeepAliveAsync(work);
        await stop.CancelAsync();
        await ((Task)work).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var failure = work.Exception?.InnerException;
        if (
            work.IsCanceled
            || failure?.GetBaseException() is OperationCanceledException
            || (failure is not DispatchException && Problems.IsStorageFailure(failure))
        )
        {
            await job.RequeueAsync();
            LogLeft(logger, row.Id, "it was stopped");
            return;
        }

        var (output, error) = failure is null ? (await work, null) : (new JobOutput([]), Problems.Describe(failure));
        var state = error is null ? JobStates.Succeeded : JobStates.Failed;
        activity?.SetStatus(error is null ? ActivityStatusCode.Ok : ActivityStatusCode.Error, error?.Code);
        if (await SaveAsync(job, output, state, error) is { } ended)
        {
            outcomes.Ended(ended.Ending(), error?.Code == ProblemCodes.InternalError ? failure : null);
        }
        else
        {
            LogLeft(logger, row.Id, "it was stopped, or taken over");
        }
    }

    // A result is worth waiting for a database that is full or gone, for as long as the server runs.
    private async Task<JobRow?> SaveAsync(RunningJob job, JobOutput output, string state, Problem? error)
    {
        while (true)
        {
            try
            {
                return await job.SaveAsync(
                    row =>
                    {
                        row.End(state, clock, error);
                        (row.Verdict, row.Converged) = (output.Verdict, output.Converged);
                    },
                    output.Documents
                );
            }
            catch (Exception exception) when (Problems.IsStorageFailure(exception))
            {
                await Task.Delay(TimeSpan.FromSeconds(1), clock, lifetime.ApplicationStopping);
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Started {Kind} {DispatchId} of network {Network}")]
    private static partial void LogStarted(ILogger logger, string kind, string dispatchId, string network);

    [LoggerMessage(LogLevel.Information, "Left job {DispatchId}: {Cause}")]
    private static partial void LogLeft(ILogger logger, string dispatchId, string cause);
}
