using System.Data.Common;
using Dispatch.Contracts;
using Dispatch.Server.Storage;
using Quartz;

namespace Dispatch.Server.Jobs;

/// <summary>Hands work to Quartz, which runs each piece on one node with a free thread.</summary>
internal sealed partial class JobQueue(ISchedulerFactory schedulers, TimeProvider clock, ILogger<JobQueue> logger)
{
    /// <summary>These have threads of their own, so no backtest holds up a plan, and no plan a revision.</summary>
    public const string Planning = "planning",
        Revising = "revising";

    /// <summary>Never fails: the job is already stored, and the sweeper offers it again.</summary>
    public Task OfferAsync(JobRow job) =>
        job.State == JobStates.Queued
            ? OfferAsync<Ticket>(new(job.Id, $"turn-{job.Turn}"), job.CreatedAt, job.IsOfRoutine ? Planning : null)
            : Task.CompletedTask;

    /// <summary>Has a ticket fired once, at a time or as soon as possible after it, unless it already waits.</summary>
    /// <param name="group">Null for the threads of ordinary jobs.</param>
    public async Task OfferAsync<TTicket>(JobKey key, DateTimeOffset due, string? group)
        where TTicket : IJob
    {
        try
        {
            var scheduler = await schedulers.GetScheduler();
            if (!await scheduler.Exists(key))
            {
                var trigger = TriggerBuilder
                    .Create(clock)
                    .WithIdentity(key.Name, key.Group)
                    .WithExecutionGroup(group)
                    .StartAt(due)
                    .WithSimpleSchedule(schedule =>
                        schedule.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires)
                    );
                await scheduler.ScheduleJob(JobBuilder.Create<TTicket>().WithIdentity(key).Build(), trigger.Build());
            }
        }
        catch (Exception exception) when (exception is SchedulerException or ObjectDisposedException or DbException)
        {
            LogNotOffered(logger, key.Name, exception.Message);
        }
    }

    [LoggerMessage(LogLevel.Debug, "Job {DispatchId} was not scheduled this time: {Cause}")]
    private static partial void LogNotOffered(ILogger logger, string dispatchId, string cause);
}
