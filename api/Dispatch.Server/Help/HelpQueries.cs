using Dispatch.Contracts;
using Dispatch.Planning.Helping;
using Dispatch.Planning.Model;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Help;

/// <summary>Reads and writes the record of help, and reads what an owner allows.</summary>
internal static class HelpQueries
{
    // A replay that passes the present seldom comes this close.
    private static readonly TimeSpan OnTime = TimeSpan.FromMinutes(1);

    /// <summary>With its defaults filled in, also where none is stored.</summary>
    public static async Task<Participation> ReadParticipationAsync(this DispatchDb db, string network) =>
        (await db.Participations.AsNoTracking().FirstOrDefaultAsync(row => row.NetworkId == network))?.Read()
        ?? new Participation
        {
            Network = network,
            Helps = true,
            FollowsRoutine = false,
        };

    public static IQueryable<HelpRow> HelpOf(this DispatchDb db, JobRow job, string participant) =>
        db.Help.Where(row => row.JobNumber == job.Number && row.Participant == participant);

    /// <summary>The step that holds a time, and the one before it. The row is null until it has one.</summary>
    public static async Task<(HelpRow? Row, StepHelp Help, StepHelp? Before)> ReadStepAsync(
        this DispatchDb db,
        JobRow job,
        string participant,
        DispatchedDay day,
        DateTimeOffset time
    )
    {
        var step = day.Day.StepAt(time);
        var rows = await db.HelpOf(job, participant)
            .Where(row => row.Step == step || row.Step == step - 1)
            .ToListAsync();
        var (own, before) = (rows.Find(row => row.Step == step), rows.Find(row => row.Step < step)?.Read());
        var planKw = day.PlanKwOf(participant)[step];
        var help = own?.Read()
            ?? new(
                day.Day.StartOf(step),
                day.Day.StepMinutes,
                planKw,
                before?.Calls.LastOrDefault()?.ExpectedKw ?? planKw
            );
        return (own, help, before);
    }

    /// <summary>
    /// A step that is recorded as it runs is a fact. A call that is off the clock is then a trial or a slip, and must
    /// neither change it nor move a battery.
    /// </summary>
    public static bool IsClosedTo(this StepHelp help, DateTimeOffset time, DateTimeOffset now) =>
        help.IsLive && (time - now).Duration() > StepHelp.Skew;

    /// <summary>Changes the record of the step that holds a time, within a change in progress.</summary>
    /// <param name="change">Is given the step and the one before it.</param>
    /// <returns>Null if the step is closed.</returns>
    public static async Task<HelpRow?> ChangeStepAsync(
        this DispatchDb db,
        JobRow job,
        string participant,
        DispatchedDay day,
        DateTimeOffset time,
        DateTimeOffset now,
        Func<StepHelp, StepHelp?, StepHelp> change
    )
    {
        var (row, help, before) = await db.ReadStepAsync(job, participant, day, time);
        // An aggregator records whatever its participant has taken, and is told what was given.
        var isParticipant = job.CoordinatedBy is not null;
        if (isParticipant && help.IsClosedTo(time, now))
        {
            return null;
        }

        help = change(help, before);
        row ??= db
            .Help.Add(
                new()
                {
                    JobNumber = job.Number,
                    Participant = participant,
                    Step = day.Day.StepAt(time),
                    Start = help.Start,
                }
            )
            .Entity;
        row.Write(help with { IsLive = help.IsLive || (time - now).Duration() <= OnTime });

        if (isParticipant)
        {
            (row.GivenMoreKwh, row.GivenLessKwh) = (help.Given?.MoreKwh, help.Given?.LessKwh);
        }

        return row;
    }

    /// <summary>On a participant.</summary>
    public static async Task<GivenHelp> ReadGivenAsync(this DispatchDb db, JobRow job, Horizon day)
    {
        var given = new GivenHelp { MoreKwh = new double?[day.Steps], LessKwh = new double?[day.Steps] };
        foreach (
            var row in await db.HelpOf(job, job.Network)
                .Select(row => new
                {
                    row.Step,
                    row.GivenMoreKwh,
                    row.GivenLessKwh,
                })
                .ToListAsync()
        )
        {
            (given.MoreKwh[row.Step], given.LessKwh[row.Step]) = (row.GivenMoreKwh, row.GivenLessKwh);
        }

        return given;
    }
}
