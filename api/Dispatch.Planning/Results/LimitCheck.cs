using System.Numerics;
using System.Runtime.CompilerServices;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Results;

/// <summary>Holds a network's AC state against every limit, watched or not, and notes the extremes.</summary>
internal sealed class LimitCheck
{
    // A limit that binds is met only as exactly as the linear model agrees with the AC power flow.
    private const double RelativeTolerance = 0.002;
    private const double ToleranceKvar = 0.2;
    private const double LeastToleranceKw = 0.2;

    private readonly LocalNetwork network;
    private readonly Horizon horizon;

    /// <param name="checksFinalState">Whether devices must end the horizon in the state that was asked of them.</param>
    public LimitCheck(LocalNetwork network, bool checksFinalState)
    {
        (this.network, horizon, Violations) = (network, network.Horizon, new(network.Id));
        LowestByStep = [.. Enumerable.Repeat(double.MaxValue, horizon.Steps)];
        HighestByStep = new double[horizon.Steps];
        Buses = CheckVoltages();
        Branch[] rated = [.. network.Grid.Branches.Where(branch => double.IsFinite(branch.From.Limit))];
        LoadingByStep = rated.Length == 0 ? null : new double[horizon.Steps];
        Branches = CheckLoadings(rated);
        CheckConnection();
        CheckPowerFactor();
        foreach (var breach in network.Devices.SelectMany(device => device.Check(checksFinalState)))
        {
            Violations.Add(breach);
        }
    }

    public double[] LowestByStep { get; }

    public double[] HighestByStep { get; }

    public double[]? LoadingByStep { get; }

    public BusRange[] Buses { get; }

    public BranchPeak[] Branches { get; }

    public ViolationList Violations { get; }

    /// <summary>The violations of all networks in an area.</summary>
    public static IEnumerable<Violation> ViolationsIn(Area area, bool checksFinalState) =>
        area.Networks.SelectMany(network => new LimitCheck(network, checksFinalState).Violations.Kept);

    private static BusRange RangeOf(Bus bus, bool hasLimits, double lowest, double highest) =>
        new()
        {
            Id = bus.Id,
            MinVoltagePu = lowest,
            MaxVoltagePu = highest,
            LowerLimitPu = hasLimits ? bus.LowerLimitPu : null,
            UpperLimitPu = hasLimits ? bus.UpperLimitPu : null,
        };

    // The connection's voltage is the upstream grid's doing. It has no limit here, and counts towards a step's extremes
    // only in a network that has no other.
    private BusRange[] CheckVoltages()
    {
        var buses = network.Grid.LiveBuses;
        var nodes = Array.ConvertAll(buses, bus => network.Grid.NodeOf(bus.Id));
        var (lowest, highest) = (Array.ConvertAll(buses, _ => double.MaxValue), new double[buses.Length]);
        var onlyConnection = nodes.Max() == 0;
        var bands = Array.ConvertAll(buses, bus => (Low: bus.LowerLimitPu, High: bus.UpperLimitPu));
        foreach (var point in horizon.AllPoints())
        {
            var only = OnlyStateAt(point);
            for (var index = 0; index < buses.Length; index++)
            {
                double low,
                    high;
                if (only is null)
                {
                    ((low, _), (high, _)) = network.DeadBand.RangeAt(point, nodes[index]);
                }
                else
                {
                    low = high = only[nodes[index]].Length();
                }

                lowest[index] = double.MinNative(lowest[index], low);
                highest[index] = double.MaxNative(highest[index], high);
                if (nodes[index] > 0 || onlyConnection)
                {
                    LowestByStep[point.Step] = double.MinNative(LowestByStep[point.Step], low);
                    HighestByStep[point.Step] = double.MaxNative(HighestByStep[point.Step], high);
                }

                if (nodes[index] > 0 && (low < bands[index].Low || high > bands[index].High))
                {
                    CheckBand(buses[index], point, low, high);
                }
            }
        }

        return [.. buses.Select((bus, index) => RangeOf(bus, nodes[index] > 0, lowest[index], highest[index]))];
    }

    private void CheckBand(Bus bus, Point point, double low, double high)
    {
        if (low < bus.LowerLimitPu * (1 - RelativeTolerance))
        {
            Violations.Add(new(bus.Id, ViolationKinds.VoltagePu, point, low, bus.LowerLimitPu));
        }

        if (high > bus.UpperLimitPu * (1 + RelativeTolerance))
        {
            Violations.Add(new(bus.Id, ViolationKinds.VoltagePu, point, high, bus.UpperLimitPu));
        }
    }

    // loading = 100 |i| / limit, at the end where that is larger
    private BranchPeak[] CheckLoadings(Branch[] branches)
    {
        var peaks = new double[branches.Length];
        foreach (var point in horizon.AllPoints())
        {
            var only = OnlyStateAt(point);
            for (var index = 0; index < branches.Length; index++)
            {
                var branch = branches[index];
                var percent =
                    100 * double.MaxNative(LoadingAt(point, only, branch.From), LoadingAt(point, only, branch.To));
                peaks[index] = double.MaxNative(peaks[index], percent);
                LoadingByStep![point.Step] = double.MaxNative(LoadingByStep[point.Step], percent);
                if (percent > 100 * (1 + RelativeTolerance))
                {
                    Violations.Add(new(branch.Id, ViolationKinds.LoadingPercent, point, percent, 100));
                }
            }
        }

        return [.. branches.Zip(peaks, (branch, peak) => new BranchPeak { Id = branch.Id, MaxLoadingPercent = peak })];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LoadingAt(Point point, Complex[]? only, in BranchEnd end) =>
        (only is null ? network.DeadBand.LargestCurrentAt(point, end).Value : end.Current(only).Length()) / end.Limit;

    // Without dead bands there is no search for the worst corner, which would take most of the time.
    private Complex[]? OnlyStateAt(Point point) => network.DeadBand.IsClosed ? network.Voltages[point] : null;

    private void CheckConnection()
    {
        if (network.Contract.IsEmpty)
        {
            return;
        }

        foreach (var point in horizon.AllPoints())
        {
            var kw = network.Connection[point].Real * GridModel.BaseKva;
            foreach (var limit in network.Contract.At(point.Step))
            {
                if (limit.ExcessKw(kw) > Math.Max(RelativeTolerance * limit.MostKw, LeastToleranceKw))
                {
                    // Adding zero turns the -0 of a ban on export into 0.
                    var bound = (limit.Direction * limit.MostKw) + 0;
                    Violations.Add(
                        new(network.Grid.Network.Connection.Bus, ViolationKinds.ConnectionKw, point, kw, bound)
                    );
                }
            }
        }
    }

    // Judged in kvar, since near zero power the factor itself says nothing.
    private void CheckPowerFactor()
    {
        var connection = network.Grid.Network.Connection;
        if (network.ReactiveRatio is not { } ratio)
        {
            return;
        }

        foreach (var point in horizon.AllPoints())
        {
            var power = network.Connection[point] * GridModel.BaseKva;
            if (Math.Abs(power.Imaginary) - (ratio * Math.Abs(power.Real)) > ToleranceKvar)
            {
                var (factor, least) = (Math.Abs(power.Real) / power.Length(), connection.MinPowerFactor!.Value);
                Violations.Add(new(connection.Bus, ViolationKinds.PowerFactor, point, factor, least));
            }
        }
    }
}
