using Dispatch.Contracts;
using Dispatch.Planning.Helping;
using Dispatch.Planning.Metering;
using Dispatch.Planning.Revising;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Capacity;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Help;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Coordinations;

/// <summary>
/// Finds the state of a participant's grid at its aggregator's time, from the calls of its own SCADA.
/// </summary>
internal sealed class OwnersState(DispatchDb db, ModelCache cache, UrgentSolves solves)
{
    // Clocks that are set well differ by less.
    private static readonly TimeSpan Simultaneous = TimeSpan.FromSeconds(30);

    /// <summary>The fresh reading under a dispatch, if there is one, with the day as it sees that.</summary>
    public async Task<(KeptReading Reading, DispatchedDay Day)?> FindFreshAsync(
        JobRow job,
        DispatchedDay day,
        DateTimeOffset time
    )
    {
        var kept = await ReadKeptAsync(db.HelpOf(job, job.Network), time - OldestAge(day), time, day);
        return FreshOf(kept, day, time) is { } fresh ? (fresh.Reading, await AsSeenByAsync(fresh.Reading, day)) : null;
    }

    /// <summary>As the request of a revision, with the last hours' readings. Null without a fresh one.</summary>
    public async Task<RevisionRequest?> FindForRevisionAsync(
        JobRow job,
        DispatchedDay day,
        DateTimeOffset time,
        CancellationToken deadline
    )
    {
        var ofNetwork = db.Help.Where(row =>
            row.Participant == job.Network
            && db.Jobs.Any(one => one.Number == row.JobNumber && one.CoordinatedBy != null)
        );
        var kept = await ReadKeptAsync(
            ofNetwork,
            time.AddHours(-DispatchedDay.EarlierHours) - OldestAge(day),
            time,
            day
        );
        var isBeforeDay = time < day.Day.Start;
        if (FreshOf(kept.FindAll(one => isBeforeDay || one.JobNumber == job.Number), day, time) is not { } fresh)
        {
            return null;
        }

        var earlier = kept.Select(one => one.Reading.Request).Where(request => request.Time <= time).ToList();
        RevisionRequest StateOf(DispatchedDay dispatched, SetpointRequest present) =>
            new()
            {
                Time = present.Time,
                Networks = ReadingFit.To(dispatched.Inputs, present).Networks,
                Earlier =
                [
                    .. earlier
                        .Where(request => request.Time <= present.Time)
                        .Select(request => ReadingFit.To(dispatched.Inputs, request)),
                ],
            };
        if (!isBeforeDay)
        {
            return StateOf(day, fresh.Reading.At(time, day));
        }

        // The day starts from the charges that the one before it will leave.
        var eve = await db.ReadDayAsync(
            await db.Jobs.AsNoTracking().FirstAsync(one => one.Number == fresh.JobNumber, deadline),
            cache
        );
        var onEve = StateOf(eve, fresh.Reading.At(fresh.Reading.Request.Time, eve));
        var reviser = new Reviser(eve);
        var foreseen = await solves.RunAsync(
            reviser.MegabytesAt(onEve.Time),
            () => reviser.Foresee(onEve, deadline),
            deadline
        );
        var charges = foreseen.Networks.ToDictionary(
            one => one.Network,
            one => new Measurements { Soc = one.FinalSoc }
        );
        return StateOf(day, new() { Time = time, Networks = charges });
    }

    // The age at which a reading stops holding, by default.
    private static TimeSpan OldestAge(DispatchedDay day) => TimeSpan.FromMinutes(day.Day.StepMinutes + 1);

    // The latest by that time, or else the first of a clock that runs ahead.
    private static Kept? FreshOf(List<Kept> kept, DispatchedDay day, DateTimeOffset time)
    {
        var fresh = kept.FindAll(one => one.Time >= time - OldestAge(day) && one.Time <= time + StepHelp.Skew);
        return fresh.Where(one => one.Time <= time + Simultaneous).MaxBy(one => one.Time)
            ?? fresh.MinBy(one => one.Time);
    }

    private static async Task<List<Kept>> ReadKeptAsync(
        IQueryable<HelpRow> rows,
        DateTimeOffset from,
        DateTimeOffset until,
        DispatchedDay day
    )
    {
        var (first, last) = (from.AddMinutes(-day.Day.StepMinutes), until + StepHelp.Skew);
        var found = await rows.AsNoTracking().Where(row => row.Start >= first && row.Start <= last).ToListAsync();
        return
        [
            .. from row in found
            let reading = row.Read().Reading
            where reading is not null
            select new Kept(row.JobNumber, reading),
        ];
    }

    private async Task<DispatchedDay> AsSeenByAsync(KeptReading reading, DispatchedDay day) =>
        reading.IsReading ? new NetworkChange(day, await db.ReadChangedAsync(day.Inputs.Networks)).Day : day;

    private sealed record Kept(long JobNumber, KeptReading Reading)
    {
        public DateTimeOffset Time => Reading.Request.Time;
    }
}
