using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Planning.Admm;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.Jobs;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Participants;
using Dispatch.Server.Storage;
using Dispatch.Threading;

namespace Dispatch.Server.Dispatches;

/// <summary>Plans a queued dispatch within its time limit, with any participants on other servers.</summary>
internal sealed class DispatchWork(
    Database database,
    ParticipantLinks links,
    Outcomes outcomes,
    Limits limits,
    TimeProvider clock
) : IJobWork
{
    public string Kind => JobRow.Dispatch;

    public async Task<JobOutput> RunAsync(RunningJob job, CancellationToken stop)
    {
        await using var db = database.Open();
        var request = Stored.Unpack<DispatchRequest>(job.Row.Request);
        var inputs = await ReadInputsAsync(db, job.Row);
        var seconds = request.TimeLimitSeconds ?? limits.MaxDispatchSeconds;
        using var deadline = Deadline.ForJob(seconds, clock, stop);
        var remotes = await links.FindAsync(db, job.Row.Id, job.Row.Turn, inputs);
        try
        {
            await OpenAsync(remotes, inputs, request, job.Row.IsOfRoutine, deadline.Token);
            var participants = remotes.ToDictionary(remote => remote.Key, remote => (IParticipant)remote.Value);
            return await Workers.RunInBackground(() =>
            {
                var run = new PlanningRun(request, clock) { Report = job.Report };
                var result = Planner.Plan(inputs, request, run, participants, deadline.Token);
                outcomes.Solved(result);
                return WithPartners(DispatchOutput.Of(result with { ScenarioWarnings = WarningsOf(inputs) }), remotes);
            });
        }
        catch (Exception exception)
        {
            var timedOut =
                exception is OperationCanceledException
                && deadline.Token.IsCancellationRequested
                && !stop.IsCancellationRequested;
            await Task.WhenAll(remotes.Values.Select(remote => remote.AbandonAsync()));
            if (timedOut)
            {
                throw TookTooLong(request, seconds);
            }

            throw;
        }
    }

    private static async Task<PlanningInputs> ReadInputsAsync(DispatchDb db, JobRow job)
    {
        var json = await db.ReadDocumentAsync(job, DocumentRow.Inputs);
        return await Workers.RunInBackground(() => Stored.Unpack<PlanningInputs>(json));
    }

    // Only a set that was made from history has a list of warnings, if an empty one.
    private static string[]? WarningsOf(PlanningInputs inputs)
    {
        var given = inputs.ScenarioSets.Where(set => set.Value.Warnings is null).Select(set => set.Key).ToList();
        string[] ofGiven =
            given.Count == 0
                ? []
                : [$"The scenarios of {ShortList.Of([.. given])} were given, and not made from history."];
        return given.Count == inputs.ScenarioSets.Count
            ? null
            : [.. inputs.ScenarioSets.Values.SelectMany(set => set.Warnings ?? []).Distinct(), .. ofGiven];
    }

    // Planning checks its inputs itself. Only participants need the horizon before that, and must get a sound one.
    private static async Task OpenAsync(
        Dictionary<string, RemoteParticipant> remotes,
        PlanningInputs inputs,
        DispatchRequest request,
        bool isByRoutine,
        CancellationToken cancellation
    )
    {
        if (remotes.Count > 0)
        {
            var horizon = Planner.Check(inputs, request);
            var surcharges = Planner.SurchargesOf(inputs, request, horizon);
            DateOnly[] dates = [.. inputs.LeadingSet()!.Scenarios.Select(one => one.ReferenceDate).OfType<DateOnly>()];
            var given = dates.Length == horizon.Scenarios ? dates : null;
            await Task.WhenAll(
                remotes.Values.Select(remote =>
                    remote.OpenAsync(request, horizon, surcharges, given, isByRoutine, cancellation)
                )
            );
        }
    }

    private static JobOutput WithPartners(JobOutput output, Dictionary<string, RemoteParticipant> remotes)
    {
        var coordinations = remotes
            .Where(remote => remote.Value.ProtocolVersion > ProtocolVersions.First)
            .ToDictionary(remote => remote.Key, remote => remote.Value.CoordinationId);
        return coordinations.Count == 0
            ? output
            : output with
            {
                Documents = [.. output.Documents, new Partners(coordinations).ToDocument()],
            };
    }

    private static DispatchException TookTooLong(DispatchRequest request, double seconds)
    {
        var source = request.TimeLimitSeconds is null ? "Dispatch:Limits:MaxDispatchSeconds" : "timeLimitSeconds";
        return new(
            ProblemCodes.TimeLimit,
            FormattableString.Invariant(
                $"The dispatch took longer than its time limit of {seconds} seconds ({source})."
            )
        );
    }
}
