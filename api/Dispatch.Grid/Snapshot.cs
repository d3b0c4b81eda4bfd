using System.Numerics;
using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>The solved state of a network and those below it at one moment, as the API reports it.</summary>
public sealed class Snapshot
{
    private readonly List<TreeMember> members = [];
    private readonly List<string> warnings = [];
    private readonly TreeFlow flow;
    private readonly double slackDegrees;

    /// <param name="networks">The top network and all below it, by id.</param>
    public Snapshot(string top, IReadOnlyDictionary<string, Network> networks, PowerFlowRequest request)
    {
        var points = request.OperatingPoints ?? [];
        OperatingPoints.Check(points, networks);
        networks = networks.ToDictionary(
            network => network.Key,
            network => OperatingPoints.WithTapsOf(points.GetValueOrDefault(network.Key), network.Value)
        );
        Add(networks[top], -1, 0, networks);
        flow = new(members, PowerFlow.DefaultTolerance);
        foreach (var (index, member) in members.Index())
        {
            var point = points.GetValueOrDefault(member.Grid.Network.Id!) ?? new();
            OperatingPoints.Inject(member.Grid, point, flow.Injections[index]);
        }

        slackDegrees = points.GetValueOrDefault(top)?.ConnectionAngleDegrees ?? 0;
        flow.Solve(points.GetValueOrDefault(top)?.ConnectionVoltagePu ?? networks[top].ConnectionVoltagePu, () => "");
    }

    public PowerFlowResult Report() =>
        new() { Networks = [.. Enumerable.Range(0, members.Count).Select(Report)], Warnings = [.. warnings] };

    /// <summary>The top network's slopes for injections at some of its buses.</summary>
    public SensitivityResult Differentiate(string[] buses)
    {
        var (grid, voltages) = (members[0].Grid, flow.Voltages[0]);
        List<Fault> faults =
        [
            .. buses
                .Index()
                .Where(bus => grid.NodeOf(bus.Item) < 0)
                .Select(bus => new Fault($"buses[{bus.Index}]", $"no bus \"{bus.Item}\" in service")),
        ];
        faults.ThrowIfAny(ProblemCodes.InvalidRequest);
        var sensitivities = new Sensitivities(grid, flow.TotalInjections(0), voltages);
        var report = new FlowReport(grid, voltages);
        Slopes At(string bus, Complex power) => report.SlopesOf(sensitivities.ToInjection(grid.NodeOf(bus), power));
        return new()
        {
            Network = grid.Network.Id!,
            Injections =
            [
                .. buses.Select(bus => new InjectionSlopes
                {
                    Bus = bus,
                    PerKw = At(bus, 1),
                    PerKvar = At(bus, Complex.ImaginaryOne),
                }),
            ],
        };
    }

    private void Add(Network network, int parent, int parentNode, IReadOnlyDictionary<string, Network> networks)
    {
        var (grid, index) = (new GridModel(network), members.Count);
        members.Add(new(grid, parent, parentNode));
        foreach (var downstream in network.Downstream ?? [])
        {
            if (downstream.Network is { } id)
            {
                Add(networks[id], index, grid.NodeOf(downstream.Bus), networks);
            }
            else
            {
                warnings.Add(
                    $"Participant \"{downstream.Participant}\" is on another server, and counts as drawing nothing."
                );
            }
        }
    }

    // Each network is solved with its own slack at 0°, so the angles on the way to the top add up.
    private double Degrees(int index, int node) =>
        double.RadiansToDegrees(flow.Voltages[index][node].Phase)
        + (members[index] is { Parent: >= 0 } member ? Degrees(member.Parent, member.ParentNode) : slackDegrees);

    private NetworkFlow Report(int index) =>
        new FlowReport(members[index].Grid, flow.Voltages[index]).Flow(flow.ConnectionPowers[index], node =>
            Degrees(index, node)
        );
}
