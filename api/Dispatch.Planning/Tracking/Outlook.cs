using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Helping;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;

namespace Dispatch.Planning.Tracking;

/// <summary>
/// The rest of the day as it looks now: the present step as measured, and the later ones updated by it.
/// </summary>
internal sealed class Outlook
{
    // At the very end of a step, its weight would be too small to decide its setpoints.
    private const double ShortestShare = 0.02;

    private readonly DispatchedDay dispatched;
    private readonly PlanningInputs inputs;
    private readonly Dictionary<string, GridModel> grids = [];
    private readonly Horizon rest;
    private readonly SetpointRequest request;
    private readonly ForecastUpdate update;

    /// <param name="request">With only the readings that are trusted.</param>
    /// <param name="isPlain">Whether every error fades as usual.</param>
    public Outlook(DispatchedDay dispatched, SetpointRequest request, EarlierReadings earlier, bool isPlain)
    {
        var day = dispatched.Day;
        (this.dispatched, this.request, Now) = (dispatched, request, Moment.Of(request.Time, day));
        (Planned, update) = (
            new(dispatched, Now.Step, Blocks.OfOneStepEach(1)),
            new(dispatched, Now, earlier, learns: !isPlain)
        );

        rest = day with
        {
            Steps = day.Steps - Now.Step,
            PresentShare = Now.IsBeforeDay ? null : Math.Max(ShortestShare, 1 - Now.Passed),
        };
        inputs = new(dispatched.Inputs.Top, [], []);
        foreach (var (id, network) in dispatched.Inputs.Networks)
        {
            var measured = MeasuredIn(id);
            inputs.Networks[id] = DeviceKinds.All.Aggregate(network, (now, kind) => kind.StartFrom(measured, now));
            (inputs.ScenarioSets[id], grids[id]) = (
                update.Of(id, measured),
                dispatched.GridOf(id).For(inputs.Networks[id])
            );
            WarnOfUnmeasured(network, measured, earlier);
        }
    }

    public Moment Now { get; }

    /// <summary>The present step alone.</summary>
    public PlannedDay Planned { get; }

    /// <summary>What had to be assumed.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>
    /// What a network should import beyond its plan for the rest of the step, if its energy is known.
    /// </summary>
    public double? CatchUpKw(string id) =>
        MeasuredIn(id).StepEnergyKwh is { } kwh
            ? StepTarget.CatchUpKw(Planned[id].PlanKw[Now.Step], kwh, Now, rest)
            : null;

    /// <summary>The present moment alone, with the devices as they run now, and its AC state.</summary>
    public Area Present(CancellationToken cancellation)
    {
        var area = new Area(inputs, rest with { Steps = 1, Probabilities = [1] }, grids: grids);
        RunDevices(area, Planned);
        DrawAsMeasured(area);
        foreach (var id in area.OuterPorts.Select(port => port.Target))
        {
            if (MeasuredIn(id).ConnectionKw is null)
            {
                Warnings.Add($"Participant \"{id}\" has no connectionKw, so its plan stands in.");
            }

            if (MeasuredIn(id).StepEnergyKwh is not null)
            {
                Warnings.Add(
                    $"The stepEnergyKwh of participant \"{id}\" is not used, since its own server counts that."
                );
            }
        }

        new ConnectionMeters(area, MeasuredIn).Reconcile(update.FadeOf, cancellation);
        return area;
    }

    /// <summary>Has the participants of the present moment draw what they do now.</summary>
    public void DrawAsMeasured(Area present)
    {
        foreach (var port in present.OuterPorts)
        {
            port.Offer = OfferAt(port, Planned);
            Draw(port, Planned);
        }
    }

    /// <summary>Joins the steps ahead, but for those in which a limit or a price could ask for charge.</summary>
    /// <param name="tariff">From the present step on.</param>
    /// <param name="standsAlone">Further steps to keep apart, counted from the present one.</param>
    public Blocks BlocksOf(Area present, Tariff? tariff, Func<int, bool> standsAlone, CancellationToken cancellation)
    {
        var idle = Ahead(present, Blocks.OfOneStepEach(rest.Steps));
        idle.FlowTolerance = Headroom.FlowTolerance;
        var isAmple = Headroom.IsAmple(idle, tariff?.Peak > 0 ? tariff.PeakSoFarKw : null, cancellation);
        bool IsLoose(int ahead) => isAmple[ahead] && !standsAlone(ahead);
        return new(rest.Steps, ahead => IsLoose(ahead - 1) && IsLoose(ahead) && tariff?.Continues(ahead) != false);
    }

    /// <summary>All that is left of the day, with the dispatch's schedules to start from, and its AC state.</summary>
    public Area Future(Area present, Blocks blocks, CancellationToken cancellation)
    {
        var area = Ahead(present, blocks);
        RunDevices(area, new(dispatched, Now.Step, blocks));
        area.Flow(cancellation);
        return area;
    }

    /// <summary>A goal for a network of the <see cref="Future"/>, held to the plan in force.</summary>
    public Goal Promised(Goal goal)
    {
        var (id, planned) = (goal.Network.Id, new PlannedDay(dispatched, Now.Step, goal.Network.Horizon.Blocks!));
        var (plan, catchUp) = (planned.PlanOf(id), (CatchUpKw(id) ?? 0) / GridModel.BaseKva);
        plan[0] += catchUp;
        return goal with
        {
            FixedPlan = plan,
            CatchUp = catchUp,
            PlannedShifts = planned.ShiftsOf(id),
            PlannedCurtailment = goal.Tariff is null ? null : planned.CurtailmentOf(id),
        };
    }

    private Measurements MeasuredIn(string id) => request.Networks.GetValueOrDefault(id) ?? new();

    // With idle devices.
    private Area Ahead(Area present, Blocks blocks)
    {
        var sets = inputs.ScenarioSets.ToDictionary(set => set.Key, set => blocks.Joined(set.Value));
        var area = new Area(
            inputs with
            {
                ScenarioSets = sets,
            },
            rest with
            {
                Steps = blocks.Count,
                Blocks = blocks,
            },
            grids: grids
        );
        foreach (var (network, now) in area.Networks.Zip(present.Networks))
        {
            network.Profiles.Unmetered = now.Profiles.Unmetered is { } load
                ? load with
                {
                    Fade = blocks.Means(load.Fade),
                }
                : null;
        }

        var planned = new PlannedDay(dispatched, Now.Step, blocks);
        foreach (var port in area.OuterPorts)
        {
            port.Offer = OfferAt(port, planned);
            Draw(port, planned, port.Offer);
        }

        return area;
    }

    // At present as measured, and later as planned.
    private void RunDevices(Area area, PlannedDay planned)
    {
        foreach (var network in area.Networks)
        {
            var running = network.Devices.SelectMany(device => device.AsMeasured(MeasuredIn(network.Id))).ToList();
            foreach (var point in area.Horizon.AllPoints())
            {
                network.Schedule.Apply(point, point.Step == 0 ? running : planned.ControlsAt(network, point));
            }

            network.Imports = area.Horizon.ByPoint(point => planned.Imports(network.Id, point));
        }
    }

    private PortOffer? OfferAt(Port port, PlannedDay planned) =>
        dispatched.Offers.TryGetValue(port.Target, out var offer)
            ? new(offer, port.Network.Horizon, planned.Blocks, planned.PlanOf(port.Target))
            : null;

    // Without an offer, a participant is taken to draw its plan, but for the error that is measured now.
    private void Draw(Port port, PlannedDay planned, PortOffer? offer = null)
    {
        var (plan, measured) = (planned.PlanOf(port.Target), MeasuredIn(port.Target));
        var error = new Complex(
            measured.ConnectionKw is { } kw ? (kw / GridModel.BaseKva) - plan[0].Real : 0,
            measured.ConnectionKvar is { } kvar ? (kvar / GridModel.BaseKva) - plan[0].Imaginary : 0
        );
        var fade = planned.Blocks.Means(update.FadeOf(port.Target));
        foreach (var point in port.Network.Horizon.AllPoints())
        {
            port.Draw(point, offer?.OwnAt(point) ?? plan[point.Step] + (error * fade[point.Step]));
        }
    }

    private void WarnOfUnmeasured(Network network, Measurements measured, EarlierReadings earlier)
    {
        var profiles = network.ProfileFollowers().Select(element => element.ProfileName);
        var missing = profiles
            .Except(measured.ActiveKw?.Keys.AsEnumerable() ?? [])
            .Where(name => earlier.Of(network.Id!, name).Length == 0)
            .ToList();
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
