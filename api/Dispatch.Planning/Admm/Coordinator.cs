using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Results;

namespace Dispatch.Planning.Admm;

/// <summary>Leads a coordination: the idle sweep, the iterations, and the sweep that checks their outcome.</summary>
internal sealed class Coordinator
{
    private const int DefaultMaxIterations = 300;

    // A side that finds no optimum often does for the next target.
    private const int MaxUnsolvedInARow = 5;

    private readonly Aggregator aggregator;
    private readonly IParticipant[] participants;
    private readonly DispatchRequest request;
    private readonly AdmmOptions options;
    private readonly PlanningRun run;
    private readonly PlanningInputs inputs;
    private readonly List<AdmmIteration> history = [];
    private bool participantsAreSolved;

    public Coordinator(
        PlanningInputs inputs,
        Horizon horizon,
        DispatchRequest request,
        PlanningRun run,
        IReadOnlyDictionary<string, IParticipant>? remotes
    )
    {
        (this.inputs, this.request, options, this.run) = (inputs, request, request.Admm ?? new(), run);

        // A network with a remote participant below it stays with the aggregator, which alone talks to other servers.
        var withRemote = inputs.Participants().Select(remote => remote.Upstream.Id!).ToHashSet();
        var area = new Area(inputs, horizon, id => NetworkTree.Below(id, inputs.Networks).Any(withRemote.Contains))
        {
            ChangesToPin = TapRegimes.ChangesToPinInAdmm,
        };
        aggregator = new(area, run, Tariff.Of(inputs, run.Objective, horizon));
        var surcharges = Planner.SurchargesOf(inputs, request, horizon);
        participants =
        [
            .. area.OuterPorts.Select(port =>
                port.Link.Network is { } id
                    ? new LocalParticipant(inputs with { Top = id, Surcharges = surcharges }, horizon, run)
                    : remotes![port.Target]
            ),
        ];
    }

    private Area Area => aggregator.Area;

    public DispatchResult Run(CancellationToken cancellation)
    {
        run.Report(new() { Message = "Power flow with idle batteries", Iteration = 0 });
        var jointFlow = new JointFlow(aggregator, participants, cancellation);
        Area.Linearize(cancellation);
        participants.Ask(_ => new() { Kind = RoundKinds.Linearize }, cancellation);
        double[][] idle = [.. jointFlow.Idle.Select(reply => reply.Connection!.ToVector())];
        var priced = aggregator.Tariff is null
            ? null
            : new PricedPenalties(Area.Horizon, options.Rho, Area.Top.Baseline!.SizeKva, idle);
        Iteration iteration =
            options.Accelerate == false
                ? new PlainIteration(Area.Horizon, options, run, idle)
                : new AcceleratedIteration(Area.Horizon, options, run, idle, priced);
        var ending = Iterate(iteration, jointFlow, cancellation);
        var closing = new Closing(aggregator, participants, jointFlow.Latest, request.StrictLimits == true);
        var reports = closing.Finish(NetworkTree.Below(inputs.Top, inputs.Networks), ending, cancellation);
        var warnings = participants.Select(owner => owner.Warning);
        return ResultReport
            .Of(DispatchMethods.Admm, Area.Horizon, run, reports, ending, warnings)
            .Billed(inputs, Area, reports);
    }

    // Agreement on the linear models is not enough: it counts only once the AC power flow of all owners bears it out.
    private Ending Iterate(Iteration iteration, JointFlow jointFlow, CancellationToken cancellation)
    {
        var (converged, isLast, unsolved, checks, gap) = (false, false, 0, 0, 0.0);
        while (!converged && !isLast)
        {
            Advance(iteration, cancellation);
            unsolved = aggregator.IsSolved && participantsAreSolved ? 0 : unsolved + 1;
            isLast = history.Count == (options.MaxIterations ?? DefaultMaxIterations) || unsolved == MaxUnsolvedInARow;
            var planKw = Area.Horizon.Mean(point => Area.Top.ModelledConnection[point].Real * GridModel.BaseKva);
            var settled = iteration.Settled(planKw) && unsolved == 0;
            if (!settled && !isLast)
            {
                continue;
            }

            jointFlow.Check(cancellation);
            checks++;
            isLast |= jointFlow.Retreated;
            gap = AcGapKva(jointFlow, iteration);
            converged = settled && gap < Math.Max(PlanningRun.AcGapKva, iteration.ToleranceKw) && Holds(jointFlow);
            if (converged && Refine(cancellation))
            {
                converged = false;
                iteration.Forget();
            }
        }

        var report = new AdmmReport
        {
            Iterations = history.Count,
            Converged = converged,
            History = [.. history],
        };
        var warning =
            jointFlow.Retreated ? Ending.NoJointFlow
            : unsolved > 0 ? Ending.NoOptimum
            : null;
        return new(converged, checks, gap, report, warning);
    }

    // The largest distance of any AC connection power from what its owner's model had answered.
    private double AcGapKva(JointFlow jointFlow, Iteration iteration)
    {
        double Distance(RoundReply flow, double[] answer) =>
            flow.Connection!.PowerPu(Area.Horizon)
                .Zip(answer.ToSeries(Area.Horizon).PowerPu(Area.Horizon), (ac, modelled) => (ac - modelled).Length())
                .Max() * GridModel.BaseKva;
        return jointFlow.Latest.Zip(iteration.Answers, Distance).Append(Area.AcGapKva).Max();
    }

    private bool Holds(JointFlow jointFlow) =>
        !jointFlow.Retreated && !jointFlow.Latest.Any(reply => reply.SolveAgain == true) && !Area.NeedsAnotherSolve();

    private void Advance(Iteration iteration, CancellationToken cancellation)
    {
        var step = iteration.Advance(
            (penalties, targets) => SolveParticipants(penalties, targets, cancellation),
            (penalties, targets) => aggregator.Solve(penalties, targets, cancellation)
        );
        history.Add(step);
        run.Report(
            new()
            {
                Message = $"Iteration {history.Count}",
                Iteration = history.Count,
                PrimalResidualKw = step.PrimalResidualKw,
                DualResidualKw = step.DualResidualKw,
            }
        );
    }

    private double[][] SolveParticipants(
        IReadOnlyList<Penalty> penalties,
        double[][] targets,
        CancellationToken cancellation
    )
    {
        RoundRequest RoundOf(int index) =>
            new()
            {
                Kind = RoundKinds.Solve,
                Target = targets[index].ToSeries(Area.Horizon),
                Rho = penalties[index].Rho,
                RhoMean = penalties[index].RhoMean,
                Stiffness = penalties[index].Stiffness,
            };
        var replies = participants.Ask(RoundOf, cancellation);
        participantsAreSolved = !replies.Any(reply => reply.SolveAgain == true);
        return [.. replies.Select(reply => reply.Connection!.ToVector())];
    }

    /// <summary>Has all sides refine their problems. Returns whether any has changed.</summary>
    private bool Refine(CancellationToken cancellation)
    {
        var own = Area.Refine(run);
        var replies = participants.Ask(_ => new() { Kind = RoundKinds.PowerFactor }, cancellation);
        return own || replies.Any(reply => reply.SolveAgain == true);
    }
}
