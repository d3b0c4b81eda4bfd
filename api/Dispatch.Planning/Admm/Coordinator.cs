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

    // With the voltage's scale of version 1, a small grid does not reach a tolerance of its own size.
    private bool ScalesWithGrid => participants.All(Participants.SpeaksVersion2);

    private double DefaultToleranceKw =>
        ScalesWithGrid ? GridSize.Of(Area.Top, inputs).ToleranceKw : PlanningRun.AcGapKva;

    public DispatchResult Run(CancellationToken cancellation)
    {
        run.Report(new() { Message = "Power flow with idle batteries", Iteration = 0 });
        var jointFlow = new JointFlow(aggregator, participants, cancellation);
        Area.Linearize(cancellation);
        RoundRequest Linearize(int index) =>
            new()
            {
                Kind = RoundKinds.Linearize,
                LimitPrice = participants[index].SpeaksVersion2() ? aggregator.OwnLimitPrice : null,
            };
        var price = new CommonPrice(aggregator.OwnLimitPrice, participants, participants.Ask(Linearize, cancellation));
        var shared = ScalesWithGrid ? SharedValues.ForGridOf(GridSize.Of(Area.Top, inputs).Kva) : SharedValues.Usual;
        var iteration = NewIteration([.. jointFlow.Idle.Select(reply => shared.ToVector(reply.Connection!))]);
        var maxIterations = options.MaxIterations ?? DefaultMaxIterations;
        var negotiation = new Negotiation(aggregator, participants, shared, run, maxIterations, cancellation);
        var ending = Iterate(negotiation, iteration, price, jointFlow, cancellation);
        var closing = new Closing(aggregator, participants, jointFlow.Latest, request.StrictLimits == true);
        var reports = closing.Finish(NetworkTree.Below(inputs.Top, inputs.Networks), ending, cancellation);
        var warnings = participants.Select(owner => owner.Warning);
        return ResultReport
            .Of(DispatchMethods.Admm, Area.Horizon, run, reports, ending, warnings)
            .Billed(inputs, Area, reports);
    }

    private Iteration NewIteration(double[][] idle)
    {
        var toleranceKw = options.ToleranceKw ?? DefaultToleranceKw;
        if (options.Accelerate == false)
        {
            return new PlainIteration(Area.Horizon, options, toleranceKw, run, idle);
        }

        var priced = aggregator.Tariff is null
            ? null
            : new PricedPenalties(Area.Horizon, options.Rho, Area.Top.Baseline!.SizeKva, idle);
        IPenaltyReview ReviewOf(IParticipant participant) =>
            participant.SpeaksVersion2() ? new AnchorReview(toleranceKw) : new StiffnessReview(toleranceKw);
        return new AcceleratedIteration(
            Area.Horizon,
            options,
            toleranceKw,
            run,
            idle,
            priced,
            [.. participants.Select(ReviewOf)]
        );
    }

    // Agreement on the linear models is not enough: it counts only once the AC power flow of all owners bears it out.
    private Ending Iterate(
        Negotiation negotiation,
        Iteration iteration,
        CommonPrice price,
        JointFlow jointFlow,
        CancellationToken cancellation
    )
    {
        var (converged, isLast, unsolved, checks, gap) = (false, false, 0, 0, 0.0);
        while (!converged && !isLast)
        {
            price.RaiseIfLimitsHold(iteration, negotiation);
            negotiation.Advance(iteration, price.Terms);
            unsolved = negotiation.IsSolved ? 0 : unsolved + 1;
            isLast = negotiation.IterationsLeft == 0 || unsolved == MaxUnsolvedInARow;
            var planKw = Area.Horizon.Mean(point => Area.Top.ModelledConnection[point].Real * GridModel.BaseKva);
            var settled = iteration.Settled(planKw) && unsolved == 0 && !price.IsTrialDue(negotiation);
            if (!settled && !isLast)
            {
                continue;
            }

            jointFlow.Check(cancellation);
            checks++;
            isLast |= jointFlow.Retreated;
            gap = AcGapKva(jointFlow, negotiation);
            converged = settled && gap < Math.Max(DefaultToleranceKw, iteration.ToleranceKw) && Holds(jointFlow);
            if (converged && (Refine(cancellation) || price.LowerIfLimitsGiveWay(negotiation)))
            {
                converged = false;
                iteration.Forget();
            }
        }

        var report = new AdmmReport
        {
            Iterations = negotiation.History.Count,
            Converged = converged,
            History = [.. negotiation.History],
        };
        var warning =
            jointFlow.Retreated ? Ending.NoJointFlow
            : unsolved > 0 ? Ending.NoOptimum
            : null;
        return new(converged, checks, gap, report, warning);
    }

    // The largest distance of any AC connection power from what its owner's model had answered.
    private double AcGapKva(JointFlow jointFlow, Negotiation negotiation)
    {
        double Distance(RoundReply flow, ConnectionSeries answer) =>
            flow.Connection!.PowerPu(Area.Horizon)
                .Zip(answer.PowerPu(Area.Horizon), (ac, modelled) => (ac - modelled).Length())
                .Max() * GridModel.BaseKva;
        return jointFlow.Latest.Zip(negotiation.Answers, Distance).Append(Area.AcGapKva).Max();
    }

    private bool Holds(JointFlow jointFlow) =>
        !jointFlow.Retreated && !jointFlow.Latest.Any(reply => reply.SolveAgain == true) && !Area.NeedsAnotherSolve();

    /// <summary>Has all sides refine their problems. Returns whether any has changed.</summary>
    private bool Refine(CancellationToken cancellation)
    {
        var own = Area.Refine(run);
        var replies = participants.Ask(_ => new() { Kind = RoundKinds.PowerFactor }, cancellation);
        return own || replies.Any(reply => reply.SolveAgain == true);
    }
}
