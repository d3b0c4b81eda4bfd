using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Grid.Lanes;
using Dispatch.Planning.Devices;
using Dispatch.Threading;

namespace Dispatch.Planning.Model;

/// <summary>The tree of networks that one party holds. What is drawn at its outer ports is given to it.</summary>
internal sealed class Area
{
    // Less work than this is not worth a thread.
    private const int FlowsPerThread = 32;
    private const int SlopesPerThread = 8;

    // Both by network. The top one has no feeder.
    private readonly List<TreeMember> members = [];
    private readonly List<Port?> feeders = [];

    /// <param name="holds">Whether a downstream network on this server belongs to the area.</param>
    /// <param name="grids">By id: the networks' models, if they are at hand.</param>
    public Area(
        PlanningInputs inputs,
        Horizon horizon,
        Func<string, bool>? holds = null,
        Dictionary<string, GridModel>? grids = null
    )
    {
        Horizon = horizon;
        Add(inputs.Top, -1, null);
        void Add(string id, int parent, Port? feeder)
        {
            var index = Networks.Count;
            var network = new LocalNetwork(
                grids?[id] ?? new(inputs.Networks[id]),
                inputs.ScenarioSets.GetValueOrDefault(id),
                horizon
            );
            Networks.Add(network);
            feeders.Add(feeder);
            members.Add(new(network.Grid, parent, feeder?.Node ?? 0));
            foreach (var port in network.Ports)
            {
                if (port.Link.Network is { } below && (holds?.Invoke(below) ?? true))
                {
                    Add(below, index, port);
                }
                else
                {
                    OuterPorts.Add(port);
                }
            }
        }
    }

    public Horizon Horizon { get; }

    /// <summary>Each before those that it feeds.</summary>
    public List<LocalNetwork> Networks { get; } = [];

    public LocalNetwork Top => Networks[0];

    /// <summary>The ports that feed networks outside the area.</summary>
    public List<Port> OuterPorts { get; } = [];

    /// <summary>What the dead bands of regulators outside the area do to its connection's voltage.</summary>
    public VoltageSpread? UpstreamSpread { get; set; }

    /// <summary>Of its power flows, in per unit.</summary>
    public double FlowTolerance { get; set; } = 1e-10;

    /// <summary>How often a tap may reach or leave its end before the model keeps it on one side.</summary>
    public int ChangesToPin { get; init; } = TapRegimes.ChangesToPin;

    /// <summary>The largest distance between modelled and AC connection power.</summary>
    public double AcGapKva =>
        Networks.Max(network =>
            network.Connection.Zip(network.ModelledConnection, (ac, modelled) => (ac - modelled).Length()).Max()
        ) * GridModel.BaseKva;

    public bool NeedsAnotherSolve() => Networks.Any(network => network.NeedsAnotherSolve());

    /// <summary>By network.</summary>
    public Schedule[] CopySchedules() => [.. Networks.Select(network => network.Schedule.Copy())];

    /// <summary>Moves every network's schedule a share of the way to another.</summary>
    public void MoveTowards(Schedule[] schedules, double share)
    {
        foreach (var (network, schedule) in Networks.Zip(schedules))
        {
            network.Schedule.MoveTowards(schedule, share);
        }
    }

    /// <summary>
    /// Runs the AC power flow at every point. It overwrites the inputs by which the area's networks feed each other.
    /// </summary>
    public void Flow(CancellationToken cancellation)
    {
        OpenCorners();
        var shares = Math.Clamp(Horizon.Points / FlowsPerThread, 1, Workers.Threads);
        ParallelLoop.For(shares, share =>
        {
            var flow = new AreaFlow(this, members, feeders);
            Span<Point> points = stackalloc Point[ComplexLanes.Count];
            foreach (var batch in Batches(Horizon.Points, share, shares))
            {
                cancellation.ThrowIfCancellationRequested();
                for (var slot = batch.From; slot < batch.To; slot++)
                {
                    points[slot - batch.From] = Horizon.PointIn(slot);
                }

                flow.Solve(points[..(batch.To - batch.From)]);
            }
        });
        Networks.ForEach(network => network.ModelHasChanged |= network.Regimes.Follow(ChangesToPin));
    }

    /// <summary>The same, but false where a flow diverges.</summary>
    public bool TryFlow(CancellationToken cancellation)
    {
        try
        {
            Flow(cancellation);
            return true;
        }
        catch (DispatchException exception) when (exception.Code == ProblemCodes.PowerFlowDiverged)
        {
            return false;
        }
    }

    /// <summary>The AC power flow at one point alone.</summary>
    public void FlowAt(Point point)
    {
        OpenCorners();
        new AreaFlow(this, members, feeders).Solve([point]);
    }

    /// <summary>Takes every network's slopes at its present schedule. If that fails, the former ones stay.</summary>
    public void Linearize(CancellationToken cancellation)
    {
        var shares = Math.Clamp(Horizon.Steps / SlopesPerThread, 1, Workers.Threads);
        var slopes = Networks.ConvertAll(_ => new StepSlopes[Horizon.Steps]);
        ParallelLoop.For(shares * Networks.Count, task =>
        {
            var maker = new SlopeMaker(Networks[task / shares], FlowTolerance);
            foreach (var (from, to) in Batches(Horizon.Steps, task % shares, shares))
            {
                cancellation.ThrowIfCancellationRequested();
                maker.Take(from, to).CopyTo(slopes[task / shares], from);
            }
        });
        foreach (var (network, taken) in Networks.Zip(slopes))
        {
            network.Slopes = taken;
            network.Baseline ??= new(network);
        }
    }

    /// <summary>
    /// Makes the choices that wait for a converged schedule, since the problem is not convex in them. Pinned taps are
    /// released. The exact power factor limits come into force, with each point's direction of flow in the AC state.
    /// </summary>
    /// <returns>Whether the problem has changed.</returns>
    public bool Refine(PlanningRun run)
    {
        var released = Networks.Count(network => network.Regimes.Release());
        var waiting = Networks.FindAll(network =>
            network is { ReactiveRatio: not null, Imports: null } && !run.RelaxesPowerFactor
        );
        waiting.ForEach(network => network.Imports = network.Connection.Map(power => power.Real >= 0));
        return waiting.Count + released > 0;
    }

    // One thread's share, in runs that fill the lanes. The runs are the same for any number of threads.
    private static IEnumerable<(int From, int To)> Batches(int length, int share, int shares)
    {
        var (first, end) = ParallelLoop.Share((length + ComplexLanes.Count - 1) / ComplexLanes.Count, share, shares);
        return Enumerable
            .Range(first, end - first)
            .Select(batch => (batch * ComplexLanes.Count, Math.Min(length, (batch + 1) * ComplexLanes.Count)));
    }

    private void OpenCorners()
    {
        var places = Networks
            .SelectMany(network => network.Grid.Regulations)
            .Where(regulation => regulation.DeadBandPu > 0)
            .Select(regulation => regulation.PlaceInMesh + 1)
            .DefaultIfEmpty(UpstreamSpread is null ? 0 : 1);
        var corners = Corner.Of(places.Max());
        Networks.ForEach(network => network.DeadBand.Open(corners));
    }
}
