using System.Numerics;
using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>Turns one network's solved voltages, in per unit and by node, into the API's units and ids.</summary>
internal sealed class FlowReport(GridModel grid, Complex[] voltages)
{
    /// <param name="degreesAt">A node's angle, in the frame of the top network.</param>
    public NetworkFlow Flow(Complex connectionPower, Func<int, double> degreesAt)
    {
        BranchFlow[] branches = [.. grid.Branches.Select(FlowOf)];
        return new()
        {
            Network = grid.Network.Id!,
            ConnectionKw = connectionPower.Real * GridModel.BaseKva,
            ConnectionKvar = connectionPower.Imaginary * GridModel.BaseKva,
            LossKw = branches.Sum(branch => branch.LossKw),
            Buses = [.. grid.Network.Buses.Select(bus => VoltageOf(bus, degreesAt))],
            Branches = branches,
            Taps = grid.TapsIn(voltages),
        };
    }

    /// <summary>The changes of magnitudes for one kW or kvar.</summary>
    public Slopes SlopesOf(Sensitivity sensitivity)
    {
        var (change, connection) = sensitivity;
        double VoltageSlope(int node) => voltages[node].MagnitudeChange(change[node]) / GridModel.BaseKva;
        double CurrentSlope(BranchEnd end) =>
            end.Current(voltages).MagnitudeChange(end.Current(change)) * end.BaseAmperes / GridModel.BaseKva;
        double TapSlope(RegulatedTap tap, Regulation regulation) =>
            tap.PositionPerBoost(regulation.BoostIn(voltages)) * regulation.BoostIn(change) / GridModel.BaseKva;
        return new()
        {
            ConnectionKw = connection.Real,
            ConnectionKvar = connection.Imaginary,
            VoltagePu = grid.LiveBuses.ToDictionary(bus => bus.Id, bus => VoltageSlope(grid.NodeOf(bus.Id))),
            CurrentA = grid.Branches.ToDictionary(branch => branch.Id, branch => CurrentSlope(ReportedEnd(branch))),
            TapPosition =
                grid.Taps.Length == 0
                    ? null
                    : grid.Taps.ToDictionary(one => one.Tap.Id, one => TapSlope(one.Tap, one.Regulation)),
        };
    }

    private BusVoltage VoltageOf(Bus bus, Func<int, double> degreesAt)
    {
        var node = grid.NodeOf(bus.Id);
        return new()
        {
            Id = bus.Id,
            VoltagePu = node < 0 ? null : voltages[node].Magnitude,
            AngleDegrees = node < 0 ? null : Math.IEEERemainder(degreesAt(node), 360),
        };
    }

    private BranchFlow FlowOf(Branch branch)
    {
        // The power entering an end is v conj(i), and what enters both is lost.
        Complex Kva(BranchEnd end) => voltages[end.Node] * Complex.Conjugate(end.Current(voltages)) * GridModel.BaseKva;
        double Loading(BranchEnd end) => 100 * end.Current(voltages).Magnitude / end.Limit;
        var reported = ReportedEnd(branch);
        return new()
        {
            Id = branch.Id,
            CurrentA = reported.Current(voltages).Magnitude * reported.BaseAmperes,
            LoadingPercent = double.IsFinite(branch.From.Limit)
                ? Math.Max(Loading(branch.From), Loading(branch.To))
                : null,
            FromKw = Kva(branch.From).Real,
            FromKvar = Kva(branch.From).Imaginary,
            LossKw = (Kva(branch.From) + Kva(branch.To)).Real,
        };
    }

    // A transformer's high side, or the end of a line that carries more.
    private BranchEnd ReportedEnd(Branch branch) =>
        branch.IsTransformer || branch.From.Current(voltages).Magnitude >= branch.To.Current(voltages).Magnitude
            ? branch.From
            : branch.To;
}
