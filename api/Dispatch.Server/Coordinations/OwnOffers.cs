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
        var help = (await db.ReadStepAsync(job, job.Network, planned, time)).Help.ForOfferAt(time);
        if (
            help.IsClosedTo(time, clock.GetUtcNow())
            || await state.FindFreshAsync(job, planned, time) is not var (reading, day)
        )
        {
            return null;
        }

        var caps = await CapsAsync(job, allowed, help, time);
        var (offer, quote) = await solves.RunAsync(
            day.MegabytesAt(time, Objectives.Cost),
            () => OfferMaker.ForSetpoints(day, reading, time, help.CatchUpAt(time), caps, deadline),
            deadline
        );
        await db.RecordAsync(clock, () =>
            db.ChangeStepAsync(job, job.Network, planned, time, clock.GetUtcNow(), (latest, _) =>
                latest.ForOfferAt(time) with
                {
                    Quote = quote,
                }
            )
        );
        return offer;
    }

    /// <summary>
    /// Whether a revised plan asks no more than twice what a fresh offer would reach. The day moves on meanwhile.
    /// </summary>
    public async Task<bool> IsWithinReachAsync(
        DispatchedDay day,
        RevisionRequest own,
        double[] planKw,
        CancellationToken deadline
    )
    {
        const double Stretch = 2,
            LeewayKw = 1;
        var offer = await solves.RunAsync(
            day.MegabytesAt(own.Time, Objectives.Cost),
            () => OfferMaker.ForRevision(day, own, maxKw: null, deadline),
            deadline
        );
        var (left, passed) = (offer.PlanKw.Length, planKw.Length - offer.PlanKw.Length);
        bool Reaches(int step)
        {
            var ends = Enumerable
                .Range(0, day.Day.Scenarios)
                .Select(scenario => (scenario * left) + step)
                .SelectMany(point =>
                    (double[])
                        [
                            offer.OwnKw[point] - (Stretch * offer.LessKw[point]),
                            offer.OwnKw[point] + (Stretch * offer.MoreKw[point]),
                        ]
                )
                .Append(offer.PlanKw[step])
                .ToList();
            return planKw[passed + step] >= ends.Min() - LeewayKw && planKw[passed + step] <= ends.Max() + LeewayKw;
        }

        return Enumerable.Range(0, left).Where(step => day.Day.StartOf(passed + step) >= own.Time).All(Reaches);
    }

    private async Task<HelpCaps> CapsAsync(JobRow job, Participation allowed, StepHelp help, DateTimeOffset time)
    {
        var before = db.HelpOf(job, job.Network).Where(row => row.Start < help.Start);
        var leftKwh = allowed.MaxKwh is { } mostKwh
            ? mostKwh
                - (await before.SumAsync(row => row.AskedMoreKwh + row.AskedLessKwh) ?? 0)
                - help.AskedUntil(time).Sum(Math.Abs)
            : double.PositiveInfinity;
        return new(allowed.MaxKw ?? double.PositiveInfinity, Math.Max(0, leftKwh));
    }
}
