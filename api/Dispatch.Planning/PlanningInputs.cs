using System.Text.Json.Serialization;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning;

/// <summary>What a dispatch is made from: a tree of networks and their scenario sets, each by network id.</summary>
public sealed record PlanningInputs(
    string Top,
    Dictionary<string, Network> Networks,
    Dictionary<string, ScenarioSet> ScenarioSets
)
{
    /// <summary>For a participant: what its aggregator has told it. Its own prices then do not count.</summary>
    public Surcharges? Surcharges { get; init; }

    /// <summary>The prices by which the dispatch is billed.</summary>
    [JsonIgnore]
    public Prices? Prices => ScenarioSets.GetValueOrDefault(Top)?.Prices;

    /// <summary>The links to participants on other servers, each with the network that feeds it.</summary>
    public IEnumerable<(Network Upstream, Downstream Link)> Participants() =>
        from network in Networks.Values
        from link in network.Downstream ?? []
        where link.Participant is not null
        select (network, link);

    /// <summary>The first set that holds a series, which all others must agree with.</summary>
    public ScenarioSet? LeadingSet() =>
        NetworkTree
            .Below(Top, Networks)
            .Select(ScenarioSets.GetValueOrDefault)
            .FirstOrDefault(set => set is { Steps: > 0 });

    /// <summary>
    /// Checks that the sets agree with each other, or with the given horizon, and cover every profile.
    /// </summary>
    public Horizon CheckScenarios(string setName, Horizon? required = null)
    {
        var horizon = required
            ?? (LeadingSet() is { } leading ? Horizon.Of(leading) : null)
            ?? throw new DispatchException(
                ProblemCodes.InconsistentInputs,
                $"Network \"{Top}\" has no scenario set \"{setName}\" with a series in it."
            );
        var check = new ScenarioCheck(setName, horizon);
        List<Fault> faults =
        [
            .. from network in Networks
            from cause in check.Faults(network.Value, ScenarioSets.GetValueOrDefault(network.Key))
            select new Fault($"networks.{network.Key}", cause),
        ];
        faults.ThrowIfAny(ProblemCodes.InconsistentInputs);
        return horizon;
    }

    /// <summary>The same with another peak that is paid for already, if there are prices.</summary>
    public PlanningInputs WithPeakSoFar(double kw) =>
        Prices is null
            ? this
            : this with
            {
                ScenarioSets = new(ScenarioSets)
                {
                    [Top] = ScenarioSets[Top] with { Prices = Prices with { PeakSoFarKw = kw } },
                },
            };

    /// <param name="initialSoc">By network and battery. Other batteries keep their own.</param>
    public PlanningInputs WithInitialSoc(IReadOnlyDictionary<string, Dictionary<string, double>>? initialSoc)
    {
        var networks = new Dictionary<string, Network>(Networks);
        List<Fault> faults = [];
        foreach (var (id, given) in initialSoc ?? new Dictionary<string, Dictionary<string, double>>())
        {
            if (!networks.TryGetValue(id, out var network))
            {
                faults.Add(new($"initialSoc.{id}", $"network \"{id}\" is not part of this dispatch"));
                continue;
            }

            var batteries = network.Batteries ?? [];
            var unknown = given.Keys.Except(batteries.Select(battery => battery.Id));
            faults.AddRange(unknown.Select(name => new Fault($"initialSoc.{id}.{name}", $"no battery \"{name}\"")));
            Battery Charged(Battery battery) =>
                battery with
                {
                    InitialSoc = given.GetValueOrDefault(battery.Id, battery.InitialSoc),
                };
            networks[id] = network with { Batteries = [.. batteries.Select(Charged)] };
        }

        faults.ThrowIfAny(ProblemCodes.InvalidRequest);
        return this with { Networks = networks };
    }
}
