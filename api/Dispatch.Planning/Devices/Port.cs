using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Helping;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Devices;

/// <summary>What two networks must agree on where one feeds the other, as variables of a program.</summary>
internal sealed record ConnectionVariables(ByPoint<Affine> Active, ByPoint<Affine> Reactive, ByPoint<Affine> Voltage);

/// <summary>
/// The bus at which a downstream network draws. Its power is given, unless that network is in the same program, ADMM
/// negotiates it, or its owner has made an offer. Its limits and its report are the downstream network's own.
/// </summary>
internal sealed class Port : Device
{
    private readonly Input active;
    private readonly Input reactive;

    public Port(LocalNetwork network, Downstream link)
        : base(network)
    {
        (Link, Node) = (link, network.Grid.NodeOf(link.Bus));
        active = network.Inputs.AddExchange(Node, -Complex.One);
        reactive = network.Inputs.AddExchange(Node, -Complex.ImaginaryOne);
    }

    public Downstream Link { get; }

    public int Node { get; }

    /// <summary>The id of the network or participant that it feeds.</summary>
    public string Target => Link.Target;

    /// <summary>On the day: how the participant here can move its power.</summary>
    public PortOffer? Offer { get; set; }

    public override void AddVariables(ProgramBuilder program, NetworkVariables variables, Point point)
    {
        if (Offer is not { } offer || offer.ReachAt(point) is [])
        {
            return;
        }

        variables[active, point] = program.NewVariable(variables[active, point].Constant);
        if (offer.ReachAt(point) is not null)
        {
            variables[reactive, point] = program.NewVariable(variables[reactive, point].Constant);
        }
    }

    public override void LimitState(ProgramBuilder program, NetworkVariables variables)
    {
        if (Offer is { } offer)
        {
            new OfferedMoves(offer, program, variables, active, reactive).Add();
        }
    }

    /// <summary>The power that the schedule has drawn here.</summary>
    public ByPoint<Complex> Drawn() =>
        Network.Horizon.ByPoint(point => new Complex(
            Network.Schedule[active, point],
            Network.Schedule[reactive, point]
        ));

    public void Draw(Point point, Complex power)
    {
        Network.Schedule[active, point] = power.Real;
        Network.Schedule[reactive, point] = power.Imaginary;
    }

    /// <summary>The voltage magnitude here, by the AC power flow.</summary>
    public ByPoint<double> Voltage() => Network.Voltages.Map(voltages => voltages[Node].Length());

    /// <summary>For two networks in one program: the port's P and Q are the downstream network's P0 and Q0.</summary>
    /// <returns>The downstream network's v0, now a variable, for <see cref="ModelVoltage"/>.</returns>
    public ByPoint<Affine> Feed(NetworkVariables upstream, NetworkVariables downstream)
    {
        foreach (var point in Network.Horizon.DecisionPoints())
        {
            upstream[active, point] = downstream.Active[point];
            upstream[reactive, point] = downstream.Reactive[point];
        }

        upstream.Below.Add(downstream);
        return downstream.Free(downstream.Network.Inputs.ConnectionVoltage);
    }

    /// <summary>
    /// For ADMM: the upstream network's own copies of P, Q and v, the last for <see cref="ModelVoltage"/>.
    /// </summary>
    public ConnectionVariables Free(ProgramBuilder program, NetworkVariables upstream)
    {
        var copies = new ConnectionVariables(upstream.Free(active), upstream.Free(reactive), new(Network.Horizon));
        foreach (var point in upstream.EachPoint())
        {
            copies.Voltage[point] = program.NewVariable(Network.Voltages[point][Node].Length());
        }

        return copies;
    }

    /// <summary>voltage = |v| at the port, by the upstream network's linear model.</summary>
    public void ModelVoltage(NetworkVariables upstream, ByPoint<Affine> voltage)
    {
        foreach (var point in upstream.EachPoint())
        {
            upstream.RequireVoltage(voltage[point], point, Node);
        }
    }

    /// <summary>A network's entries under <c>downstream</c>.</summary>
    internal sealed class Kind : DeviceKind
    {
        public override IEnumerable<Device> DevicesIn(LocalNetwork network) =>
            (network.Grid.Network.Downstream ?? []).Select(link => new Port(network, link));

        public override DeviceCount CountIn(Network network) => new(2 * (network.Downstream?.Length ?? 0));
    }
}
