using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Networks;

/// <summary>
/// Checks that a network's elements are at buses that exist, have their voltage, and can be supplied.
/// </summary>
internal sealed class WiringCheck
{
    private readonly Network network;
    private readonly Dictionary<string, Bus> buses;
    private readonly List<Fault> faults = [];

    private WiringCheck(Network network)
    {
        this.network = network;
        buses = network.Buses.DistinctBy(bus => bus.Id).ToDictionary(bus => bus.Id);
    }

    public static List<Fault> FaultsOf(Network network) => new WiringCheck(network).Run();

    private List<Fault> Run()
    {
        FindBus("connection.bus", network.Connection.Bus, mustBeInService: true);
        foreach (var (path, bus) in Located.In("connection.otherBuses", network.Connection.OtherBuses))
        {
            FindBus(path, bus, mustBeInService: true);
        }

        CheckBranches();
        CheckAttached("loads", network.Loads, load => load.Bus);
        CheckAttached("generators", network.Generators, generator => generator.Bus);
        CheckAttached("batteries", network.Batteries, battery => battery.Bus);
        CheckAttached("shunts", network.Shunts, shunt => shunt.Bus);
        CheckAttached("downstream", network.Downstream, link => link.Bus, mustBeInService: true);

        // A branch to a misspelt bus leaves an island, which is no fault of its own.
        if (faults.Count == 0)
        {
            CheckIslands();
        }

        return faults;
    }

    private void CheckBranches()
    {
        foreach (var (path, line) in Located.In("lines", network.Lines))
        {
            CheckEnds(path, line.From, line.To, line.IsInService);
        }

        foreach (var (path, coupler) in Located.In("switches", network.Switches))
        {
            CheckEnds(path, coupler.From, coupler.To, coupler.IsInService && coupler.Closed != false);
        }

        foreach (var (path, unit) in Located.In("transformers", network.Transformers))
        {
            CheckWinding(path, "high", unit.HighBus, unit.HighKv);
            CheckWinding(path, "low", unit.LowBus, unit.LowKv);
            if (unit.Regulator is { } regulator)
            {
                FindBus($"{path}.regulator.bus", regulator.Bus);
            }

            if (unit.HighBus == unit.LowBus)
            {
                faults.Add(new($"{path}.lowBus", $"both sides are at bus \"{unit.LowBus}\""));
            }
        }
    }

    private void CheckEnds(string path, string from, string to, bool isClosed)
    {
        var (first, second) = (FindBus($"{path}.from", from), FindBus($"{path}.to", to));
        if (first is null || second is null)
        {
            return;
        }

        if (from == to)
        {
            faults.Add(new($"{path}.to", $"both ends are at bus \"{to}\""));
        }

        if (isClosed && !NetworkTree.SameVoltage(first.NominalKv, second.NominalKv))
        {
            var cause = FormattableString.Invariant(
                $"joins {first.NominalKv} kV to {second.NominalKv} kV, which takes a transformer"
            );
            faults.Add(new($"{path}.to", cause));
        }
    }

    private void CheckWinding(string path, string side, string id, double ratedKv)
    {
        if (FindBus($"{path}.{side}Bus", id) is { } bus && ratedKv / bus.NominalKv is < 0.5 or > 2)
        {
            var cause = FormattableString.Invariant($"is {ratedKv} kV, but bus \"{id}\" has {bus.NominalKv} kV");
            faults.Add(new($"{path}.{side}Kv", cause));
        }
    }

    private void CheckAttached<T>(string list, T[]? elements, Func<T, string> busOf, bool mustBeInService = false)
    {
        foreach (var (path, element) in Located.In(list, elements))
        {
            FindBus($"{path}.bus", busOf(element), mustBeInService);
        }
    }

    private void CheckIslands()
    {
        var reached = Topology.Groups([network.Connection.Bus], Topology.Links(network));
        foreach (var (path, bus) in Located.In("buses", network.Buses))
        {
            if (bus.IsInService && !reached.ContainsKey(bus.Id))
            {
                faults.Add(
                    new(path, $"bus \"{bus.Id}\" has no path to the connection; connect it, or set inService to false")
                );
            }
        }
    }

    /// <summary>Notes a fault if the bus is missing, or out of service where it must not be.</summary>
    private Bus? FindBus(string path, string id, bool mustBeInService = false)
    {
        if (!buses.TryGetValue(id, out var bus))
        {
            faults.Add(new(path, $"no bus \"{id}\""));
        }
        else if (mustBeInService && !bus.IsInService)
        {
            faults.Add(new(path, $"bus \"{id}\" is out of service"));
        }

        return bus;
    }
}
