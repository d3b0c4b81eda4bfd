using System.Numerics;
using CSparse.Storage;
using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>
/// A battery's active power enters at its inner node, behind its loss resistance, and its reactive power at its bus.
/// </summary>
public sealed record BatteryNodes(Battery Battery, int Bus, int Inner);

/// <summary>
/// A valid network in per unit of 1 MVA and each bus's nominal voltage. Buses joined by closed couplers share a node;
/// node 0 is the slack.
/// </summary>
public sealed class GridModel
{
    public const double BaseKva = 1000;

    private readonly Dictionary<string, int> nodes;
    private readonly Dictionary<string, Bus> buses;

    public GridModel(Network network)
    {
        Network = network;
        buses = network.Buses.ToDictionary(bus => bus.Id);
        LiveBuses = [.. network.Buses.Where(bus => bus.IsInService)];
        nodes = Topology.Groups(
            LiveBuses.Select(bus => bus.Id).Prepend(network.Connection.Bus),
            Topology.Links(network).Where(link => link.Through is null or BusSwitch)
        );
        var count = nodes.Values.Max() + 1;
        Batteries =
        [
            .. (network.Batteries ?? [])
                .Where(battery => battery.IsInService && NodeOf(battery.Bus) >= 0)
                .Select(battery => new BatteryNodes(
                    battery,
                    NodeOf(battery.Bus),
                    battery.LossAtRatedPercent > 1e-6 ? count++ : NodeOf(battery.Bus)
                )),
        ];
        Nodes = count;
        var frequencyHz = network.FrequencyHz ?? NetworkDefaults.FrequencyHz;
        Branch.Terminal At(string bus, bool? open) => new(open == true ? -1 : NodeOf(bus), buses[bus].NominalKv);
        Branches =
        [
            .. (network.Lines ?? []).Select(line =>
                Branch.Of(line, At(line.From, line.FromOpen), At(line.To, line.ToOpen), frequencyHz)
            ),
            .. (network.Transformers ?? []).Select(unit =>
                Branch.Of(unit, At(unit.HighBus, unit.HighOpen), At(unit.LowBus, unit.LowOpen))
            ),
        ];
        Admittance = BuildAdmittance();
        SlackRow = [.. Entries().Where(entry => entry.Row == 0).Select(entry => (entry.Column, entry.Value))];
        SlackColumn = Admittance.Column(0);
    }

    public Network Network { get; }

    /// <summary>
    /// How many there are: one for each group of coupled buses, and then one inside each battery with losses.
    /// </summary>
    public int Nodes { get; }

    public Bus[] LiveBuses { get; }

    /// <summary>The lines and then the transformers, in the network's order, even those out of service.</summary>
    public Branch[] Branches { get; }

    /// <summary>Those in service, at a bus in service.</summary>
    public BatteryNodes[] Batteries { get; }

    /// <summary>The nodal admittance matrix Y: the currents injected at the nodes are i = Y v.</summary>
    public CompressedColumnStorage<Complex> Admittance { get; }

    internal (int Node, Complex Value)[] SlackRow { get; }

    internal Complex[] SlackColumn { get; }

    /// <summary>An unsolved state for <see cref="PowerFlow"/>. It starts with the voltage of each node.</summary>
    public Complex[] NewState() => new Complex[Nodes];

    /// <summary>The bus's node, or -1 if it is out of service.</summary>
    public int NodeOf(string bus) => nodes.GetValueOrDefault(bus, -1);

    /// <summary>How messages name a node.</summary>
    public string Describe(int node) =>
        LiveBuses.FirstOrDefault(bus => NodeOf(bus.Id) == node) is { } found
            ? $"bus \"{found.Id}\""
            : $"battery \"{Batteries.First(battery => battery.Inner == node).Battery.Id}\"";

    /// <summary>The current that flows from the slack node into the network.</summary>
    public Complex SlackCurrent(ReadOnlySpan<Complex> voltages)
    {
        var current = Complex.Zero;
        foreach (var (node, admittance) in SlackRow)
        {
            current += admittance * voltages[node];
        }

        return current;
    }

    /// <summary>
    /// The imported power, v₀ conj(i₀) - s₀: what enters the network, less what is injected at the slack itself.
    /// </summary>
    public Complex ConnectionPower(ReadOnlySpan<Complex> voltages, ReadOnlySpan<Complex> injections) =>
        (voltages[0] * Complex.Conjugate(SlackCurrent(voltages))) - injections[0];

    internal IEnumerable<(int Row, int Column, Complex Value)> Entries() => Admittance.EnumerateIndexedAsValueTuples();

    private CompressedColumnStorage<Complex> BuildAdmittance()
    {
        var entries = new CoordinateStorage<Complex>(Nodes, Nodes, (4 * Branches.Length) + Nodes);
        foreach (var end in Branches.SelectMany(branch => new[] { branch.From, branch.To }))
        {
            entries.At(end.Node, end.Node, end.Own);
            entries.At(end.Node, end.OtherNode, end.Other);
        }

        // A shunt draws P + jQ at its rated voltage, so y = (P - jQ) (V_bus / V_rated)².
        foreach (var shunt in (Network.Shunts ?? []).Where(shunt => shunt.IsInService && NodeOf(shunt.Bus) >= 0))
        {
            var busKv = buses[shunt.Bus].NominalKv;
            entries.At(
                NodeOf(shunt.Bus),
                NodeOf(shunt.Bus),
                new Complex(shunt.ActiveKw ?? 0, -shunt.ReactiveKvar)
                    / BaseKva
                    * Math.Pow(busKv / (shunt.RatedKv ?? busKv), 2)
            );
        }

        // A battery loses r S² at its rating S and 1 pu. For that to be a given share of S, 1 / r = S / share.
        foreach (var (battery, bus, inner) in Batteries.Where(battery => battery.Inner != battery.Bus))
        {
            var conductance = battery.RatedKva / BaseKva / (battery.LossAtRatedPercent!.Value / 100);
            entries.At(bus, bus, conductance);
            entries.At(inner, inner, conductance);
            entries.At(bus, inner, -conductance);
            entries.At(inner, bus, -conductance);
        }

        return CompressedColumnStorage<Complex>.OfIndexed(entries);
    }
}
