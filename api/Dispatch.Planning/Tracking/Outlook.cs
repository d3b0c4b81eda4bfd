using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>
/// The rest of the day as it looks now: the present step as measured, and the later ones updated by it.
/// </summary>
internal sealed class Outlook
{
    // At the very end of a step, its weight would be too small to decide its setpoints.
    private const double ShortestShare = 0.02;

    private readonly PlanningInputs inputs;
    private readonly Horizon rest;
    private readonly SetpointRequest request;
    private readonly ForecastUpdate update;

    public Outlook(PlanningInputs dispatched, DispatchResult result, Horizon day, SetpointRequest request)
    {
        var step = day.StepAt(request.Time);
        var elapsed = (request.Time - day.Start).TotalMinutes / day.StepMinutes;
        (this.request, Planned, update) = (request, new(result, day, step), new(day, step));
        rest = day with { Steps = day.Steps - step, PresentShare = Math.Max(ShortestShare, step + 1 - elapsed) };
        inputs = new(dispatched.Top, [], []);
        foreach (var (id, network) in dispatched.Networks)
        {
            var (measured, set) = (MeasuredIn(id), dispatched.ScenarioSets.GetValueOrDefault(id));
            var voltagePu = id == dispatched.Top ? measured.ConnectionVoltagePu : null;
            inputs.Networks[id] = DeviceKinds.All.Aggregate(network, (now, kind) => kind.StartFrom(measured, now));
            inputs.ScenarioSets[id] = update.Of(network, set, measured, voltagePu);
            WarnOfUnmeasured(network, measured);
        }
    }

    public PlannedDay Planned { get; }

    /// <summary>What had to be assumed.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The present moment alone, with the devices as they run now, and its AC state.</summary>
    public Area Present(CancellationToken cancellation)
    {
        var area = Prepare(rest with { Steps = 1, Probabilities = [1] });
        Warnings.AddRange(
            area.OuterPorts.Where(port => MeasuredIn(port.Target).ConnectionKw is null)
                .Select(port => $"Participant \"{port.Target}\" has no connectionKw, so its plan stands in.")
        );
        new ConnectionMeters(area, MeasuredIn).Reconcile(update.Fade, cancellation);
        return area;
    }

    /// <summary>All that is left of the day, with the dispatch's schedules to start from, and its AC state.</summary>
    public Area Future(Area present, CancellationToken cancellation)
    {
        var area = Prepare(rest);
        foreach (var (network, now) in area.Networks.Zip(present.Networks))
        {
            network.Profiles.Unmetered = now.Profiles.Unmetered;
        }

        area.Flow(cancellation);
        return area;
    }

    private Measurements MeasuredIn(string id) => request.Networks.GetValueOrDefault(id) ?? new();

    private Area Prepare(Horizon horizon)
    {
        var area = new Area(inputs, horizon);
        foreach (var network in area.Networks)
        {
            var running = network.Devices.SelectMany(device => device.AsMeasured(MeasuredIn(network.Id))).ToList();
            foreach (var point in horizon.AllPoints())
            {
                network.Schedule.Apply(point, point.Step == 0 ? running : Planned.ControlsAt(network, point));
            }

            network.Imports = horizon.ByPoint(point => Planned.Imports(network.Id, point));
        }

        area.OuterPorts.ForEach(port => Draw(port, horizon));
        return area;
    }

    // A participant keeps its own plan, so that is what it draws, but for the error that is measured now.
    private void Draw(Port port, Horizon horizon)
    {
        var (plan, measured) = (Planned.PlanOf(port.Target, horizon.Steps), MeasuredIn(port.Target));
        var error = new Complex(
            measured.ConnectionKw is { } kw ? (kw / GridModel.BaseKva) - plan[0].Real : 0,
            measured.ConnectionKvar is { } kvar ? (kvar / GridModel.BaseKva) - plan[0].Imaginary : 0
        );
        foreach (var point in horizon.AllPoints())
        {
            port.Draw(point, plan[point.Step] + (error * update.Fade[point.Step]));
        }
    }

    private void WarnOfUnmeasured(Network network, Measurements measured)
    {
        var profiles = network.ProfileFollowers().Select(element => element.ProfileName);
        var missing = profiles.Except(measured.ActiveKw?.Keys.AsEnumerable() ?? []).ToList();
        if (missing.Count > 0)
        {
            var names = ShortList.Of(missing.ConvertAll(name => $"\"{name}\""));
            var corrected = measured.ConnectionKw is null ? "" : ", corrected by connectionKw";
            Warnings.Add(
                $"Network \"{network.Id}\" has no measurement of {names}, "
                    + $"so the mean of the scenarios stands in{corrected}."
            );
        }
    }
}
