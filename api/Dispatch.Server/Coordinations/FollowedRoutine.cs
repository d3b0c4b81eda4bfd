using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Planning.Metering;
using Dispatch.Series;
using Dispatch.Server.Access;
using Dispatch.Server.Alerts;
using Dispatch.Server.Capacity;
using Dispatch.Server.Days;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Jobs;
using Dispatch.Server.Metering;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Coordinations;

/// <summary>What a routine does for its own days, on a participant whose owner follows the aggregator's.</summary>
internal sealed class FollowedRoutine(DispatchDb db, ModelCache cache, RunEndings endings, TimeProvider clock)
{
    /// <summary>With the charges that are expected at the day's start.</summary>
    public async Task<PlanningInputs> FromMidnightAsync(PlanningInputs inputs, DateTimeOffset start)
    {
        await endings.CatchUpAsync(inputs.Top);
        var knownUntil = new[] { clock.GetUtcNow(), start }.Min();
        var eve = await db.FindInForceAsync(
            await db.FindDayAtAsync(inputs.Top, start.AddTicks(-1)),
            cache,
            Caller.Internal("routine", "", "")
        );
        var latest = await db.ReadingsOf(inputs.Top, start.AddDays(-1), knownUntil).LatestAsync();
        var revisions = eve?.Day.InForce is { } revision
            ? new RevisionOptions { LeadMinutes = revision.LeadMinutes, WindowMinutes = revision.WindowMinutes }
            : null;
        return inputs.WithInitialSoc(MidnightCharge.Of(inputs.Networks, eve?.Day, latest, revisions, knownUntil));
    }

    /// <summary>Has the coordination end as a routine's run does, within a change in progress.</summary>
    public async Task AddRunAsync(JobRow job, DateOnly date)
    {
        if (await IsTopAsync(job.Network) && !await db.Runs.AnyAsync(run => run.JobId == job.Id))
        {
            db.Runs.Add(
                new()
                {
                    NetworkId = job.Network,
                    Date = date,
                    JobId = job.Id,
                }
            );
        }
    }

    /// <summary>
    /// Puts in force what the aggregator has in force, unless the owner has chosen a plan by hand. The two may have
    /// judged a new plan differently, since each sees its own limits.
    /// </summary>
    public async Task PutInForceAsync(JobRow job)
    {
        await endings.CatchUpAsync(job.Network);
        try
        {
            await db.RecordAsync(clock, async () =>
            {
                var last = (await db.Days.FindAsync(job.Network, job.Day))?.ReadPromise()?.Plans[^1];
                if (last?.Dispatch != job.Id && last?.ByHand != true && await IsTopAsync(job.Network))
                {
                    await new DayPlanning(db, await NetworkAlerts.OfAsync(db, job.Network, clock)).PutInForceAsync(
                        job,
                        new(null)
                    );
                }
            });
        }
        catch (DispatchException exception) when (exception.Code == ProblemCodes.InconsistentInputs)
        {
            // It is no whole day in the owner's zone. The aggregator learns of that as a stale participant.
        }
    }

    // Days belong to a top network.
    private async Task<bool> IsTopAsync(string id) =>
        !await db.Links.AnyAsync(link => link.Target == id && !link.IsParticipant);
}
