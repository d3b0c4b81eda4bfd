using System.Numerics;
using Dispatch.Grid;
using Dispatch.Grid.Lanes;
using Dispatch.Planning.Devices;

namespace Dispatch.Planning.Model;

/// <summary>
/// Gives points of an area their AC state: several at once where no regulator has a part, and else one by one. An
/// instance serves one thread.
/// </summary>
/// <param name="members">By network.</param>
/// <param name="feeders">By network. The top one has none.</param>
internal sealed class AreaFlow(Area area, List<TreeMember> members, List<Port?> feeders)
{
    private readonly List<LocalNetwork> networks = area.Networks;
    private readonly Complex[][] injections = [.. members.Select(member => new Complex[member.Grid.Nodes])];
    private readonly double[] slackVoltages = new double[ComplexLanes.Count];

    private readonly LaneTree? lanes =
        area.Top.DeadBand.IsClosed && members.TrueForAll(member => LaneFlow.Suits(member.Grid))
            ? new(members, area.FlowTolerance)
            : null;

    private TreeFlow Single => field ??= new(members, area.FlowTolerance);

    /// <param name="points">As many as there are lanes, at most.</param>
    public void Solve(ReadOnlySpan<Point> points)
    {
        if (lanes is null || !TrySolveTogether(lanes, points))
        {
            foreach (var point in points)
            {
                SolveAlone(point);
            }
        }
    }

    private bool TrySolveTogether(LaneTree tree, ReadOnlySpan<Point> points)
    {
        // Lanes that are left over repeat the last point.
        for (var lane = 0; lane < slackVoltages.Length; lane++)
        {
            var point = points[Math.Min(lane, points.Length - 1)];
            if (lane < points.Length)
            {
                Inject(point, injections);
            }

            slackVoltages[lane] = ConnectionVoltageAt(point);
            for (var index = 0; index < networks.Count; index++)
            {
                ComplexLanes.Write(injections[index], tree.Flows[index].Injections, lane);
                ComplexLanes.Write(networks[index].Voltages[point], tree.Flows[index].Voltages, lane);
            }
        }

        var isSolved = tree.TrySolve(new(slackVoltages));
        for (var lane = 0; isSolved && lane < points.Length; lane++)
        {
            for (var index = 0; index < networks.Count; index++)
            {
                ComplexLanes.Read(tree.Flows[index].Voltages, lane, networks[index].Voltages[points[lane]]);
                Record(index, points[lane], tree.ConnectionPowers[index][lane]);
            }
        }

        return isSolved;
    }

    private void SolveAlone(Point point)
    {
        Inject(point, Single.Injections);
        foreach (var corner in area.Top.DeadBand.Corners)
        {
            if (corner != Corner.SetVoltages)
            {
                SolveAlone(point, corner);
            }
        }

        SolveAlone(point, Corner.SetVoltages);
        for (var index = 0; index < networks.Count; index++)
        {
            Record(index, point, Single.ConnectionPowers[index]);
        }
    }

    private void SolveAlone(Point point, Corner corner)
    {
        for (var index = 0; index < networks.Count; index++)
        {
            Single.Voltages[index] = networks[index].DeadBand.StateAt(point, corner);
        }

        var upstreamShiftPu = (area.UpstreamSpread, corner.EdgeOf(0)) switch
        {
            ({ } spread, Side.Low) => -spread.BelowPu[area.Horizon.SlotOf(point)],
            ({ } spread, Side.High) => spread.AbovePu[area.Horizon.SlotOf(point)],
            _ => 0,
        };
        var voltage = ConnectionVoltageAt(point) + upstreamShiftPu;
        Single.Solve(voltage, () => $" in scenario {point.Scenario}, step {point.Step}", corner);
    }

    private double ConnectionVoltageAt(Point point) => area.Top.Schedule[area.Top.Inputs.ConnectionVoltage, point];

    private void Inject(Point point, Complex[][] byNetwork)
    {
        // The tree's flow adds what the area's own networks draw, so their ports must not add it too.
        foreach (var feeder in feeders)
        {
            feeder?.Draw(point, Complex.Zero);
        }

        for (var index = 0; index < networks.Count; index++)
        {
            byNetwork[index].AsSpan().Clear();
            networks[index].AddInjections(byNetwork[index], point, 1);
        }
    }

    private void Record(int index, Point point, Complex import)
    {
        var network = networks[index];
        network.Connection[point] = import;
        network.Schedule[network.Inputs.ConnectionVoltage, point] = network.Voltages[point][0].Real;
        feeders[index]?.Draw(point, import);
    }
}
