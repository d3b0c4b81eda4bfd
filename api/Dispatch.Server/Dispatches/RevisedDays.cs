using Dispatch.Contracts;
using Dispatch.Planning.Tracking;
using Dispatch.Series;
using Dispatch.Server.Alerts;
using Dispatch.Server.Metering;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Dispatches;

/// <summary>Ties a revision to the day that its dispatch is in force for, whoever has asked for it.</summary>
internal static class RevisedDays
{
    /// <summary>Of the conditions that revisions start and end.</summary>
    public const string Subject = "revisions";

    // A revision without lead time is due as its step begins, and takes a moment.
    private static readonly TimeSpan Grace = TimeSpan.FromMinutes(1);

    /// <summary>
    /// How far that day has come, if there is one. The clock does not count for a window that had ended before the day
    /// had a plan, since that rehearses what was never promised.
    /// </summary>
    public static async Task<DateTimeOffset?> FindPassedAsync(
        this DispatchDb db,
        JobRow job,
        RevisionRequest request,
        TimeProvider clock
    )
    {
        if (await db.DaysOf(job).AsNoTracking().FirstOrDefaultAsync() is not { } day)
        {
            return null;
        }

        var (now, since) = (clock.GetUtcNow(), day.ReadPromise()!.Plans[0].Since);
        const int Usual = DispatchedDay.DefaultRevisionMinutes;
        var windowEnd = request.Time.AddMinutes((request.LeadMinutes ?? Usual) + (request.WindowMinutes ?? Usual));
        var wasPromised = now > day.Start && since < windowEnd && since < day.End;
        return new[] { await db.FindReadUntilAsync(day, now), wasPromised ? now - Grace : null }.Max();
    }

    /// <param name="isNew">False if it changes no plan. Its verdict still counts.</param>
    public static async Task EnterInDayAsync(
        this DispatchDb db,
        JobRow job,
        Revision revision,
        bool isNew,
        TimeProvider clock
    )
    {
        var day = await db.DaysOf(job).FirstOrDefaultAsync();
        if (day?.ReadPromise() is not { } promise || promise.Plans[^1].Dispatch != job.Id)
        {
            return;
        }

        var alerts = await NetworkAlerts.OfAsync(db, job.Network, clock);
        var notice = new Notice(
            EventKinds.LimitsViolated,
            $"A revision finds the rest of {day.Date:O} within limits again."
        )
        {
            Subject = Subject,
            Date = day.Date,
            Dispatch = job.Id,
            Revision = revision.Number,
            Verdict = revision.Verdict,
            Converged = revision.Converged,
        };
        if (isNew)
        {
            day.Write(promise = promise.With(revision, alerts.Now));
            var from = Wording.Minute(LocalDay.InZone(day.Steps.StartOf(revision.FirstStep), day.Zone));
            var change = FormattableString.Invariant($"{promise.Revisions[^1].RevisedKwh:0.#} kWh from {from}");
            var message =
                $"Revision {revision.Number} changes the plan by {change}. The schedule has version {promise.Version}.";
            await alerts.TellAsync(notice with { Kind = EventKinds.PlanRevised, Message = message });
        }

        // One whose window lies past the day only looks ahead for the next day's, which has its own verdict.
        if (revision.Steps > 0)
        {
            await alerts.SetAsync(
                notice,
                Wording.OfLimits($"A revision finds that the rest of {day.Date:O} violates", revision.Violations)
            );
        }
    }

    private static IQueryable<DayRow> DaysOf(this DispatchDb db, JobRow job) =>
        db.Days.Where(day =>
            day.NetworkId == job.Network
            && day.Date == job.Day
            && day.Dispatches.Any(one => one.JobNumber == job.Number)
        );
}
