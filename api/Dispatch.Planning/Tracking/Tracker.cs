using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Helping;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Results;

namespace Dispatch.Planning.Tracking;

/// <summary>
/// Finds the setpoints that keep a dispatch's plan on the day itself. It holds no state between calls.
/// </summary>
public sealed class Tracker(DispatchedDay dispatched)
{
    private readonly Horizon day = dispatched.Day;
    private readonly PlanningOptions options = dispatched.Options;

    public Tracker(PlanningInputs inputs, PlanningOptions options, DispatchResult result)
        : this(new(inputs, options, result)) { }

    /// <summary>By network: the step's energy from readings that were trusted, for a request that has none.</summary>
    public Dictionary<string, double>? StepEnergyKwh { get; init; }

    /// <summary>On a participant: the present step so far, whose latest request the setpoints follow.</summary>
    public StepHelp? Help { get; init; }

    /// <summary>How far a request may move the import, in kW and in kvar.</summary>
    public double? MaxHelpKw { get; init; }

    /// <summary>Refuses what <see cref="Decide"/> would refuse, without its work.</summary>
    public void Check(SetpointRequest request) => MeasurementCheck.Run(request, dispatched.Inputs, day);

    /// <summary>The memory that <see cref="Decide"/> takes, by estimate.</summary>
    public int MegabytesAt(DateTimeOffset time) => dispatched.MegabytesAt(time, options.Objective);

    /// <param name="deadline">Once it is cancelled, the answer is the fallback.</param>
    public Setpoints Decide(SetpointRequest request, CancellationToken deadline, CancellationToken cancellation) =>
        Answer(
            request,
            (outlook, present, aim) =>
                TryOptimise(
                    outlook,
                    present,
                    dispatched.TariffFrom(outlook.Now.Step, request.Networks, options.Objective),
                    aim,
                    deadline,
                    cancellation
                ),
            cancellation
        );

    /// <summary>Safe setpoints, without a solve.</summary>
    public Setpoints FallBack(SetpointRequest request, string cause, CancellationToken cancellation) =>
        Answer(request, (_, _, _) => cause, cancellation);

    /// <param name="optimise">Sets the present schedules, or returns why it could not.</param>
    private Setpoints Answer(
        SetpointRequest request,
        Func<Outlook, Area, Aim?, string?> optimise,
        CancellationToken cancellation
    )
    {
        Check(request);
        var now = Moment.Of(request.Time, day);
        var (step, screen) = (now.Step, new ReadingScreen(dispatched, now, request));
        var outlook = new Outlook(
            dispatched,
            StepTarget.WithEnergy(screen.Trusted, StepEnergyKwh),
            new(dispatched, [], request.Time),
            dispatched.IsPlain
        );
        var present = outlook.Present(cancellation);
        var aim = Help?.AimAt(request.Time, screen.Trusted.Networks[dispatched.Inputs.Top], MaxHelpKw);
        var failure = optimise(outlook, present, aim);
        if (failure is not null)
        {
            aim = null;
            outlook.Warnings.Add(failure);
            outlook.DrawAsMeasured(present);
            Fallback.Apply(present, outlook.Planned, cancellation);
        }

        var found = ViolationList.Worst(LimitCheck.ViolationsIn(present, checksFinalState: false));
        Violation[] violations = [.. found.Select(violation => violation with { Step = step })];
        return new()
        {
            Step = step,
            ValidUntil = day.Start.AddMinutes((step + 1.0) * day.StepMinutes),
            Revision = dispatched.Revision == 0 ? null : dispatched.Revision,
            Networks =
            [
                .. present.Networks.Select(network => Report(network, outlook, network == present.Top ? aim : null)),
            ],
            Verdict = violations.Length == 0 ? Verdicts.WithinLimits : Verdicts.LimitsViolated,
            Violations = violations,
            Fallback = failure is not null,
            Warnings = [.. screen.Doubts.Select(doubt => doubt.Warning), .. outlook.Warnings],
            Doubted = screen.Doubts.Count == 0 ? null : [.. screen.Doubts.Select(doubt => doubt.Path)],
            Participants = failure is null && dispatched.Offers.Count > 0 ? RequestsIn(present, request.Time) : null,
            Help = aim is null ? null : Help!.InForceAt(request.Time)!.Request,
        };
    }

    private static ParticipantHelp[] RequestsIn(Area present, DateTimeOffset time) =>
        [
            .. from port in present.OuterPorts
            where port.Offer is not null
            let power = port.Drawn()[Point.Present].InKw()
            select new ParticipantHelp
            {
                Participant = port.Target,
                State = HelpStates.Helping,
                Request = new()
                {
                    Time = time,
                    ConnectionKw = power.ActiveKw,
                    ConnectionKvar = power.ReactiveKvar,
                    AskedKw = ConnectionPowers.ToWatts(power.ActiveKw - port.Offer!.Terms.Own.ActiveKw),
                },
            },
        ];

    private string? TryOptimise(
        Outlook outlook,
        Area present,
        Tariff? tariff,
        Aim? aim,
        CancellationToken deadline,
        CancellationToken cancellation
    )
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline, cancellation);
        try
        {
            var blocks = outlook.BlocksOf(present, tariff, standsAlone: _ => false, either.Token);
            new PredictiveControl(dispatched, tariff, aim).Apply(present, outlook, blocks, either.Token);
            return null;
        }
        catch (Exception exception)
            when (exception is DispatchException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            return exception is DispatchException ? exception.Message : "The solver ran out of time.";
        }
    }

    private NetworkSetpoints Report(LocalNetwork network, Outlook outlook, Aim? aim)
    {
        var (connection, planKw) = (
            network.Connection[Point.Present],
            outlook.Planned[network.Id].PlanKw[outlook.Now.Step]
        );
        var setpoints = new NetworkSetpoints
        {
            Network = network.Id,
            PlanKw = planKw,
            TargetKw = (aim?.Import.Real * GridModel.BaseKva) ?? planKw + outlook.CatchUpKw(network.Id),
            ExpectedConnectionKw = connection.Real * GridModel.BaseKva,
            ExpectedConnectionKvar = connection.Imaginary * GridModel.BaseKva,
            Batteries = [],
            Taps = network.Grid.TapsIn(network.Voltages[Point.Present]),
        };
        var model = dispatched.Inputs.Networks[network.Id];
        var atRest = DeviceKinds.All.Aggregate(setpoints, (before, kind) => kind.OrderRest(model, before));
        return network.Devices.Aggregate(atRest, (before, device) => device.Report(before));
    }
}
