using Dispatch.Contracts;
using Dispatch.Planning;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Jobs;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Dispatches;

/// <summary>Reads a dispatch that has succeeded as it stands on its day.</summary>
internal static class DayQueries
{
    // A day keeps its networks' models and their factors.
    private const int GridBytesPerBus = 1000;

    public static IQueryable<RevisionRow> RevisionsOf(this DispatchDb db, JobRow job) =>
        db.Revisions.AsNoTracking().Where(revision => revision.JobNumber == job.Number);

    public static async Task<Revision?> FindLatestRevisionAsync(this DispatchDb db, JobRow job) =>
        (await db.RevisionsOf(job).OrderByDescending(revision => revision.Number).FirstOrDefaultAsync())?.Read();

    /// <summary>With the plans in force. They are read each time, since another server may have revised them.</summary>
    public static async Task<DispatchedDay> ReadDayAsync(this DispatchDb db, JobRow job, ModelCache cache)
    {
        var day = await db.ReadDayAheadAsync(job, cache);
        return await db.FindLatestRevisionAsync(job) is { } revision ? day.Following(revision) : day;
    }

    /// <summary>Without its revisions.</summary>
    public static async Task<DispatchedDay> ReadDayAheadAsync(this DispatchDb db, JobRow job, ModelCache cache)
    {
        var key = $"day {job.Number} {job.Id}";
        if (cache.Find<DispatchedDay>(key) is not { } day)
        {
            var (inputs, result) = (
                await db.ReadDocumentAsync(job, DocumentRow.Inputs),
                await db.ReadDocumentAsync(job, DocumentRow.Result)
            );
            day = new(
                Stored.Unpack<PlanningInputs>(inputs),
                Stored.Unpack<DispatchRequest>(job.Request),
                Stored.Unpack<DispatchResult>(result)
            );
            var buses = day.Inputs.Networks.Values.Sum(network => network.Buses.LongLength);
            cache.Keep(key, day, inputs.Length + result.Length + (GridBytesPerBus * buses));
        }

        return day;
    }

    /// <summary>The dispatch that was put in force last for a day, with its revisions. Null without one.</summary>
    public static async Task<(string Id, DispatchedDay Day)?> FindInForceAsync(
        this DispatchDb db,
        DayRow? day,
        ModelCache cache,
        Caller caller
    ) =>
        day?.ReadPromise()?.Plans[^1].Dispatch is { } id
            ? (id, await db.ReadDayAsync(await db.FindSucceededAsync(JobRow.Dispatch, id, caller), cache))
            : null;
}
