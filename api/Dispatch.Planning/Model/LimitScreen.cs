using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Grid;
using Dispatch.Threading;

namespace Dispatch.Planning.Model;

/// <summary>How a schedule stands against a network's grid limits, by the linear model.</summary>
/// <param name="Excess">The largest relative excess over any limit, or 0.</param>
/// <param name="UnwatchedExcess">The same among the limits that are not watched.</param>
/// <param name="Near">The limits that are near or exceeded, and not watched.</param>
internal sealed record Screening(double Excess, double UnwatchedExcess, ByPoint<GridLimit[]?> Near)
{
    private const double BrokenExcess = 1e-5;

    public bool BreaksUnwatched => UnwatchedExcess > BrokenExcess;
}

/// <summary>
/// Holds a schedule against all voltage and current limits, to find the few that a program must state.
/// </summary>
internal sealed class LimitScreen
{
    // How far a network's full load is taken to move its voltages.
    private const double FullDropPu = 0.1;

    private const double NearPu = 0.004;
    private const double NearShareOfCurrent = 0.05;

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

    /// <summary>
    /// Picks the limits to add at a point, from all that are near and from those of them not yet stated.
    /// </summary>
    private delegate GridLimit[] Choice(List<Approach> found, List<Approach> unwatched, GridLimit[] stated);

    // The slots are each node's lower and upper voltage limit in turn, and then the current limits.
    private int FirstCurrentSlot => 2 * lowest.Length;

    public GridLimit InSlot(int slot) =>
        Math.DivRem(slot, 2) switch
        {
            _ when slot >= FirstCurrentSlot => new CurrentLimit(slot, ends[slot - FirstCurrentSlot]),
            (var node, 0) => new VoltageLimit(slot, node, BandSide.Lower, lowest[node]),
            (var node, _) => new VoltageLimit(slot, node, BandSide.Upper, highest[node]),
        };

    public Screening Screen(Schedule schedule, WatchedLimits watched) =>
        Screen(schedule, watched, (_, unwatched, _) => FirstOfEachKind(unwatched, AddedPerKind));

    /// <summary>
    /// The same, but near are only the worst voltage and the worst current that it breaks, where no watched one of that
    /// kind is broken too.
    /// </summary>
    public Screening ScreenWorst(Schedule schedule, WatchedLimits watched) =>
        Screen(schedule, watched, (found, unwatched, stated) =>
        {
            var heldBack = found
                .Where(limit => limit.Excess > 0 && stated.Any(one => one.Slot == limit.Slot))
                .Select(IsCurrent)
                .ToList();
            return FirstOfEachKind(
                unwatched.FindAll(limit => limit.Excess > 0 && !heldBack.Contains(IsCurrent(limit))),
                1
            );
        });

    /// <summary>Whether the flows of the AC state could grow by a share before they meet a limit, roughly.</summary>
    public bool HasHeadroom(Point point, double share)
    {
        foreach (var corner in network.DeadBand.Corners)
        {
            var state = network.DeadBand.StateAt(point, corner);
            for (var node = 1; node < lowest.Length; node++)
            {
                if (!IsInside(node, state[node].Length(), share * FullDropPu))
                {
                    return false;
                }
            }

            if (!CurrentsAreBelow(1 - share, state))
            {
                return false;
            }
        }

        return true;
    }

    private Screening Screen(Schedule schedule, WatchedLimits watched, Choice choose)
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
            // By the corner's index.
            Complex[][] changes =
            [
                .. Enumerable.Range(0, network.DeadBand.Corners[^1].Index + 1).Select(_ => network.Grid.NewState()),
            ];
            var (predicted, found) = (network.Grid.NewState(), new List<Approach>());
            foreach (var point in horizon.ShareOfPoints(share, shares))
            {
                FindNear(schedule, point, changes, predicted, found);
                if (found.Count > 0)
                {
                    var unwatched = WorstFirst(found, without: watched[point]);
                    excess[share] = Math.Max(excess[share], found.Max(limit => limit.Excess));
                    unwatchedExcess[share] = Math.Max(unwatchedExcess[share], unwatched.FirstOrDefault().Excess);
                    near[point] = choose(found, unwatched, watched[point]);
                }
            }
        });
        return new(excess.Max(), unwatchedExcess.Max(), near);
    }

    private static Span<double> Numbers(Complex[] state) => MemoryMarshal.Cast<Complex, double>(state.AsSpan());

    private static List<Approach> WorstFirst(List<Approach> found, GridLimit[] without)
    {
        var watched = Array.ConvertAll(without, limit => limit.Slot);
        var rest = found.FindAll(limit => Array.IndexOf(watched, limit.Slot) < 0);
        rest.Sort((one, other) => (other.Excess, other.Slot).CompareTo((one.Excess, one.Slot)));
        return rest;
    }

    private GridLimit[] FirstOfEachKind(List<Approach> limits, int count) =>
        [.. limits.GroupBy(IsCurrent).SelectMany(kind => kind.Take(count)).Select(limit => InSlot(limit.Slot))];

    private bool IsCurrent(Approach limit) => limit.Slot >= FirstCurrentSlot;

    // Each limit is taken at the corner that is worst for it in the AC state, as a program takes it.
    private void FindNear(
        Schedule schedule,
        Point point,
        Complex[][] changes,
        Complex[] predicted,
        List<Approach> found
    )
    {
        var deadBand = network.DeadBand;
        found.Clear();
        foreach (var corner in deadBand.Corners)
        {
            PredictChange(schedule, point, network.SlopesAt(point, corner), changes[corner.Index]);
        }

        if (deadBand.IsClosed && IsClear(point, changes[0], predicted))
        {
            return;
        }

        // The slopes of all regimes are taken at this one state.
        var linearized = network.Slopes[point.Step].Voltages;
        for (var node = 0; node < lowest.Length; node++)
        {
            double Predicted(Extreme extreme) =>
                extreme.Value + linearized[node].MagnitudeChange(changes[extreme.Corner.Index][node]);
            var range = deadBand.RangeAt(point, node);
            var (low, high) = (Predicted(range.Lowest), Predicted(range.Highest));
            if (low < lowest[node] + NearPu)
            {
                found.Add(new(lowest[node] - low, 2 * node));
            }

            if (high > highest[node] - NearPu)
            {
                found.Add(new(high - highest[node], (2 * node) + 1));
            }
        }

        for (var index = 0; index < ends.Length; index++)
        {
            ref readonly var end = ref ends[index];
            var corner = deadBand.Corners is [var only] ? only : deadBand.LargestCurrentAt(point, end).Corner;
            var current = end.Current(deadBand.StateAt(point, corner)) + end.Current(changes[corner.Index]);
            var (squared, threshold) = (current.SquaredMagnitude(), end.Limit * (1 - NearShareOfCurrent));
            if (squared > threshold * threshold)
            {
                found.Add(new((Math.Sqrt(squared) / end.Limit) - 1, FirstCurrentSlot + index));
            }
        }
    }

    // Nearly all points are far from every limit, which one quick look shows.
    private bool IsClear(Point point, Complex[] change, Complex[] predicted)
    {
        var (state, directions) = (network.Voltages[point], network.Slopes[point.Step].Directions);
        for (var node = 0; node < lowest.Length; node++)
        {
            var along =
                (directions[node].Real * change[node].Real) + (directions[node].Imaginary * change[node].Imaginary);
            if (!IsInside(node, state[node].Length() + along, NearPu))
            {
                return false;
            }
        }

        TensorPrimitives.Add<double>(Numbers(state), Numbers(change), Numbers(predicted));
        return CurrentsAreBelow(1 - NearShareOfCurrent, predicted);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsInside(int node, double voltage, double margin) =>
        voltage > lowest[node] + margin && voltage < highest[node] - margin;

    private bool CurrentsAreBelow(double share, ReadOnlySpan<Complex> state)
    {
        foreach (ref readonly var end in ends.AsSpan())
        {
            if (!(end.Current(state).SquaredMagnitude() < share * share * end.Limit * end.Limit))
            {
                return false;
            }
        }

        return true;
    }

    // Δv = sum over inputs of slope (input - AC input)
    private void PredictChange(Schedule schedule, Point point, StepSlopes slopes, Complex[] change)
    {
        var sum = Numbers(change);
        sum.Clear();
        foreach (var input in network.Inputs.All)
        {
            if (schedule[input, point] - network.Schedule[input, point] is var move and not 0)
            {
                TensorPrimitives.MultiplyAdd(Numbers(slopes.To(input).Voltages), move, sum, sum);
            }
        }
    }

    /// <summary>A limit that is near. Its excess is negative while it holds.</summary>
    private readonly record struct Approach(double Excess, int Slot);
}
