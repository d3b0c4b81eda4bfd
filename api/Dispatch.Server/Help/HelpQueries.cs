using Dispatch.Contracts;
using Dispatch.Planning.Helping;
using Dispatch.Planning.Model;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Metering;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Help;

/// <summary>Reads and writes the record of help, and reads what an owner allows.</summary>
internal static class HelpQueries
{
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

    /// <summary>A step that was recorded as it ran is a fact once it is over, and no replay changes it.</summary>
    public static bool IsClosed(this StepHelp help, DateTimeOffset now) =>
        help.IsLive && now > help.End + ReadingQueries.Skew;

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
        if (help.IsClosed(now))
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
        row.Write(help with { IsLive = help.IsLive || (time - now).Duration() <= ReadingQueries.Skew });

        // An aggregator is told it.
        row.GivenKwh = job.CoordinatedBy is null ? row.GivenKwh : help.GivenKwh;
        return row;
    }

    /// <summary>On a participant.</summary>
    public static async Task<GivenHelp> ReadGivenAsync(this DispatchDb db, JobRow job, Horizon day)
    {
        var given = await db.HelpOf(job, job.Network)
            .Select(row => new { row.Step, row.GivenKwh })
            .ToDictionaryAsync(row => row.Step, row => row.GivenKwh);
        return new() { EnergyKwh = [.. Enumerable.Range(0, day.Steps).Select(step => given.GetValueOrDefault(step))] };
    }
}
