using System.Numerics;
using CSparse.Storage;
using Dispatch.Contracts;
using Dispatch.Grid.Lanes;

namespace Dispatch.Grid;

/// <summary>
/// A battery's active power enters at its inner node, behind its loss resistance, and its reactive power at its bus.
/// </summary>
public sealed record BatteryNodes(Battery Battery, int Bus, int Inner)
{
    /// <summary>
    /// A battery loses r S² at its rating S and 1 pu. For that to be a share of S, 1 / r = S / share.
    /// </summary>
    internal double Conductance => Battery.RatedKva / GridModel.BaseKva / (Battery.LossAtRatedPercent!.Value / 100);
}

/// <summary>
/// A valid network in per unit of 1 MVA and each bus's nominal voltage. Buses joined by closed couplers without a limit
/// share a node; node 0 is the slack.
/// </summary>
public sealed class GridModel
{
    public const double BaseKva = 1000;

    private readonly Dictionary<string, int> nodes;
    private readonly Dictionary<string, Bus> buses;
    private readonly Lazy<LaneFactor?> laneFactor;

    public GridModel(Network network)
    {
        (Network, laneFactor) = (network, new(() => LaneFactor.Of(this)));
        buses = network.Buses.ToDictionary(bus => bus.Id);
        LiveBuses = [.. network.Buses.Where(bus => bus.IsInService)];
        nodes = Topology.Groups(
            LiveBuses.Select(bus => bus.Id).Prepend(network.Connection.Bus),
            Topology.Links(network).Where(link => link.MakesOneNode)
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
        List<RegulatedTap> taps = [];
        Branches =
        [
            .. (network.Lines ?? []).Select(line =>
                Branch.Of(line, At(line.From, line.FromOpen), At(line.To, line.ToOpen), frequencyHz)
            ),
            .. (network.Transformers ?? []).Select(unit => BranchOf(unit, taps)),
            .. (network.Switches ?? []).Where(coupler => coupler.AmpacityA is not null).Select(BranchOf),
        ];
        var neutral = taps.ToDictionary(tap => tap.Branch, tap => tap.Neutral);
        Admittance = AdmittanceMatrix.Of(
            this,
            Branches.Select(branch => neutral.GetValueOrDefault(branch, branch)),
            Nodes
        );
        SlackColumn = Admittance.Column(0);
        var actual = taps.Count == 0 ? Admittance : AdmittanceMatrix.Of(this, Branches, Nodes + (2 * taps.Count));
        SlackRow =
        [
            .. actual
                .EnumerateIndexedAsValueTuples()
                .Where(entry => entry.row == 0)
                .Select(entry => (entry.column, entry.value)),
        ];
        var zones = taps.Count == 0 ? null : new RegulatedZones(network, taps);
        Regulations = zones is null ? [] : Regulate(taps, zones);
        Meshes = zones?.Meshes(Regulations) ?? [];
        Taps = [.. Regulations.SelectMany(regulation => regulation.Taps.Select(tap => (tap, regulation)))];
    }

    public Network Network { get; private set; }

    /// <summary>
    /// How many there are: one for each group of coupled buses, and then one inside each battery with losses.
    /// </summary>
    public int Nodes { get; }

    public Bus[] LiveBuses { get; }

    /// <summary>The lines, transformers and switches with a limit, in the network's order, in service or not.</summary>
    public Branch[] Branches { get; }

    /// <summary>Those in service, at a bus in service.</summary>
    public BatteryNodes[] Batteries { get; private set; }

    /// <summary>The regulators that work, bus by bus: those of closed transformers, for a bus in service.</summary>
    public Regulation[] Regulations { get; }

    public (RegulatedTap Tap, Regulation Regulation)[] Taps { get; }

    /// <summary>Each is two or more regulations whose buses are joined by other than regulated transformers.</summary>
    public Regulation[][] Meshes { get; }

    /// <summary>The nodal admittance matrix Y, by which i = Y v. It has regulated taps at neutral.</summary>
    public CompressedColumnStorage<Complex> Admittance { get; }

    internal (int Node, Complex Value)[] SlackRow { get; }

    internal Complex[] SlackColumn { get; }

    internal LaneFactor? LaneFactor => laneFactor.Value;

    /// <summary>
    /// The model of a network. Where only its batteries' charges differ, it shares all else with this.
    /// </summary>
    public GridModel For(Network network)
    {
        Battery[] before = Network.Batteries ?? [],
            now = network.Batteries ?? [];
        if (
            network with { Batteries = Network.Batteries } != Network
            || !now.Select(battery => battery with { InitialSoc = 0 })
                .SequenceEqual(before.Select(battery => battery with { InitialSoc = 0 }))
        )
        {
            return new(network);
        }

        var charged = (GridModel)MemberwiseClone();
        charged.Network = network;
        charged.Batteries = Array.ConvertAll(Batteries, nodes =>
            nodes with
            {
                Battery = now[Array.IndexOf(before, nodes.Battery)],
            }
        );
        return charged;
    }

    /// <summary>
    /// An unsolved state for <see cref="PowerFlow"/>: the voltage of each node, then the two currents of each regulated
    /// transformer, and the boost of each regulation.
    /// </summary>
    public Complex[] NewState() => new Complex[Nodes + (2 * Taps.Length) + Regulations.Length];

    /// <summary>By regulation: whether a state has its taps at their end.</summary>
    public bool[] AtEndIn(Complex[] state) =>
        Array.ConvertAll(Regulations, regulation => regulation.EndIn(state) != Side.Middle);

    /// <summary>Where a state has each regulated tap, by transformer. Null without any.</summary>
    public Dictionary<string, TapState>? TapsIn(Complex[] state) =>
        Taps.Length == 0
            ? null
            : Taps.ToDictionary(one => one.Tap.Id, one => one.Tap.StateAt(one.Regulation.BoostIn(state)));

    /// <summary>The bus's node, or -1 if it is out of service.</summary>
    public int NodeOf(string bus) => nodes.GetValueOrDefault(bus, -1);

    /// <summary>The series resistances of branches and batteries, each with the current that it carries.</summary>
    public IEnumerable<(BranchEnd End, double Resistance)> Resistances() =>
        Branches
            .Where(branch => branch.Resistance > 0 && !branch.To.IsOpen)
            .Select(branch => (branch.To, branch.Resistance))
            .Concat(
                from nodes in Batteries
                where nodes.Inner != nodes.Bus
                let conductance = nodes.Conductance
                select (
                    new BranchEnd(nodes.Inner, nodes.Bus, conductance, -conductance, double.PositiveInfinity, 0),
                    1 / conductance
                )
            );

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

    /// <summary>What the regulated taps of a state add to the admittance matrix.</summary>
    internal List<(int Row, int Column, Complex Value)> TapEntries(ReadOnlySpan<Complex> state)
    {
        List<(int, int, Complex)> entries = [];
        foreach (var (tap, regulation) in Taps)
        {
            entries.AddRange(tap.Deviation(regulation.BoostIn(state)));
        }

        return entries;
    }

    internal double KvOf(string bus) => buses[bus].NominalKv;

    private Branch.Terminal At(string bus, bool? open) => new(open == true ? -1 : NodeOf(bus), KvOf(bus));

    private Branch BranchOf(Transformer unit, List<RegulatedTap> taps)
    {
        var (high, low) = (At(unit.HighBus, unit.HighOpen), At(unit.LowBus, unit.LowOpen));
        var isClosed = unit.IsInService && high.Node >= 0 && low.Node >= 0;
        if (unit.Regulator is null || !isClosed || NodeOf(unit.Regulator.Bus) < 0)
        {
            return Branch.Of(unit, high, low);
        }

        taps.Add(new(unit, Branch.Of(unit with { Tap = null }, high, low), Nodes + (2 * taps.Count)));
        return taps[^1].Branch;
    }

    // A switch beside one without a limit is bridged, and carries nothing.
    private Branch BranchOf(BusSwitch coupler)
    {
        var (from, to) = (NodeOf(coupler.From), NodeOf(coupler.To));
        var isIdle = coupler.Closed == false || from == to || from < 0 || to < 0;
        return Branch.Of(coupler, At(coupler.From, isIdle), At(coupler.To, isIdle));
    }

    private Regulation[] Regulate(List<RegulatedTap> taps, RegulatedZones zones)
    {
        var factor = new AdmittanceFactor(this);
        taps.ForEach(tap => tap.Calibrate(factor, NodeOf(tap.Regulator.Bus), zones.SideFedAloneBy(tap)));
        var busbars = Topology.Busbars(Network);
        return
        [
            .. taps.GroupBy(tap => busbars[tap.Regulator.Bus])
                .Select(
                    (same, index) =>
                        new Regulation(NodeOf(same.First().Regulator.Bus), [.. same], Nodes + (2 * taps.Count) + index)
                ),
        ];
    }
}
