using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;
using Dispatch.Planning.Results;
using Dispatch.Solver.Threading;

namespace Dispatch.Planning.Admm;

/// <summary>Leads a coordination: the idle sweep, the iterations, and the sweep that checks their outcome.</summary>
internal sealed class Coordinator
{
    private const int MaxSweeps = 50;
    private const double SweepTolerancePu = 1e-7;
    private readonly Aggregator aggregator;
    private readonly IParticipant[] participants;
    private readonly AdmmOptions options;
    private readonly PlanningRun run;
    private readonly PlanningInputs inputs;

    public Coordinator(PlanningInputs inputs, Horizon horizon, AdmmOptions options, PlanningRun run, IReadOnlyDictionary<string, IParticipant>? remotes)
    {
        (this.inputs, this.options, this.run) = (inputs, options, run);

        // A network with a remote participant below it stays with the aggregator, which alone talks to other servers.
        var withRemote = inputs.Participants().Select(remote => remote.Upstream.Id!).ToHashSet();
        aggregator = new(new Area(inputs, horizon, id => NetworkTree.Below(id, inputs.Networks).Any(withRemote.Contains)), run);
        participants =
        [
            .. Area.OuterPorts.Select(port =>
                port.Network.Ports[port.Index].Network is { } id ? new LocalParticipant(inputs with { Top = id }, horizon, run) : remotes![port.Target]
            ),
        ];
    }

    private Area Area => aggregator.Area;

    public DispatchResult Run(CancellationToken cancellation)
    {
        run.Report(new() { Message = "Power flow with idle batteries", Iteration = 0 });
        Area.Flow(cancellation);
        var flows = Sweep(cancellation);
        Area.Linearize(cancellation);
        Ask(_ => new() { Kind = RoundKinds.Linearize }, cancellation);
        double[][] idle = [.. flows.Select(reply => reply.Connection!.ToVector())];
        Iteration iteration =
            options.Accelerate == false ? new PlainIteration(Area.Horizon, options, run, idle) : new AcceleratedIteration(Area.Horizon, options, run, idle);
        List<AdmmIteration> history = [];
        var (converged, sweeps, gap) = (false, 0, 0.0);
        while (!converged && history.Count < (options.MaxIterations ?? 300))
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
            var settled = iteration.Settled(Area.Horizon.Mean(point => Area.Top.Modelled[point].Real * GridModel.BaseKva));
            if (settled || history.Count == (options.MaxIterations ?? 300))
            {
                (flows, sweeps) = (Sweep(cancellation), sweeps + 1);
                gap = flows.Select((reply, index) => Distance(reply.Connection!, iteration.Answers[index].ToSeries())).Append(Area.AcGapKva).Max();
                converged =
                    settled
                    && gap < Math.Max(PlanningRun.AcGapKva, iteration.ToleranceKw)
                    && !flows.Any(reply => reply.SolveAgain == true)
                    && !Area.Networks.Any(network => network.Limits.SurprisedByAc());
                if (
                    converged
                    && (Area.FixPowerFactorSigns(run) | Ask(_ => new() { Kind = RoundKinds.PowerFactor }, cancellation).Any(reply => reply.SolveAgain == true))
                )
                {
                    converged = false;
                    iteration.Forget();
                }
            }
        }

        var report = new AdmmReport
        {
            Iterations = history.Count,
            Converged = converged,
            History = [.. history],
        };
        return Finish(
            flows,
            new()
            {
                Converged = converged,
                Passes = sweeps,
                AcGapKva = gap,
                Admm = report,
            },
            cancellation
        );
    }

    private static Complex[] PowerOf(ConnectionSeries series) =>
        [.. series.ActiveKw.Zip(series.ReactiveKvar, (kw, kvar) => new Complex(kw, kvar) / GridModel.BaseKva)];

    private static double Distance(ConnectionSeries first, ConnectionSeries second) =>
        PowerOf(first).Zip(PowerOf(second), (one, other) => (one - other).Length()).Max() * GridModel.BaseKva;

    private DispatchResult Finish(RoundReply[] flows, CoordinationOutcome outcome, CancellationToken cancellation)
    {
        var verdicts = Ask(_ => new() { Kind = RoundKinds.Finish, Outcome = outcome }, cancellation);
        var order = NetworkTree.Below(inputs.Top, inputs.Networks).Index().ToDictionary(id => id.Item, id => id.Index);
        var reports = aggregator
            .Goals.Select(NetworkReport.Of)
            .Concat(
                participants.SelectMany(
                    (participant, index) =>
                        participant is LocalParticipant local
                            ? local.Reports()
                            :
                            [
                                NetworkReport.OfRemote(
                                    Area.OuterPorts[index].Target,
                                    Area.Horizon,
                                    PowerOf(flows[index].Connection!),
                                    verdicts[index].WithinLimits == true
                                ),
                            ]
                )
            );
        return ResultReport.Of(
            DispatchMethods.Admm,
            Area.Horizon,
            run,
            [.. reports.OrderBy(report => order.GetValueOrDefault(report.Result.Network, int.MaxValue))],
            new(outcome.Converged, outcome.Passes, outcome.AcGapKva, outcome.Admm)
        );
    }

    // Voltage down and AC power up, until both sides hold the power flow of the whole system.
    private RoundReply[] Sweep(CancellationToken cancellation)
    {
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            double[][] voltages = [.. participants.Select((_, index) => aggregator.VoltageAt(index))];
            var replies = Ask(index => new() { Kind = RoundKinds.Flow, VoltagePu = voltages[index] }, cancellation);
            foreach (var (index, reply) in replies.Index())
            {
                aggregator.Draw(index, PowerOf(reply.Connection!));
            }

            Area.Flow(cancellation);
            if (
                voltages.Index().All(sent => sent.Item.Zip(aggregator.VoltageAt(sent.Index)).All(pair => Math.Abs(pair.First - pair.Second) < SweepTolerancePu))
            )
            {
                return replies;
            }
        }

        throw new DispatchException(
            ProblemCodes.PowerFlowDiverged,
            $"The power flow of network \"{inputs.Top}\" does not settle with the networks that it feeds."
        );
    }

    private double[][] SolveParticipants(IReadOnlyList<Penalty> penalties, double[][] targets, CancellationToken cancellation) =>
        [
            .. Ask(
                    index =>
                        new()
                        {
                            Kind = RoundKinds.Solve,
                            Target = targets[index].ToSeries(),
                            Rho = penalties[index].Rho,
                            RhoMean = penalties[index].RhoMean,
                            Stiffness = penalties[index].Stiffness,
                        },
                    cancellation
                )
                .Select(reply => reply.Connection!.ToVector()),
        ];

    // Remote participants are asked first, so that they work while the local ones do.
    private RoundReply[] Ask(Func<int, RoundRequest> roundOf, CancellationToken cancellation)
    {
        var replies = new Task<RoundReply>[participants.Length];
        int[] order = [.. Enumerable.Range(0, participants.Length).OrderBy(index => participants[index] is LocalParticipant)];
        ParallelLoop.For(order.Length, place => replies[order[place]] = participants[order[place]].PlayAsync(roundOf(order[place]), cancellation));
        return Task.WhenAll(replies).GetAwaiter().GetResult();
    }
}
