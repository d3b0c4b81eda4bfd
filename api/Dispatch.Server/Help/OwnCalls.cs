using Dispatch.Contracts;
using Dispatch.Planning.Helping;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Errors;
using Dispatch.Server.Participants;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Help;

/// <summary>
/// A participant's part in the calls of its own SCADA: it follows the request in force, and keeps the call.
/// </summary>
internal sealed class OwnCalls(DispatchDb db, TimeProvider clock)
{
    /// <summary>
    /// Whether this server has planned the dispatch as a participant, under version 2 of the protocol.
    /// </summary>
    public async Task<bool> TakesPartAsync(JobRow job) =>
        job.CoordinatedBy is not null && await Partners.FindAsync(db, job) is not null;

    /// <summary>The present step and the owner's cap, unless the owner declines.</summary>
    public async Task<(StepHelp? Help, double? MaxKw)> FindAskedAsync(
        JobRow job,
        DispatchedDay day,
        DateTimeOffset time
    ) =>
        await db.ReadParticipationAsync(job.Network) is { Helps: true } allowed
            ? ((await db.ReadStepAsync(job, job.Network, day, time)).Help.ForCallAt(time), allowed.MaxKw)
            : (null, null);

    /// <returns>A warning if it could not be kept.</returns>
    public async Task<string[]> KeepAsync(
        JobRow job,
        DispatchedDay day,
        SetpointRequest request,
        Setpoints answer,
        bool isReading
    )
    {
        var (time, trusted) = (request.Time, TrustedIn(request, answer, job.Network));
        StepHelp Kept(StepHelp help, StepHelp? before)
        {
            help = help.ForCallAt(time);
            var latest = help.Reading ?? before?.Reading;
            var reading = new KeptReading(request, answer.Networks, latest?.RunningAt(time), isReading);
            return help.WithCall(time, trusted, answer.Networks[0].ExpectedConnectionKw) with
            {
                Reading = help.Reading?.Request.Time > time ? help.Reading : reading,
            };
        }

        try
        {
            await db.RecordAsync(clock, () => db.ChangeStepAsync(job, job.Network, day, time, clock.GetUtcNow(), Kept));
            return [];
        }
        catch (Exception exception) when (Problems.IsStorageFailure(exception))
        {
            return ["The database has not taken this call, so no help is offered from it."];
        }
    }

    private static Measurements TrustedIn(SetpointRequest request, Setpoints answer, string top)
    {
        var measured = request.Networks.GetValueOrDefault(top) ?? new();
        bool IsDoubted(string field) => answer.Doubted?.Contains($"networks.{top}.{field}") == true;
        return new()
        {
            ConnectionKw = IsDoubted("connectionKw") ? null : measured.ConnectionKw,
            StepEnergyKwh = IsDoubted("stepEnergyKwh") ? null : measured.StepEnergyKwh,
        };
    }
}
