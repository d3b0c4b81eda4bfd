using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Planning.Admm;
using Dispatch.Planning.Model;
using Dispatch.Series;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Help;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Networks;
using Dispatch.Server.Participants;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Coordinations;

/// <summary>Opens and gives up the coordinations in which this server is a participant.</summary>
internal sealed class CoordinationUseCases(
    DispatchDb db,
    ModelCache cache,
    AskedScenarios scenarios,
    FollowedRoutine routine,
    Outcomes outcomes,
    Limits limits,
    TimeProvider clock
)
{
    public async Task<Coordination> OpenAsync(
        string id,
        CoordinationRequest opening,
        Caller caller,
        CancellationToken cancellation
    )
    {
        caller.Require(opening.Network);
        var allowed = await db.ReadParticipationAsync(opening.Network);
        var isRun = opening.ByRoutine == true && allowed.FollowsRoutine == true;

        // Making scenarios saves what it learns, so it must be over before the change begins.
        var inputs = GatherAsync(opening, allowed, isRun, cancellation);
        await ((Task)inputs).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var job = await db.ChangeAsync(caller, clock, async () =>
        {
            if (await db.Jobs.FirstOrDefaultAsync(job => job.Id == id) is { } earlier)
            {
                if (WhyItStays(earlier, caller) is { } cause)
                {
                    throw new DispatchException(ProblemCodes.Conflict, cause);
                }

                db.Jobs.Remove(earlier);
            }

            var opened = db.Jobs.Add(await PrepareAsync(id, opening, inputs, caller)).Entity;
            if (isRun)
            {
                await routine.AddRunAsync(
                    opened,
                    LocalDay.DateAt(opening.Start, (await db.ReadNetworkAsync(opening.Network)).Zone)
                );
            }

            return opened;
        });
        if (job.Error is not null)
        {
            outcomes.Ended(job.Ending());
            throw job.RedactedError();
        }

        return new() { Id = id, ProtocolVersion = opening.ProtocolVersion };
    }

    /// <summary>Leaves a coordination that has ended as it is.</summary>
    public async Task AbandonAsync(string id, Caller caller)
    {
        var abandoned = await db.ChangeAsync(caller, clock, async () =>
        {
            var job = await db.FindCoordinationAsync(id, caller) is { HasEnded: false } open ? open : null;
            job?.End(
                JobStates.Cancelled,
                clock,
                new() { Code = ProblemCodes.Cancelled, Detail = "The aggregator gave up the coordination." }
            );
            return job;
        });
        if (abandoned is not null)
        {
            cache.Take<object>(abandoned.CacheKey());
            outcomes.Ended(abandoned.Ending());
        }
    }

    // One that failed or was given up has no plan, and an aggregator that restarts may open it again.
    private static string? WhyItStays(JobRow earlier, Caller caller) =>
        earlier switch
        {
            _ when earlier.KeyId != caller.Key.Id => "This id is taken.",
            { State: JobStates.Succeeded } =>
                "The coordination has finished, and its plan may be in use. Open a new one under another id.",
            { State: JobStates.Cancelled, Error: null } => "Its owner has cancelled the coordination.",
            _ => null,
        };

    private static DispatchRequest AsDispatch(CoordinationRequest opening) =>
        new DispatchRequest
        {
            Network = opening.Network,
            ScenarioSet = opening.ScenarioSet,
            Method = DispatchMethods.Admm,
        }.WithOptionsOf(opening);

    private static bool Fits(PlanningInputs inputs, CoordinationRequest opening)
    {
        try
        {
            RequireFit(inputs, opening);
            return true;
        }
        catch (DispatchException)
        {
            return false;
        }
    }

    /// <summary>Refuses networks and scenario sets that do not fit the aggregator's dispatch.</summary>
    private static Horizon RequireFit(PlanningInputs inputs, CoordinationRequest opening)
    {
        var connectionKv = inputs.Networks[inputs.Top].ConnectionKv;
        if (inputs.Participants().Any())
        {
            throw new DispatchException(
                ProblemCodes.InconsistentInputs,
                "A network that takes part in another server's dispatch cannot have participants of its own."
            );
        }

        if (!NetworkTree.SameVoltage(connectionKv, opening.NominalKv))
        {
            throw new DispatchException(
                ProblemCodes.InconsistentInputs,
                FormattableString.Invariant(
                    $"The aggregator feeds it at {opening.NominalKv} kV, but it connects at {connectionKv} kV."
                )
            );
        }

        var total = opening.Probabilities.Sum();
        double[] probabilities = [.. opening.Probabilities.Select(share => share / total)];
        return inputs.CheckScenarios(
            opening.ScenarioSet,
            new(opening.Start, opening.StepMinutes, opening.Steps, probabilities)
        );
    }

    // What does not fit is stored as a failed dispatch, where the owner can read why.
    private async Task<JobRow> PrepareAsync(
        string id,
        CoordinationRequest opening,
        Task<PlanningInputs> inputs,
        Caller caller
    )
    {
        var now = clock.GetUtcNow();
        var job = new JobRow
        {
            Id = id,
            Kind = JobRow.Dispatch,
            State = JobStates.Running,
            CreatedAt = now,
            StartedAt = now,
            HeardAt = now,
            Network = opening.Network,
            KeyId = caller.Key.Id,
            CoordinatedBy = caller.Key.Name,
            Networks = [new() { Network = opening.Network }],
            Request = Stored.Pack(AsDispatch(opening)),
        };
        try
        {
            AddInputs(job, opening, await inputs);
        }
        catch (DispatchException exception)
        {
            job.End(JobStates.Failed, clock, exception.Problem);
        }

        return job;
    }

    // A set of the owner's own comes first.
    private async Task<PlanningInputs> GatherAsync(
        CoordinationRequest opening,
        Participation allowed,
        bool isRun,
        CancellationToken cancellation
    )
    {
        var inputs = await db.ReadInputsAsync(opening.Network, opening.ScenarioSet, caller: null, limits);
        if (opening.ReferenceDates is not null && allowed.FollowsRoutine == true && !Fits(inputs, opening))
        {
            inputs = await scenarios.MakeAsync(inputs, opening, allowed.Scenarios, cancellation);
        }

        return isRun ? await routine.FromMidnightAsync(inputs, opening.Start) : inputs;
    }

    private void AddInputs(JobRow job, CoordinationRequest opening, PlanningInputs inputs)
    {
        job.Networks.AddRange(inputs.Networks.Keys.Skip(1).Select(network => new JobNetworkRow { Network = network }));
        var horizon = RequireFit(inputs, opening);
        job.Day = inputs.DayAt(horizon.Start);
        job.EstimatedMegabytes = inputs.RequireMemory(
            horizon.Scenarios,
            horizon.Steps,
            DispatchMethods.Centralized,
            opening.Objective,
            limits
        );
        job.Documents.Add(DocumentRow.Of(DocumentRow.Inputs, inputs with { Surcharges = opening.Surcharges }));
        job.Documents.Add(new RoundCheckpoint(horizon, State: null, Reply: null, Iterations: 0).ToDocument());
        if (opening.ProtocolVersion > ProtocolVersions.First)
        {
            job.Documents.Add(new Partners([]).ToDocument());
        }
    }
}
