using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Backtesting;

/// <summary>
/// The real grids of a replayed day. They run from one tick to the next, at each of which the controller is called.
/// </summary>
/// <param name="real">
/// The networks with their real states of charge, and the measured day by tick as one scenario.
/// </param>
internal sealed class SimulatedGrid(PlanningInputs real, Horizon day)
{
    private readonly Area area = new(real, Horizon.Of(real.LeadingSet()!));
    private double? peakKw = real.Prices is { PeakPerKw: > 0 } prices ? prices.PeakSoFarKw : null;

    public Horizon Ticks => area.Horizon;

    public int TicksPerStep => Ticks.Steps / day.Steps;

    public DateTimeOffset TimeOf(int tick) => day.Start.AddMinutes((double)tick * Ticks.StepMinutes);

    /// <summary>By network: what its profiles will be until the next tick, which only ideal control knows.</summary>
    public Dictionary<string, Measurements> Foreseen(int tick)
    {
        Dictionary<string, double>? Now(Dictionary<string, double[]>? profiles) =>
            profiles?.ToDictionary(profile => profile.Key, profile => profile.Value[tick]);
        Measurements Of(Scenario? measured) =>
            new()
            {
                ActiveKw = Now(measured?.ActiveKw),
                ReactiveKvar = Now(measured?.ReactiveKvar),
                ConnectionVoltagePu = measured?.ConnectionVoltagePu?[tick],
            };
        return real.Networks.Keys.ToDictionary(
            id => id,
            id => Of(real.ScenarioSets.GetValueOrDefault(id)?.Scenarios[0])
        );
    }

    /// <summary>Adds to the profiles' readings what the devices and the connections' counters show at a tick.</summary>
    public Dictionary<string, Measurements> Measure(int tick, Dictionary<string, Measurements> profiles) =>
        area.Networks.ToDictionary(
            network => network.Id,
            network =>
                network.Devices.Aggregate(profiles[network.Id], (read, device) =>
                    device.Measure(read, new(0, tick))
                ) with
                {
                    StepEnergyKwh =
                        tick % TicksPerStep == 0 ? null : KwhOf(network, tick - (tick % TicksPerStep), tick),
                    PeakSoFarKw = network == area.Top ? peakKw : null,
                }
        );

    /// <summary>Runs from a tick to the next.</summary>
    /// <exception cref="DispatchException">The power flow diverges.</exception>
    public void Obey(int tick, Setpoints setpoints)
    {
        var point = new Point(0, tick);
        foreach (var (network, orders) in area.Networks.Zip(setpoints.Networks))
        {
            network.Schedule.Apply(point, network.Devices.SelectMany(device => device.AsOrdered(orders, point)));
        }

        area.FlowAt(point);
        if (peakKw is { } before && (tick + 1) % TicksPerStep == 0)
        {
            peakKw = Math.Max(before, KwhOf(area.Top, tick + 1 - TicksPerStep, tick + 1) / day.StepHours);
        }
    }

    /// <summary>Once the day is over.</summary>
    public RealRun[] Runs(DispatchedDay plan, CancellationToken cancellation)
    {
        area.Flow(cancellation);
        return RealRun.Of(area, plan, isIdle: false);
    }

    private double KwhOf(LocalNetwork network, int from, int to) =>
        Enumerable.Range(from, to - from).Sum(tick => network.Connection[new(0, tick)].Real)
        * GridModel.BaseKva
        * Ticks.StepHours;
}
