using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Helping;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Capacity;
using Dispatch.Server.Errors;
using Dispatch.Server.Participants;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Help;

/// <summary>An aggregator's calls to all its participants on the day, and its record of them.</summary>
internal sealed class PartnerCalls(DispatchDb db, ParticipantLinks links, TimeProvider clock)
{
    // Of a call's time limit. The rest is the aggregator's own, so that a silent participant causes no fallback.
    private const double OfferShare = 0.4;

    /// <summary>The dispatch's participants. Nothing is sent yet.</summary>
    public async Task<Partner[]> FindAsync(JobRow job, DispatchedDay day)
    {
        Partner[] partners = [.. day.Inputs.Participants().Select(remote => new Partner(remote.Link.Target))];
        var coordinations = partners.Length == 0 ? null : (await Partners.FindAsync(db, job))?.Coordinations;
        foreach (var partner in partners)
        {
            if (coordinations?.GetValueOrDefault(partner.Id) is { } coordination)
            {
                await partner.ReachAsync(coordination, async () => (await links.ReachAsync(db, partner.Id)).Channel);
            }
        }

        return partners;
    }

    /// <summary>Asks all at once.</summary>
    /// <param name="seconds">The time limit of the aggregator's own call.</param>
    /// <returns>The day with the offers that came in time.</returns>
    public async Task<DispatchedDay> GatherAsync(
        Partner[] partners,
        DispatchedDay day,
        OfferRequest request,
        double seconds,
        CancellationToken cancellation
    )
    {
        using var deadline = Deadline.ForCaller(OfferShare * seconds, clock, cancellation);
        await Task.WhenAll(partners.Select(partner => partner.GetOfferAsync(request, day.Day, deadline.Token)));
        return day with
        {
            Offers = partners.Where(one => one.Offer is not null).ToDictionary(one => one.Id, one => one.Offer!),
        };
    }

    /// <summary>Records the requests that were taken, and the energy that each says it has given.</summary>
    /// <returns>A warning if that failed.</returns>
    public async Task<string[]> RecordAsync(JobRow job, DispatchedDay day, Partner[] partners)
    {
        try
        {
            await db.RecordAsync(clock, async () =>
            {
                foreach (var partner in partners)
                {
                    await RecordAsync(job, day, partner);
                }
            });
            return [];
        }
        catch (Exception exception) when (Problems.IsStorageFailure(exception))
        {
            return ["The database has not taken the record of this help."];
        }
    }

    private async Task RecordAsync(JobRow job, DispatchedDay day, Partner partner)
    {
        if (partner is { Request: { } request, Offer.Own: var own })
        {
            var taken = new TakenRequest(request, new(request.Time, own, own.ActiveKw, own.ActiveKw, [], []));
            await db.ChangeStepAsync(job, partner.Id, day, request.Time, clock.GetUtcNow(), (help, _) =>
                help.With(taken)
            );
        }

        if (partner.Given is { } given)
        {
            await TakeGivenAsync(job, partner, given, partner.Request is { } made ? day.Day.StepAt(made.Time) : -1);
        }
    }

    /// <param name="askedStep">That of a request which came after the participant told this.</param>
    private async Task TakeGivenAsync(JobRow job, Partner partner, GivenHelp given, int askedStep)
    {
        var rows = db.HelpOf(job, partner.Id);
        var told = rows.Select(row => new
        {
            row.Step,
            row.GivenMoreKwh,
            row.GivenLessKwh,
        });
        var known = await told.ToListAsync();
        var same = known.Where(row =>
            row.GivenMoreKwh is not null
            && (row.GivenMoreKwh, row.GivenLessKwh) == (given.MoreKwh[row.Step], given.LessKwh[row.Step])
        );
        var changed = known.Except(same).Select(row => row.Step).ToList();
        foreach (var row in changed.Count == 0 ? [] : await rows.Where(row => changed.Contains(row.Step)).ToListAsync())
        {
            if (given.MoreKwh[row.Step] is { } moreKwh)
            {
                (row.GivenMoreKwh, row.GivenLessKwh) = (moreKwh, given.LessKwh[row.Step] ?? 0);
            }
            else if (row.Step != askedStep && !row.Read().IsLive)
            {
                // The participant has started that step over, in a replay.
                db.Help.Remove(row);
            }
        }
    }
}
