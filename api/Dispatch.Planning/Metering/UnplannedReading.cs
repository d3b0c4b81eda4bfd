using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Planning.Results;
using Dispatch.Planning.Tracking;
using Dispatch.Series;

namespace Dispatch.Planning.Metering;

/// <summary>A reading that no dispatch speaks for. Its answer is that devices rest, as far as limits allow.</summary>
/// <param name="inputs">The networks, without scenarios.</param>
/// <param name="steps">Those of the reading's day.</param>
public sealed class UnplannedReading(PlanningInputs inputs, SetpointRequest request, Intervals steps)
{
    /// <summary>The path that stands for a whole reading.</summary>
    public const string AllDoubted = "networks";

    /// <summary>The answer with its AC check, and what can be learned.</summary>
    /// <param name="before">The reading before it.</param>
    public (Setpoints Setpoints, Observation Observation) Answer(Sample? before, CancellationToken cancellation)
    {
        var screen = new RatingScreen(inputs, request);
        var observation = new Observation(request, inputs, screen.Doubts.ConvertAll(doubt => doubt.Path));
        LoadEstimate EstimateIn(Area area) => new(area, request, screen.Trusted, before, _ => null);

        // The second time the loads have their reactive power, and so their losses.
        var (running, assumed) = OrderedCurtailment.AssumeIn(screen.Trusted, inputs, before);
        var present = Present(running, EstimateIn(Present(running, [], cancellation)).ActiveKw, cancellation);
        observation.Add(EstimateIn(present));
        ProtectiveCurtailment.Apply(present, cancellation);
        var resting = AtRest([
            .. screen.Doubts.Select(doubt => doubt.Warning),
            .. assumed,
            .. WarnOfUnknown(observation),
        ]);
        var found = ProtectiveCurtailment.ViolationsIn(present);
        Violation[] violations = [.. ViolationList.Worst(found).Select(one => one with { Step = resting.Step })];
        NetworkSetpoints Order(LocalNetwork network) =>
            network
                .Devices.OfType<CurtailableGenerator>()
                .Aggregate(OrderRest(network.Id, network.Connection[Point.Present]), (orders, generator) =>
                    generator.Report(orders)
                );
        var setpoints = resting with
        {
            Networks = [.. present.Networks.Select(Order)],
            Verdict = violations.Length == 0 ? Verdicts.WithinLimits : Verdicts.LimitsViolated,
            Violations = violations,
            Doubted = screen.Doubts.Count == 0 ? null : [.. screen.Doubts.Select(doubt => doubt.Path)],
        };
        return (setpoints, observation);
    }

    /// <summary>For a reading that no power flow agrees with, so that nothing in it is believed.</summary>
    public (Setpoints Setpoints, Observation Observation) Disbelieve(string cause) =>
        (AtRest([cause]) with { Doubted = [AllDoubted] }, new(request, inputs, doubted: null));

    // Unchecked, and so not within limits.
    private Setpoints AtRest(string[] warnings)
    {
        var step = steps.IndexAt(request.Time);
        return new()
        {
            Step = step,
            ValidUntil = steps.StartOf(step + 1),
            Networks = [.. NetworkTree.Below(inputs.Top, inputs.Networks).Select(id => OrderRest(id, Complex.Zero))],
            Verdict = Verdicts.LimitsViolated,
            Violations = [],
            Fallback = true,
            Warnings = warnings,
        };
    }

    private NetworkSetpoints OrderRest(string id, Complex importPu)
    {
        var (network, import) = (inputs.Networks[id], importPu * GridModel.BaseKva);
        var curtailable = (network.Generators ?? []).Where(generator => generator.Curtailable == true).ToList();
        var setpoints = new NetworkSetpoints
        {
            Network = id,
            PlanKw = import.Real,
            ExpectedConnectionKw = import.Real,
            ExpectedConnectionKvar = import.Imaginary,
            Batteries = [],
            CurtailedKw = curtailable.Count == 0 ? null : curtailable.ToDictionary(generator => generator.Id, _ => 0.0),
        };
        return DeviceKinds.All.Aggregate(setpoints, (before, kind) => kind.OrderRest(network, before));
    }

    private IEnumerable<string> WarnOfUnknown(Observation observation) =>
        from network in inputs.Networks
        let names = network
            .Value.ProfileFollowers()
            .Select(element => new Channel(network.Key, Quantity.ActiveKw, element.ProfileName))
            .Where(profile => double.IsNaN(observation.Values.GetValueOrDefault(profile.Key, double.NaN)))
            .Select(profile => $"\"{profile.Name}\"")
            .Distinct()
            .ToList()
        where names.Count > 0
        select $"Network \"{network.Key}\" has no measurement of {ShortList.Of(names)} and no forecast, "
            + "so the check of limits may miss a violation.";

    private Area Present(
        SetpointRequest trusted,
        Dictionary<Channel, double> estimatedKw,
        CancellationToken cancellation
    )
    {
        Measurements MeasuredIn(string id) => trusted.Networks.GetValueOrDefault(id) ?? new();
        var now = new PlanningInputs(inputs.Top, [], []);
        foreach (var (id, network) in inputs.Networks)
        {
            var measured = MeasuredIn(id);
            double KwOf(string name) =>
                measured.ActiveKw?.TryGetValue(name, out var kw) == true
                    ? kw
                    : estimatedKw.GetValueOrDefault(new(id, Quantity.ActiveKw, name));
            var profiles = network.ProfileFollowers().Select(element => element.ProfileName).Distinct();
            var scenario = new Scenario
            {
                ActiveKw = profiles.ToDictionary(name => name, name => new[] { KwOf(name) }),
                ReactiveKvar = measured.ReactiveKvar?.ToDictionary(one => one.Key, one => new[] { one.Value }),
                ConnectionVoltagePu = id == inputs.Top && measured.ConnectionVoltagePu is { } pu ? [pu] : null,
            };
            now.Networks[id] = DeviceKinds.All.Aggregate(network, (state, kind) =>
                kind.StartFrom(measured with { Soc = null }, state)
            );
            now.ScenarioSets[id] = new()
            {
                Start = request.Time,
                StepMinutes = steps.Minutes,
                Scenarios = [scenario],
            };
        }

        var area = new Area(now, new(request.Time, steps.Minutes, 1, [1]));
        foreach (var network in area.Networks)
        {
            network.Schedule.Apply(
                Point.Present,
                network.Devices.SelectMany(device => device.AsMeasured(MeasuredIn(network.Id)))
            );
        }

        foreach (var port in area.OuterPorts)
        {
            var drawn = new Complex(
                MeasuredIn(port.Target).ConnectionKw ?? 0,
                MeasuredIn(port.Target).ConnectionKvar ?? 0
            );
            port.Draw(Point.Present, drawn / GridModel.BaseKva);
        }

        new ConnectionMeters(area, MeasuredIn).Reconcile(_ => [1], cancellation);
        return area;
    }
}
