using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Solver;

namespace Dispatch.Planning.Tracking;

/// <summary>What a dispatch expects each meter to read at one step.</summary>
internal sealed class Expectations(DispatchedDay dispatched, int step)
{
    // An overload is what setpoints are there for, and a load's rating is often only a share or a snapshot.
    private const double LoadOverload = 2;
    private const double LoadExport = 0.5;
    private const double DeviceOverload = 1.25;
    private const double GeneratorImport = 0.1;

    private readonly PlanningInputs inputs = dispatched.Inputs;

    private readonly Dictionary<string, NetworkResult> planned = dispatched.Result.Networks.ToDictionary(network =>
        network.Network
    );
    private readonly Dictionary<string, Dictionary<string, IGrouping<string, ProfiledElement>>> profiles =
        dispatched.Inputs.Networks.ToDictionary(
            network => network.Key,
            network =>
                network
                    .Value.ProfileFollowers()
                    .GroupBy(element => element.ProfileName)
                    .ToDictionary(profile => profile.Key)
        );

    public static PowerRange AllowedOf(double ratedKva) => PowerRange.Around(DeviceOverload * ratedKva);

    /// <summary>Null for a profile that nothing in service follows.</summary>
    public Expectation? OfProfile(string id, string name, bool reactive)
    {
        if (!profiles[id].TryGetValue(name, out var profile))
        {
            return null;
        }

        var (scenarios, allowed) = (inputs.ScenarioSets[id].Scenarios, AllowedOf(id, profile));
        var active = new Expectation(
            Array.ConvertAll(scenarios, scenario => scenario.ActiveKw[name][step]),
            dispatched.RangeOf(id, name).Size,
            allowed
        );
        return reactive
            ? Reactive([.. scenarios.Select(scenario => Profiles.KvarOf(profile, scenario))], active)
            : active;
    }

    /// <summary>A network's or participant's import, moved by all that is measured behind its meter.</summary>
    public Expectation OfConnection(string id, bool reactive, IReadOnlyDictionary<string, Measurements> measured)
    {
        var scenarios = planned[id].Scenarios;
        var active = Of([.. scenarios.Select(scenario => scenario.ConnectionKw)], AllowedImport(id, measured));
        var expected = reactive ? Reactive([.. scenarios.Select(scenario => scenario.ConnectionKvar)], active) : active;
        return expected with
        {
            Now = [.. expected.Now.Select((value, scenario) => value + ChangeBehind(id, scenario, reactive, measured))],
        };
    }

    /// <summary>
    /// A network's mean import so far in the step: its plan first, and then what it may have drawn instead.
    /// </summary>
    public Expectation OfStepMean(string id, IReadOnlyDictionary<string, Measurements> measured)
    {
        var (import, planKw) = (OfConnection(id, reactive: false, measured), planned[id].PlanKw[step]);
        return import with { Now = [planKw, .. import.Now], Peak = Math.Max(import.Peak, Math.Abs(planKw)) };
    }

    /// <summary>Whether the readings behind a meter leave nothing of it to the forecast.</summary>
    public bool IsAllMeasured(string id, IReadOnlyDictionary<string, Measurements> measured) =>
        inputs.Networks.TryGetValue(id, out var network)
        && profiles[id].Keys.All(name => measured[id].ActiveKw?.ContainsKey(name) == true)
        && (network.Downstream ?? []).All(link =>
            measured[link.Target].ConnectionKw is not null || IsAllMeasured(link.Target, measured)
        );

    /// <summary>The upstream voltage. No grid stays a fifth off its nominal one.</summary>
    public Expectation OfVoltage()
    {
        Scenario?[] scenarios = inputs.ScenarioSets.GetValueOrDefault(inputs.Top)?.Scenarios ?? new Scenario?[1];
        var top = inputs.Networks[inputs.Top];
        return new(
            [.. scenarios.Select(scenario => Profiles.ConnectionVoltageOf(top, scenario, step))],
            1,
            new(0.8, 1.2)
        );
    }

    /// <summary>A battery's state of charge at the step's end.</summary>
    public Expectation? OfCharge(string id, string battery) =>
        planned[id].Scenarios[0].Batteries.ContainsKey(battery)
            ? new([.. planned[id].Scenarios.Select(scenario => scenario.Batteries[battery].Soc[step])], 1, new(0, 1))
            : null;

    /// <summary>The most that can be curtailed of a generator.</summary>
    public PowerRange AllowedCurtailment(string id, Generator generator) =>
        profiles[id].TryGetValue(generator.ProfileName, out var profile)
            ? AllowedOf(id, profile)
            : PowerRange.Around(double.PositiveInfinity);

    private Expectation Of(double[][] byScenario, PowerRange allowed) =>
        new([.. byScenario.Select(series => series[step])], byScenario.Max(series => Vectors.MaxAbs(series)), allowed);

    // Reactive power is forecast loosely, so it is judged on the scale of the active power.
    private Expectation Reactive(double[][] byScenario, Expectation active)
    {
        var own = Of(byScenario, default);
        return own with
        {
            Peak = Math.Max(own.Peak, active.Peak),
            Allowed = PowerRange.Around(Math.Max(LoadOverload * own.Peak, active.Allowed.Size)),
        };
    }

    // Scenarios may exceed the ratings, and then count in their place.
    private PowerRange AllowedOf(string id, IGrouping<string, ProfiledElement> profile)
    {
        var ((least, most), rated) = (dispatched.RangeOf(id, profile.Key), profile.Sum(element => element.RatedKw));
        var (forward, backward) = profile.Any(element => element is Load)
            ? (LoadOverload, LoadExport)
            : (DeviceOverload, GeneratorImport);
        return new(
            Math.Min(-backward * Math.Max(rated, most), LoadOverload * least),
            Math.Max(forward * rated, LoadOverload * most)
        );
    }

    private PowerRange AllowedImport(string id, IReadOnlyDictionary<string, Measurements> measured)
    {
        if (!inputs.Networks.TryGetValue(id, out var network))
        {
            return AllowedOf(FeederKva(id));
        }

        // Shunts and losses draw too, which the dispatch's own flows show.
        var drawn = LoadOverload * planned[id].Scenarios.Max(scenario => Vectors.MaxAbs(scenario.ConnectionKw));
        var rated = profiles[id]
            .Values.Select(profile =>
                profile.Any(element => element is Load) ? AllowedOf(id, profile) : -AllowedOf(id, profile)
            )
            .Concat(
                network
                    .ActiveElements()
                    .Where(element => element.Fixed == true)
                    .Select(element => AllowedOf(element.RatedKw))
            )
            .Concat(DeviceKinds.All.SelectMany(kind => kind.RatingsKva(network)).Select(AllowedOf))
            .Concat(
                (network.Downstream ?? []).Select(link =>
                    link.Network is { } below ? AllowedImport(below, measured) : Drawable(link.Target, measured)
                )
            )
            .Aggregate(default(PowerRange), (sum, range) => sum + range);
        return rated with { Highest = Math.Max(rated.Highest, drawn) };
    }

    // A participant shows no ratings.
    private PowerRange Drawable(string participant, IReadOnlyDictionary<string, Measurements> measured) =>
        PowerRange.Around(
            Math.Max(
                LoadOverload * planned[participant].Scenarios.Max(scenario => Vectors.MaxAbs(scenario.ConnectionKw)),
                Math.Abs(measured.GetValueOrDefault(participant)?.ConnectionKw ?? 0)
            )
        );

    // What the branches at a participant's bus can carry. Nothing bounds it at the connection bus.
    private double FeederKva(string participant)
    {
        var (upstream, link) = inputs.Participants().First(remote => remote.Link.Participant == participant);
        var grid = dispatched.GridOf(upstream.Id!);
        var node = grid.NodeOf(link.Bus);
        var ends = grid.Branches.SelectMany(branch => new[] { branch.From, branch.To }).Where(end => end.Node == node);
        var carried = node == 0 ? double.PositiveInfinity : ends.Sum(end => end.Limit) * GridModel.BaseKva;
        return Math.Max(carried, Drawable(participant, new Dictionary<string, Measurements>()).Size);
    }

    // How far the measured profiles, devices and meters below move an import from one scenario, without the change in
    // losses.
    private double ChangeBehind(
        string id,
        int scenario,
        bool reactive,
        IReadOnlyDictionary<string, Measurements> measured
    )
    {
        if (!inputs.Networks.TryGetValue(id, out var network))
        {
            return 0;
        }

        var (own, schedule, change) = (measured.GetValueOrDefault(id) ?? new(), planned[id].Scenarios[scenario], 0.0);
        foreach (var (name, value) in (reactive ? own.ReactiveKvar : own.ActiveKw) ?? [])
        {
            if (profiles[id].TryGetValue(name, out var profile))
            {
                var forecast = inputs.ScenarioSets[id].Scenarios[scenario];
                change +=
                    (profile.Any(element => element is Load) ? 1 : -1)
                    * (value - (reactive ? Profiles.KvarOf(profile, forecast) : forecast.ActiveKw[name])[step]);
            }
        }

        foreach (var above in DeviceKinds.All.SelectMany(kind => kind.ImportAbovePlan(schedule, step, own, reactive)))
        {
            change += above;
        }

        foreach (var below in (network.Downstream ?? []).Select(link => link.Target))
        {
            var (meter, flow) = (measured.GetValueOrDefault(below), planned[below].Scenarios[scenario]);
            change += (
                reactive
                    ? meter?.ConnectionKvar - flow.ConnectionKvar[step]
                    : meter?.ConnectionKw - flow.ConnectionKw[step]
            ) ?? ChangeBehind(below, scenario, reactive, measured);
        }

        return change;
    }
}
