using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Series;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Help;
using Dispatch.Server.Jobs;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Dispatches;

/// <summary>Reads the help that was asked and given under a dispatch, on either side.</summary>
internal sealed class HelpAccountUseCases(
    DispatchDb db,
    ModelCache cache,
    PartnerCalls partnerCalls,
    TimeProvider clock
)
{
    private const double WaitSeconds = 3;

    /// <summary>An aggregator first asks for the given energy, since no offer follows the day's last steps.</summary>
    public async Task<HelpAccount> GetAsync(string id, Caller caller, CancellationToken cancellation)
    {
        var job = await db.FindSucceededAsync(JobRow.Dispatch, id, caller);
        var day = await db.ReadDayAsync(job, cache);
        var asked = db.Help.AsNoTracking().Where(row => row.JobNumber == job.Number && row.AskedMoreKwh != null);
        var (all, helpers) = (
            await partnerCalls.FindAsync(job, day),
            await asked.Select(row => row.Participant).Distinct().ToListAsync(cancellation)
        );
        var partners = Array.FindAll(all, partner => helpers.Contains(partner.Id));
        using var deadline = Deadline.ForCaller(WaitSeconds, clock, cancellation);
        await Task.WhenAll(partners.Select(partner => partner.GetGivenAsync(day.Day, deadline.Token)));
        var unrecorded = await partnerCalls.RecordAsync(job, day, partners);

        var rows = await asked
            .Select(row => new
            {
                row.Participant,
                row.Step,
                row.Start,
                row.AskedMoreKwh,
                row.AskedLessKwh,
                row.GivenMoreKwh,
                row.GivenLessKwh,
            })
            .ToListAsync(cancellation);
        HelpStep[] items =
        [
            .. rows.OrderBy(row => row.Participant, StringComparer.Ordinal)
                .ThenBy(row => row.Step)
                .Select(row => new HelpStep
                {
                    Participant = row.Participant,
                    Step = row.Step,
                    Start = LocalDay.InZone(row.Start, day.Inputs.Networks[job.Network].Zone),
                    AskedMoreKwh = row.AskedMoreKwh!.Value,
                    AskedLessKwh = row.AskedLessKwh!.Value,
                    GivenMoreKwh = row.GivenMoreKwh,
                    GivenLessKwh = row.GivenLessKwh,
                    AskedKwh = row.AskedMoreKwh.Value - row.AskedLessKwh.Value,
                    GivenKwh = row.GivenMoreKwh - row.GivenLessKwh,
                }),
        ];
        var ids = job.CoordinatedBy is null ? all.Select(partner => partner.Id) : [job.Network];
        return new()
        {
            Totals = [.. ids.Select(one => TotalOf(one, Array.FindAll(items, step => step.Participant == one)))],
            Items = items,
            Warnings =
            [
                .. partners
                    .Where(partner => partner.Trouble is not null)
                    .Select(partner => $"{partner.Trouble} Its givenKwh is as it last told it."),
                .. unrecorded,
            ],
        };
    }

    private static HelpTotal TotalOf(string participant, HelpStep[] steps) =>
        new()
        {
            Participant = participant,
            AskedMoreKwh = steps.Sum(step => step.AskedMoreKwh),
            AskedLessKwh = steps.Sum(step => step.AskedLessKwh),
            GivenMoreKwh = steps.Sum(step => step.GivenMoreKwh),
            GivenLessKwh = steps.Sum(step => step.GivenLessKwh),
        };
}
