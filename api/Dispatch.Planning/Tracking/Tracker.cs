using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Results;

namespace Dispatch.Planning.Tracking;

/// <summary>
/// Finds the setpoints that keep a dispatch's plan on the day itself. It holds no state between calls.
/// </summary>
public sealed class Tracker(PlanningInputs inputs, PlanningOptions options, DispatchResult result)
{
    private readonly Horizon day = new(
        result.Start,
        result.StepMinutes,
        result.Networks[0].PlanKw.Length,
        result.Probabilities
    );

    // On the day, this server's networks are solved as one, also where they were planned by ADMM.
    private readonly bool isCoordinated = result.Method != DispatchMethods.Uncoordinated;

    /// <summary>The memory that <see cref="Decide"/> takes, by estimate.</summary>
    public int MegabytesAt(DateTimeOffset time) =>
        MemoryEstimate.Megabytes(
            inputs.Networks.Values,
            day.Scenarios,
            day.Steps - Math.Max(0, day.StepAt(time)),
            isCoordinated ? DispatchMethods.Centralized : DispatchMethods.Uncoordinated,
            options.Objective
        );

    /// <param name="deadline">Once it is cancelled, the answer is the fallback.</param>
    public Setpoints Decide(SetpointRequest request, CancellationToken deadline, CancellationToken cancellation) =>
        Answer(
            request,
            (outlook, present) => TryOptimise(outlook, present, TariffAt(request), deadline, cancellation),
            cancellation
        );

    /// <summary>Safe setpoints, without a solve.</summary>
    public Setpoints FallBack(SetpointRequest request, string cause, CancellationToken cancellation) =>
        Answer(request, (_, _) => cause, cancellation);

    /// <param name="optimise">Sets the present schedules, or returns why it could not.</param>
    private Setpoints Answer(
        SetpointRequest request,
        Func<Outlook, Area, string?> optimise,
        CancellationToken cancellation
    )
    {
        MeasurementCheck.Run(request, inputs, day);
        var step = day.StepAt(request.Time);
        var screen = new ReadingScreen(inputs, result, step, request);
        var outlook = new Outlook(inputs, result, day, screen.Trusted);
        var present = outlook.Present(cancellation);
        var failure = optimise(outlook, present);
        if (failure is not null)
        {
            outlook.Warnings.Add(failure);
            Fallback.Apply(present, outlook.Planned, cancellation);
        }

        var found = ViolationList.Worst(LimitCheck.ViolationsIn(present, checksFinalState: false));
        Violation[] violations = [.. found.Select(violation => violation with { Step = step })];
        return new()
        {
            Step = step,
            ValidUntil = day.Start.AddMinutes((step + 1.0) * day.StepMinutes),
            Networks = [.. present.Networks.Select(network => Report(network, outlook.Planned))],
            Verdict = violations.Length == 0 ? Verdicts.WithinLimits : Verdicts.LimitsViolated,
            Violations = violations,
            Fallback = failure is not null,
            Warnings = [.. screen.Doubts.Select(doubt => doubt.Warning), .. outlook.Warnings],
            Doubted = screen.Doubts.Count == 0 ? null : [.. screen.Doubts.Select(doubt => doubt.Path)],
        };
    }

    private Tariff? TariffAt(SetpointRequest request)
    {
        var (step, planKw) = (day.StepAt(request.Time), result.Networks[0].PlanKw);
        var paidForKw = request.Networks.GetValueOrDefault(inputs.Top)?.PeakSoFarKw
            ?? Math.Max(inputs.Prices?.PeakSoFarKw ?? 0, planKw.Max());
        return Tariff.Of(inputs, options.Objective, day)?.From(step, Math.Max(paidForKw, planKw[step..].Max()));
    }

    private string? TryOptimise(
        Outlook outlook,
        Area present,
        Tariff? tariff,
        CancellationToken deadline,
        CancellationToken cancellation
    )
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline, cancellation);
        try
        {
            new PredictiveControl(new(options), tariff, isCoordinated).Apply(present, outlook, either.Token);
            return null;
        }
        catch (Exception exception)
            when (exception is DispatchException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            return exception is DispatchException ? exception.Message : "The solver ran out of time.";
        }
    }

    private NetworkSetpoints Report(LocalNetwork network, PlannedDay planned)
    {
        var connection = network.Connection[Point.Present];
        var setpoints = new NetworkSetpoints
        {
            Network = network.Id,
            PlanKw = planned[network.Id].PlanKw[planned.Step],
            ExpectedConnectionKw = connection.Real * GridModel.BaseKva,
            ExpectedConnectionKvar = connection.Imaginary * GridModel.BaseKva,
            Batteries = [],
            Taps = network.Grid.TapsIn(network.Voltages[Point.Present]),
        };
        var dispatched = inputs.Networks[network.Id];
        var atRest = DeviceKinds.All.Aggregate(setpoints, (before, kind) => kind.OrderRest(dispatched, before));
        return network.Devices.Aggregate(atRest, (before, device) => device.Report(before));
    }
}
