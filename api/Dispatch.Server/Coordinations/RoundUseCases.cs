using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Planning.Admm;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Jobs;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Coordinations;

/// <summary>
/// Plays the rounds of a coordination. All that a round changes is stored before it is answered, so any node, or this
/// one after a crash, can play the next.
/// </summary>
internal sealed class RoundUseCases(
    DispatchDb db,
    ModelCache cache,
    HeavyWork heavy,
    MemoryShare memory,
    RoundsInPlay inPlay,
    Outcomes outcomes,
    TimeProvider clock
)
{
    /// <summary>Plays the next round, or gives the reply to the last one again.</summary>
    public Task<RoundReply> PlayAsync(
        string id,
        int round,
        RoundRequest request,
        Caller caller,
        CancellationToken cancellation
    ) =>
        inPlay.InTurnAsync(
            new(caller.Key.Id, id, round),
            () => PlayAloneAsync(id, round, request, caller, cancellation),
            cancellation
        );

    private async Task<RoundReply> PlayAloneAsync(
        string id,
        int round,
        RoundRequest request,
        Caller caller,
        CancellationToken cancellation
    )
    {
        var job = await db.FindCoordinationAsync(id, caller);
        var saved = await ReadCheckpointAsync(job);
        if (round == job.Turn && saved.Reply is { } repeated)
        {
            return repeated;
        }

        RequireNext(job, round);
        RequireLengths(request, saved.Horizon.Points);
        var played = await RunAsync(job, request, saved, cancellation);
        job.Turn = round;
        await SaveAsync(job, played, caller);
        return played.Reply ?? throw job.RedactedError();
    }

    private async Task<RoundCheckpoint> ReadCheckpointAsync(JobRow job)
    {
        var json = await db.FindDocumentAsync(job, DocumentRow.Checkpoint);
        if (job.State == JobStates.Failed)
        {
            throw job.RedactedError();
        }

        return job.State == JobStates.Cancelled || json is null
            ? throw new DispatchException(ProblemCodes.Cancelled, "The coordination has been cancelled.")
            : Stored.Unpack<RoundCheckpoint>(json);
    }

    private static void RequireNext(JobRow job, int round)
    {
        if (round != job.Turn + 1 || job.HasEnded)
        {
            throw new DispatchException(
                ProblemCodes.Conflict,
                job.HasEnded ? "The coordination has finished." : $"The next round is number {job.Turn + 1}."
            );
        }
    }

    private static void RequireLengths(RoundRequest request, int points)
    {
        static IEnumerable<Fault> Length(string path, Array? values, int expected) =>
            values is null || values.Length == expected ? [] : [new(path, $"must have {expected} values")];
        List<Fault> faults =
        [
            .. Length("voltagePu", request.VoltagePu, points),
            .. Length("voltageBelowPu", request.VoltageBelowPu, points),
            .. Length("voltageAbovePu", request.VoltageAbovePu, points),
            .. Length("stiffness", request.Stiffness, 3 * points),
            .. Length("anchors", request.Anchors, 3 * points),
            .. Length("lossPrices", request.LossPrices, points),
            .. Length("target.activeKw", request.Target?.ActiveKw, points),
            .. Length("target.reactiveKvar", request.Target?.ReactiveKvar, points),
            .. Length("target.voltagePu", request.Target?.VoltagePu, points),
        ];
        faults.ThrowIfAny(ProblemCodes.InvalidRequest);
    }

    private async Task<PlayedRound> RunAsync(
        JobRow job,
        RoundRequest request,
        RoundCheckpoint saved,
        CancellationToken cancellation
    )
    {
        var participant = cache.Take<LocalParticipant>(job.CacheKey());
        await memory.DrawAsync(job.EstimatedMegabytes, cancellation);
        var inputs = participant is null ? await db.ReadDocumentAsync(job, DocumentRow.Inputs) : null;
        try
        {
            return await heavy.RunAsync(
                () =>
                    Play(job, request, saved, participant ?? Restore(job, inputs!, saved, cancellation), cancellation),
                cancellation
            );
        }
        catch (DispatchException exception) when (exception.Code != ProblemCodes.Conflict)
        {
            job.End(JobStates.Failed, clock, exception.Problem);
            return new(Reply: null, Participant: null, Documents: []);
        }
    }

    private LocalParticipant Restore(JobRow job, byte[] inputs, RoundCheckpoint saved, CancellationToken cancellation)
    {
        var participant = new LocalParticipant(
            Stored.Unpack<PlanningInputs>(inputs),
            saved.Horizon,
            new(Stored.Unpack<DispatchRequest>(job.Request), clock)
        );
        if (saved.State is { } state)
        {
            participant.Restore(state, cancellation);
        }

        return participant;
    }

    private PlayedRound Play(
        JobRow job,
        RoundRequest request,
        RoundCheckpoint saved,
        LocalParticipant participant,
        CancellationToken cancellation
    )
    {
        var reply = participant.Play(request, cancellation);
        if (request.Kind != RoundKinds.Finish)
        {
            var iterations = saved.Iterations + (request.Kind == RoundKinds.Solve ? 1 : 0);
            job.Progress = Stored.Pack(new JobProgress { Message = $"Iteration {iterations}", Iteration = iterations });
            var next = new RoundCheckpoint(saved.Horizon, participant.State, reply, iterations);
            return new(reply, participant, [next.ToDocument()]);
        }

        var result = participant.Result(request.Outcome!);
        outcomes.Solved(result);
        var output = DispatchOutput.Of(result);
        job.End(JobStates.Succeeded, clock);
        (job.Verdict, job.Converged) = (output.Verdict, output.Converged);
        var last = saved with { State = null, Reply = reply };
        return new(reply, Participant: null, [.. output.Documents, last.ToDocument()]);
    }

    private async Task SaveAsync(JobRow job, PlayedRound played, Caller caller)
    {
        // Of the many rounds, only the one that ends the coordination is audited.
        if (job.HasEnded)
        {
            db.Audit.Add(AuditRow.Of(caller, clock));
        }

        if (!await db.TrySaveAsync(job, clock, played.Documents))
        {
            throw new DispatchException(
                ProblemCodes.Unavailable,
                "The coordination changed during this round. Send it again."
            );
        }

        if (job.HasEnded)
        {
            outcomes.Ended(job.Ending());
        }
        else
        {
            cache.Keep(job.CacheKey(), played.Participant, (long)job.EstimatedMegabytes << 20);
        }
    }

    /// <summary>What a round leaves to answer, to cache and to store.</summary>
    /// <param name="Reply">Null if the round failed, which ends the coordination.</param>
    /// <param name="Participant">Null if the coordination has ended.</param>
    private sealed record PlayedRound(RoundReply? Reply, LocalParticipant? Participant, DocumentRow[] Documents);
}
