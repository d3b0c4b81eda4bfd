using System.Numerics;
using Dispatch.Grid;
using Dispatch.Threading;

namespace Dispatch.Planning.Model;

/// <summary>How a schedule stands against a network's grid limits, by the linear model.</summary>
/// <param name="Excess">The largest relative excess over any limit, or 0.</param>
/// <param name="BreaksUnwatched">Whether it exceeds a limit that is not watched.</param>
/// <param name="Near">The limits that are near or exceeded, and not watched.</param>
internal sealed record Screening(double Excess, bool BreaksUnwatched, ByPoint<GridLimit[]?> Near);

/// <summary>
/// Holds a schedule against all voltage and current limits, to find the few that a program must state.
/// </summary>
internal sealed class LimitScreen
{
    private const double NearPu = 0.004;
    private const double NearShareOfCurrent = 0.05;
    private const double BrokenExcess = 1e-5;

    // Neighbouring buses and branches reach their limits together, and the worst few hold the others back.
    private const int AddedPerKind = 4;

    // Fewer node voltages than this are not worth a thread.
    private const int VoltagesPerThread = 4000;

    private readonly LocalNetwork network;
    private readonly double[] lowest;
    private readonly double[] highest;
    private readonly BranchEnd[] ends;

    public LimitScreen(LocalNetwork network)
    {
        this.network = network;
        var grid = network.Grid;
        (lowest, highest) = (new double[grid.Nodes], new double[grid.Nodes]);
        Array.Fill(highest, double.PositiveInfinity);
        foreach (var bus in grid.LiveBuses)
        {
            // The slack's voltage is the upstream grid's to keep.
            if (grid.NodeOf(bus.Id) is > 0 and var node)
            {
                lowest[node] = Math.Max(lowest[node], bus.LowerLimitPu);
                highest[node] = Math.Min(highest[node], bus.UpperLimitPu);
            }
        }

        ends =
        [
            .. grid
                .Branches.SelectMany(branch => new[] { branch.From, branch.To })
                .Where(end => double.IsFinite(end.Limit) && !end.IsOpen),
        ];
    }

    // The slots are each node's lower and upper voltage limit in turn, and then the current limits.
    private int FirstCurrentSlot => 2 * lowest.Length;

    public GridLimit InSlot(int slot) =>
        Math.DivRem(slot, 2) switch
        {
            _ when slot >= FirstCurrentSlot => new CurrentLimit(slot, ends[slot - FirstCurrentSlot]),
            (var node, 0) => new VoltageLimit(slot, node, BandSide.Lower, lowest[node]),
            (var node, _) => new VoltageLimit(slot, node, BandSide.Upper, highest[node]),
        };

    public Screening Screen(Schedule schedule, WatchedLimits watched)
    {
        var horizon = network.Horizon;
        var shares = Math.Clamp(
            horizon.Points * lowest.Length / VoltagesPerThread,
            1,
            Math.Min(horizon.Points, Workers.Threads)
        );
        var near = new ByPoint<GridLimit[]?>(horizon);
        var (excess, unwatchedExcess) = (new double[shares], new double[shares]);
        ParallelLoop.For(shares, share =>
        {
            var voltages = network.Grid.NewState();
            List<Approach> found = [];
            foreach (var point in horizon.ShareOfPoints(share, shares))
            {
                FindNear(schedule, point, voltages, found);
                if (found.Count > 0)
                {
                    var unwatched = WorstFirst(found, without: watched[point]);
                    excess[share] = Math.Max(excess[share], found.Max(limit => limit.Excess));
                    unwatchedExcess[share] = Math.Max(unwatchedExcess[share], unwatched.FirstOrDefault().Excess);
                    near[point] = FirstOfEachKind(unwatched);
                }
            }
        });
        return new(excess.Max(), unwatchedExcess.Max() > BrokenExcess, near);
    }

    private static List<Approach> WorstFirst(List<Approach> found, GridLimit[] without)
    {
        var watched = Array.ConvertAll(without, limit => limit.Slot);
        var rest = found.FindAll(limit => Array.IndexOf(watched, limit.Slot) < 0);
        rest.Sort((one, other) => (other.Excess, other.Slot).CompareTo((one.Excess, one.Slot)));
        return rest;
    }

    private GridLimit[] FirstOfEachKind(List<Approach> limits) =>
        [
            .. limits
                .Select(limit => limit.Slot)
                .GroupBy(slot => slot >= FirstCurrentSlot)
                .SelectMany(kind => kind.Take(AddedPerKind))
                .Select(InSlot),
        ];

    // v = AC v + sum over inputs of slope (input - AC input)
    private void FindNear(Schedule schedule, Point point, Complex[] voltages, List<Approach> found)
    {
        var (slopes, exact) = (network.SlopesAt(point), network.Voltages[point]);
        found.Clear();
        Array.Clear(voltages);
        foreach (var input in network.Inputs.All)
        {
            var (change, slope) = (schedule[input, point] - network.Schedule[input, point], slopes.To(input).Voltages);
            for (var node = 0; change != 0 && node < voltages.Length; node++)
            {
                voltages[node] += slope[node] * change;
            }
        }

        for (var node = 0; node < lowest.Length; node++)
        {
            var change = slopes.Voltages[node].MagnitudeChange(voltages[node]);
            var (low, high) = network.DeadBand.RangeAt(point, node);
            if (low + change < lowest[node] + NearPu)
            {
                found.Add(new(lowest[node] - (low + change), 2 * node));
            }

            if (high + change > highest[node] - NearPu)
            {
                found.Add(new(high + change - highest[node], (2 * node) + 1));
            }
        }

        for (var entry = 0; entry < voltages.Length; entry++)
        {
            voltages[entry] += exact[entry];
        }

        for (var end = 0; end < ends.Length; end++)
        {
            var squared = ends[end].Current(voltages).SquaredMagnitude();
            var threshold = ends[end].Limit * (1 - NearShareOfCurrent);
            if (squared > threshold * threshold)
            {
                found.Add(new((Math.Sqrt(squared) / ends[end].Limit) - 1, FirstCurrentSlot + end));
            }
        }
    }

    /// <summary>A limit that is near. Its excess is negative while it holds.</summary>
    private readonly record struct Approach(double Excess, int Slot);
}
