using Dispatch.Contracts;
using Dispatch.Planning.Helping;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Help;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Coordinations;

/// <summary>Makes a participant's offers within its owner's caps. Without a fresh reading there is none.</summary>
internal sealed class OwnOffers(DispatchDb db, OwnersState state, UrgentSolves solves, TimeProvider clock)
{
    public async Task<Offer?> ForRevisionAsync(
        JobRow job,
        DispatchedDay day,
        DateTimeOffset time,
        Participation allowed,
        CancellationToken deadline
    ) =>
        await state.FindForRevisionAsync(job, day, time, deadline) is { } own
            ? await solves.RunAsync(
                day.MegabytesAt(time, Objectives.Cost),
                () => OfferMaker.ForRevision(day, own, allowed.MaxKw, deadline),
                deadline
            )
            : null;

    public async Task<Offer?> ForSetpointsAsync(
        JobRow job,
        DispatchedDay planned,
        DateTimeOffset time,
        Participation allowed,
        CancellationToken deadline
    )
    {
        var (_, help, _) = await db.ReadStepAsync(job, job.Network, planned, time);
        if (
            help.IsClosed(clock.GetUtcNow()) || await state.FindFreshAsync(job, planned, time) is not var (reading, day)
        )
        {
            return null;
        }

        var caps = await CapsAsync(job, allowed, help, time);
        var (offer, quote) = await solves.RunAsync(
            day.MegabytesAt(time, Objectives.Cost),
            () => OfferMaker.ForSetpoints(day, reading, time, help.CatchUpKwAt(time), caps, deadline),
            deadline
        );
        await db.RecordAsync(clock, () =>
            db.ChangeStepAsync(job, job.Network, planned, time, clock.GetUtcNow(), (latest, _) =>
                latest with
                {
                    Quote = quote,
                }
            )
        );
        return offer;
    }

    private async Task<HelpCaps> CapsAsync(JobRow job, Participation allowed, StepHelp help, DateTimeOffset time)
    {
        var capKw = allowed.MaxKw ?? double.PositiveInfinity;
        if (allowed.MaxKwh is not { } mostKwh)
        {
            return new(capKw, capKw, capKw);
        }

        var before = await db.HelpOf(job, job.Network)
            .Where(row => row.Start < help.Start)
            .Select(row => row.AskedKwh)
            .ToListAsync();
        var leftKwh = Math.Max(0, mostKwh - before.Sum(kwh => Math.Abs(kwh ?? 0)) - Math.Abs(help.AskedUntil(time)));
        return new(
            Math.Min(capKw, leftKwh / (help.End - time).TotalHours),
            Math.Min(capKw, leftKwh * 60 / help.Minutes),
            capKw,
            leftKwh
        );
    }
}
