using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Devices;

namespace Dispatch.Planning.Model;

/// <summary>One network over the horizon, in per unit: its devices, their schedule, and the AC state of that.</summary>
internal sealed class LocalNetwork
{
    public LocalNetwork(GridModel grid, ScenarioSet? set, Horizon horizon)
    {
        (Grid, Horizon, Profiles) = (grid, horizon, new(grid, set));
        Devices = [.. DeviceKinds.All.SelectMany(kind => kind.DevicesIn(this))];
        Schedule = new(Inputs, horizon);
        foreach (var point in horizon.AllPoints())
        {
            Schedule[Inputs.ConnectionVoltage, point] = Profiles.ConnectionVoltageOf(
                grid.Network,
                set?.Scenarios[point.Scenario],
                point.Step
            );
        }

        Voltages = horizon.ByPoint(_ => grid.NewState());
        (DeadBand, Regimes) = (new(this), new(this));
        (Connection, ModelledConnection) = (new(horizon), new(horizon));
        Limits = new(this);
        Watched = new(horizon);
        (Contract, LossPrices) = (new(grid.Network.Connection, set), new(horizon));
    }

    public string Id => Grid.Network.Id!;

    public GridModel Grid { get; }

    public Horizon Horizon { get; }

    public Profiles Profiles { get; }

    public NetworkInputs Inputs { get; } = new();

    /// <summary>Kind by kind, as <see cref="DeviceKinds"/> lists them.</summary>
    public Device[] Devices { get; }

    public IEnumerable<Port> Ports => Devices.OfType<Port>();

    public Schedule Schedule { get; set; }

    /// <summary>The state by the AC power flow, which starts with the complex voltage of each node.</summary>
    public ByPoint<Complex[]> Voltages { get; }

    public DeadBand DeadBand { get; }

    public TapRegimes Regimes { get; }

    /// <summary>Whether regulators have made the linear model another than the one that gave the schedule.</summary>
    public bool ModelHasChanged { get; set; }

    /// <summary>The import, by the AC power flow.</summary>
    public ByPoint<Complex> Connection { get; }

    /// <summary>The import that the linear model expected of the schedule.</summary>
    public ByPoint<Complex> ModelledConnection { get; set; }

    /// <summary>By how much, relatively, the linear model expected the schedule to exceed a grid limit.</summary>
    public double ModelledExcess { get; set; }

    /// <summary>The linear model's slopes, by step.</summary>
    public StepSlopes[] Slopes { get; set; } = [];

    /// <summary>Null until the slopes are taken.</summary>
    public Baseline? Baseline { get; set; }

    public LossPrices LossPrices { get; }

    public ConnectionLimits Contract { get; }

    public LimitScreen Limits { get; }

    public WatchedLimits Watched { get; set; }

    /// <summary>Whether each point must import, once the exact power factor limit is in force.</summary>
    public ByPoint<bool>? Imports { get; set; }

    /// <summary>The largest |Q0| / |P0| that is allowed, tan(acos(minPowerFactor)), if there is a limit.</summary>
    public double? ReactiveRatio =>
        Grid.Network.Connection.MinPowerFactor is { } factor ? Math.Sqrt(1 - (factor * factor)) / factor : null;

    /// <summary>The slopes with those taps held that are at an end in all these corners.</summary>
    public StepSlopes SlopesAt(Point point, params ReadOnlySpan<Corner> corners) =>
        Slopes[point.Step].With(Regimes.HeldAt(point, corners));

    /// <summary>
    /// Whether the model has changed, or the AC state exceeds a grid limit by clearly more than it expected.
    /// </summary>
    public bool NeedsAnotherSolve() =>
        ModelHasChanged
        || Limits.Screen(Schedule, Watched).Excess > ModelledExcess + 0.001
        || Contract.NeedAnotherSolve(Connection, Horizon);

    /// <summary>Takes a solve's schedule as its own. The AC state is stale until the next power flow.</summary>
    public void Adopt(Proposal proposal)
    {
        (Schedule, ModelledConnection) = (proposal.Schedule, proposal.Connection);
        (ModelledExcess, Watched, ModelHasChanged) = (proposal.Excess, proposal.Watched, false);
        LossPrices.Note(proposal.ImportPrices);
        Contract.ModelledKw = proposal.LimitedKw;
    }

    /// <summary>Adds a multiple of all that is injected at a point, by node.</summary>
    public void AddInjections(Span<Complex> injections, Point point, double factor)
    {
        Profiles.AddTo(injections, point, factor);
        foreach (var input in Inputs.Powers)
        {
            injections[input.Node].AddScaled(input.Injection, Schedule[input, point] * factor);
        }
    }
}
