using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Server.Access;
using Dispatch.Server.Configuration;
using Dispatch.Server.Errors;
using Dispatch.Server.Jobs;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Dispatches;

/// <summary>Starts dispatches, and reads their plans and what they were planned with.</summary>
internal sealed class DispatchUseCases(DispatchDb db, JobUseCases jobs, Limits limits)
{
    /// <summary>For <see cref="JobUseCases"/>, which lists, cancels and deletes dispatches.</summary>
    public static JobKind<DispatchRun> Kind { get; } = new(JobRow.Dispatch, "dispatches", Show);

    /// <param name="idempotencyKey">A repeat with the same one gets the dispatch that the first call started.</param>
    /// <param name="added">Makes further changes in the new dispatch's transaction.</param>
    public Task<DispatchRun> StartAsync(
        DispatchRequest request,
        string? idempotencyKey,
        Caller caller,
        Func<JobRow, Task>? added = null
    ) => jobs.StartAsync(Kind, request, idempotencyKey, caller, () => GatherAsync(request, caller), added: added);

    /// <param name="network">Null for the top network.</param>
    /// <param name="revision">0 for the day-ahead plan, or null for the one in force.</param>
    public async Task<Plan> ReadPlanAsync(string id, string? network, int? revision, Caller caller)
    {
        var job = await db.FindSucceededAsync(JobRow.Dispatch, id, caller);
        var plans = Stored.Unpack<Plan[]>(await db.ReadDocumentAsync(job, DocumentRow.Plans));
        var plan = plans.FirstOrDefault(plan => plan.Network == (network ?? job.Network))
            ?? throw Problems.NotFound("plan of a network", network!);
        plan = plan with { Verdict = job.Verdict, Converged = job.Converged };
        return await FindRevisionAsync(job, revision) is { } revised ? Revised(plan, revised, plans) : plan;
    }

    /// <summary>A network as it was when the dispatch was started.</summary>
    public async Task<Network> ReadNetworkAsync(string id, string network, Caller caller)
    {
        var job = await db.FindJobAsync(JobRow.Dispatch, id, caller);
        var inputs = Stored.Unpack<NetworksOnly>(await db.ReadDocumentAsync(job, DocumentRow.Inputs));
        return inputs.Networks.GetValueOrDefault(network) ?? throw Problems.NotFound("model of a network", network);
    }

    private static DispatchRun Show(JobRow row)
    {
        var request = Stored.Unpack<DispatchRequest>(row.Request);
        return row.Show(
            new DispatchRun
            {
                Id = row.Id,
                State = row.State,
                Network = row.Network,
                CreatedAt = row.CreatedAt,
                ScenarioSet = request.ScenarioSet,
                Method = request.Method,
                Day = row.Day,
                Request = request,
                CoordinatedBy = row.CoordinatedBy,
                Verdict = row.Verdict,
                Converged = row.Converged,
            }
        );
    }

    // A revision knows nothing of a participant that it has not reached, and so clears no violation then.
    private static Plan Revised(Plan plan, Revision revision, Plan[] all)
    {
        var planKw = revision.Networks.FirstOrDefault(network => network.Network == plan.Network)?.PlanKw;
        var staysViolated = plan.Verdict == Verdicts.LimitsViolated && all.Length > revision.Networks.Length;
        return plan with
        {
            Revision = revision.Number,
            Verdict = staysViolated ? plan.Verdict : revision.Verdict,
            Converged = plan.Converged == true && revision.Converged,
            Items = [.. plan.Items.Select(step => step with { PlanKw = planKw?[step.Step] ?? step.PlanKw })],
        };
    }

    private async Task<Revision?> FindRevisionAsync(JobRow job, int? number) =>
        number switch
        {
            null => await db.FindLatestRevisionAsync(job),
            0 => null,
            < 0 => throw new Fault("revision", "must be at least 0").ToException(ProblemCodes.InvalidRequest),
            _ => (await db.RevisionsOf(job).FirstOrDefaultAsync(row => row.Number == number))?.Read()
                ?? throw Problems.NotFound("revision", $"{number}"),
        };

    private async Task<JobInputs> GatherAsync(DispatchRequest request, Caller caller)
    {
        var inputs = await db.ReadInputsAsync(request.Network, request.ScenarioSet, caller, limits);
        var horizon = Planner.Check(inputs, request);
        await RequireRegisteredAsync([.. inputs.Participants().Select(remote => remote.Link.Participant!)]);
        return new(
            inputs.Top,
            inputs.Networks.Keys,
            inputs.RequireMemory(horizon.Scenarios, horizon.Steps, request.Method, request.Objective, limits),
            DocumentRow.Of(DocumentRow.Inputs, inputs),
            inputs.DayAt(horizon.Start)
        );
    }

    private async Task RequireRegisteredAsync(List<string> participants)
    {
        if (participants.Count > 0)
        {
            participants
                .Except(await db.Participants.Select(participant => participant.Id).ToListAsync())
                .Select(id => new Fault("downstream", $"no participant \"{id}\""))
                .ToList()
                .ThrowIfAny(ProblemCodes.InconsistentInputs);
        }
    }

    /// <summary>The stored inputs without their scenario sets, which would take far longer to read.</summary>
    private sealed record NetworksOnly(Dictionary<string, Network> Networks);
}
