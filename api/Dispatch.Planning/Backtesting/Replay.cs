using Dispatch.Contracts;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Planning.Results;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Backtesting;

/// <summary>
/// One real day under a plan: step by step with setpoints, and again with idle batteries, each by the AC power flow.
/// </summary>
/// <param name="Controlled">One report for each network, with the day as its only scenario.</param>
/// <param name="Idle">The same without setpoints.</param>
internal sealed record Replay(NetworkReport[] Controlled, NetworkReport[] Idle, int FallbackSteps, int DoubtedSteps)
{
    /// <param name="real">The networks with their real states of charge, and the measured day as one scenario.</param>
    public static Replay Run(Tracker tracker, PlanningInputs real, PlanningRun run, CancellationToken cancellation)
    {
        var area = new Area(real, Horizon.Of(real.LeadingSet()!));
        var (idle, fallbacks, doubts) = (Report(area, run, cancellation), 0, 0);
        var peakKw = real.Prices is { PeakPerKw: > 0 } prices ? prices.PeakSoFarKw : null;
        foreach (var point in area.Horizon.AllPoints())
        {
            var request = new SetpointRequest
            {
                Time = area.Horizon.Start.AddMinutes(point.Step * area.Horizon.StepMinutes),
                Networks = area.Networks.ToDictionary(network => network.Id, network => Measure(network, real, point)),
            };
            request.Networks[real.Top] = request.Networks[real.Top] with { PeakSoFarKw = peakKw };
            var setpoints = tracker.Decide(request, CancellationToken.None, cancellation);

            // Setpoints see the whole step, so the import that they expect is what the meter will read.
            peakKw = peakKw is { } before ? Math.Max(before, setpoints.Networks[0].ExpectedConnectionKw) : null;
            fallbacks += setpoints.Fallback ? 1 : 0;
            doubts += setpoints.Doubted is null ? 0 : 1;
            foreach (var (network, orders) in area.Networks.Zip(setpoints.Networks))
            {
                network.Schedule.Apply(point, network.Devices.SelectMany(device => device.AsOrdered(orders, point)));
            }
        }

        return new(Report(area, run, cancellation), idle, fallbacks, doubts);
    }

    // A real day is not asked to end at finalSoc: only the plan's expectation is.
    private static NetworkReport[] Report(Area area, PlanningRun run, CancellationToken cancellation)
    {
        area.Flow(cancellation);
        return [.. Goal.Alone(area, run, tariff: null).Select(goal => NetworkReport.Of(goal, checksFinalState: false))];
    }

    private static Measurements Measure(LocalNetwork network, PlanningInputs real, Point point)
    {
        var day = real.ScenarioSets.GetValueOrDefault(network.Id)?.Scenarios[point.Scenario];
        Dictionary<string, double>? Now(Dictionary<string, double[]>? profiles) =>
            profiles?.ToDictionary(profile => profile.Key, profile => profile.Value[point.Step]);
        var meters = new Measurements
        {
            ActiveKw = Now(day?.ActiveKw),
            ReactiveKvar = Now(day?.ReactiveKvar),
            ConnectionVoltagePu = day?.ConnectionVoltagePu?[point.Step],
        };
        return network.Devices.Aggregate(meters, (measured, device) => device.Measure(measured, point));
    }
}
