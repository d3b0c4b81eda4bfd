using Dispatch.Contracts;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Errors;
using Dispatch.Server.Jobs;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Dispatches;

/// <summary>
/// Finds the dispatch that setpoints are called for. A result and its revisions never change, so they are kept, and a
/// call only asks the database whether any server has deleted or revised it since.
/// </summary>
internal sealed class CalledDispatches(DispatchDb db, Database database, ModelCache cache)
{
    private const int BytesOfJob = 2000;

    /// <summary>A dispatch that has succeeded and is within the caller's scope, with the plans in force.</summary>
    public async Task<(JobRow Job, DispatchedDay Day)> FindAsync(string id, Caller caller)
    {
        // Kept by scope, since finding it is what checks the scope.
        var key = caller.Key.Networks is { } scope ? $"job {id} within {string.Join(',', scope)}" : $"job {id}";
        var number = await database.FindLatestRevisionNumberAsync(id);
        if (number is null || cache.Find<JobRow>(key) is not { } job)
        {
            job = await db.FindSucceededAsync(JobRow.Dispatch, id, caller);
            cache.Keep(key, job, BytesOfJob + job.Request.Length);
        }

        var day = await db.ReadDayAheadAsync(job, cache);
        return (job, number > 0 ? day.Following(await ReadRevisionAsync(job, number.Value)) : day);
    }

    private async Task<Revision> ReadRevisionAsync(JobRow job, int number)
    {
        var key = $"revision {job.Id} {number}";
        if (cache.Find<Revision>(key) is not { } revision)
        {
            var row = await db.RevisionsOf(job).FirstOrDefaultAsync(row => row.Number == number)
                ?? throw Problems.NotFound(job.Kind, job.Id);
            cache.Keep(key, revision = row.Read(), row.Body.Length);
        }

        return revision;
    }
}
