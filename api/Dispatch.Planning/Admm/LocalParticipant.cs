using Dispatch.Contracts;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Planning.Results;
using Dispatch.Solver;

namespace Dispatch.Planning.Admm;

/// <summary>A participant's side of ADMM: a downstream network with all below it.</summary>
public sealed class LocalParticipant : IParticipant
{
    private readonly Area area;
    private readonly PlanningRun run;
    private readonly List<Goal> goals;
    private readonly DispatchProblem problem;
    private double[]? idleVoltage;
    private bool isSolved = true;

    public LocalParticipant(PlanningInputs inputs, Horizon horizon, PlanningRun run)
    {
        (area, this.run) = (new(inputs, horizon) { ChangesToPin = TapRegimes.ChangesToPinInAdmm }, run);
        goals = Goal.Coordinated(area, run, Tariff.Of(inputs, run.Objective, horizon), holdsTop: false);
        problem = new(goals);
    }

    public int ProtocolVersion => ProtocolVersions.Latest;

    public ParticipantState State =>
        new(idleVoltage, [.. area.Networks.Select(ParticipantState.OfNetwork.Save)], isSolved, area.UpstreamSpread);

    /// <summary>Goes on from a stored state. The slopes are large, so they are taken again and not stored.</summary>
    public void Restore(ParticipantState state, CancellationToken cancellation)
    {
        area.UpstreamSpread = state.Spread;
        if (state.IdleVoltagePu is { } voltage)
        {
            Flow(voltage, cancellation);
            Linearize(cancellation);
        }

        foreach (var (network, saved) in area.Networks.Zip(state.Networks))
        {
            saved.Restore(network);
        }

        isSolved = state.IsSolved;
        area.Flow(cancellation);
    }

    public Task<RoundReply> PlayAsync(RoundRequest round, CancellationToken cancellation) =>
        Task.FromResult(Play(round, cancellation));

    public RoundReply Play(RoundRequest round, CancellationToken cancellation) =>
        round.Kind switch
        {
            RoundKinds.Flow => Flow(round, cancellation),
            RoundKinds.Linearize => Linearize(round, cancellation),
            _ when idleVoltage is null => throw new DispatchException(
                ProblemCodes.Conflict,
                $"A \"{round.Kind}\" round needs a \"linearize\" round before it."
            ),
            RoundKinds.Solve => Solve(round, cancellation),
            RoundKinds.PowerFactor => new() { SolveAgain = area.Refine(run) },
            _ => new() { WithinLimits = !Violations().Any(), WithinGridLimits = KeepsGridLimits() },
        };

    /// <summary>The owner's own result.</summary>
    public DispatchResult Result(CoordinationOutcome outcome) =>
        ResultReport.Of(
            DispatchMethods.Admm,
            area.Horizon,
            run,
            [.. Reports()],
            new(outcome.Converged, outcome.Passes, outcome.AcGapKva, outcome.Admm)
        );

    internal IEnumerable<NetworkReport> Reports() => goals.Select(NetworkReport.Of);

    private IEnumerable<Violation> Violations() => LimitCheck.ViolationsIn(area, checksFinalState: true);

    private bool KeepsGridLimits() => !Violations().Any(ViolationList.IsOfGrid);

    private ByPoint<double> Voltage() => area.Top.Schedule.Of(area.Top.Inputs.ConnectionVoltage);

    private RoundReply Flow(RoundRequest round, CancellationToken cancellation)
    {
        var spread = round is { VoltageBelowPu: { } below, VoltageAbovePu: { } above }
            ? new(below, above)
            : area.UpstreamSpread?.Closed();
        area.Top.ModelHasChanged |= spread is not null && area.UpstreamSpread?.IsCloseTo(spread) != true;
        area.UpstreamSpread = spread;
        return Flow(round.VoltagePu!, cancellation);
    }

    // The AC power flow of the present schedules at the aggregator's voltage.
    private RoundReply Flow(double[] voltagePu, CancellationToken cancellation)
    {
        var voltage = new ByPoint<double>(area.Horizon, voltagePu);
        foreach (var point in area.Horizon.AllPoints())
        {
            area.Top.Schedule[area.Top.Inputs.ConnectionVoltage, point] = voltage[point];
        }

        if (idleVoltage is null)
        {
            area.Flow(cancellation);
            return new() { Connection = ConnectionValues.Of(area.Top.Connection, voltage), SolveAgain = false };
        }

        var retreated = area.FlowOrRetreat([.. area.Networks.Select(network => network.Schedule.Idle())], cancellation);
        return new()
        {
            Connection = ConnectionValues.Of(area.Top.Connection, voltage),
            SolveAgain = retreated || !isSolved || area.NeedsAnotherSolve(),
            WithinGridLimits = KeepsGridLimits(),
        };
    }

    // An aggregator of version 1 gives no price, and is told none.
    private RoundReply Linearize(RoundRequest round, CancellationToken cancellation)
    {
        Linearize(cancellation);
        return new() { LimitPrice = round.LimitPrice is { } price ? Math.Max(price, problem.OwnLimitPrice) : null };
    }

    private void Linearize(CancellationToken cancellation)
    {
        if (idleVoltage is null)
        {
            area.Flow(cancellation);
            area.Linearize(cancellation);
            idleVoltage = Voltage().ToArray();
        }
    }

    // x = argmin own cost + penalty(x - target). Without an optimum, x stays where it is.
    private RoundReply Solve(RoundRequest round, CancellationToken cancellation)
    {
        var penalty = new Penalty(area.Horizon, round.Rho!.Value, round.RhoMean, round.Stiffness, round.Anchors);
        var values = round.VoltageScaleKw is { } scale ? new(scale) : SharedValues.Usual;
        var target = values.ToVector(round.Target!);
        ConnectionVariables? shared = null;
        void Negotiate(ProgramBuilder program, IReadOnlyDictionary<string, NetworkVariables> networks)
        {
            var top = networks[area.Top.Id];
            var voltage = top.Free(area.Top.Inputs.ConnectionVoltage);
            var active = round.LossPrices is { } prices
                ? program.PayForLosses(top, new(area.Horizon, prices))
                : top.Active;
            shared = new(active, top.Reactive, voltage);
            penalty.AddTo(program, values.InOrder(shared), target);
        }

        var terms = new LimitTerms(round.LimitPrice ?? 0, round.Trial == true);
        var solution = area.SolveOn(terms, problem, Negotiate, cancellation);
        isSolved = terms.IsTrial ? isSolved : solution is not null;
        return solution is null
            ? new() { Connection = ConnectionValues.Of(area.Top.Connection, Voltage()), SolveAgain = true }
            : new()
            {
                Connection = values.ToSeries(values.In(shared!, solution), area.Horizon),
                GivesWay = round.LimitPrice is null ? null : solution.GivesWay,
            };
    }
}
