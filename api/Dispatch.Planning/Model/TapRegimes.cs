using Dispatch.Grid;

namespace Dispatch.Planning.Model;

/// <summary>
/// Whether the linear model has each regulation working at a point, or its taps at an end. Voltages answer quite
/// differently in the two, so the model follows the AC state. A point that keeps changing has its optimum on the border
/// between them, and is then pinned to one side.
/// </summary>
internal sealed class TapRegimes(LocalNetwork network)
{
    private const int ChangesToPin = 3;

    private readonly Regulation[] regulations = network.Grid.Regulations;

    // Each by regulation, and null without any.
    private ByPoint<TapRegime[]>? regimes =
        network.Grid.Regulations.Length == 0
            ? null
            : network.Horizon.ByPoint(_ => new TapRegime[network.Grid.Regulations.Length]);

    /// <summary>The edge of the dead band at which the taps reach this end last.</summary>
    public static Side DecidingEdge(Side end) => end == Side.High ? Side.Low : Side.High;

    /// <summary>By regulation: whether the model holds its taps. Null without regulators.</summary>
    public bool[]? HeldAt(Point point) =>
        regimes is null ? null : Array.ConvertAll(regimes[point], regime => regime.End != Side.Middle);

    public IEnumerable<(Regulation Regulation, Side End)> PinnedAt(Point point) =>
        regulations
            .Zip(regimes?[point] ?? [])
            .Where(one => one.Second.Changes >= ChangesToPin)
            .Select(one => (one.First, one.Second.End));

    /// <summary>Takes the regimes from the AC state. Returns whether any has changed.</summary>
    public bool Follow()
    {
        var (changed, counts) = (false, network.Slopes.Length > 0);
        if (regimes is null)
        {
            return false;
        }

        foreach (var point in network.Horizon.AllPoints())
        {
            for (var index = 0; index < regulations.Length; index++)
            {
                ref var regime = ref regimes[point][index];
                if (regime.Changes < ChangesToPin && EndAt(point, regulations[index]) is var end && end != regime.End)
                {
                    (regime, changed) = (new(end, regime.Changes + (counts ? 1 : 0)), true);
                }
            }
        }

        return changed;
    }

    /// <summary>The form in which a checkpoint stores them.</summary>
    public TapRegime[][]? Save() => regimes?.Map(TapRegime[] (atPoint) => [.. atPoint]).ToArray();

    public void Restore(TapRegime[][]? saved) =>
        regimes = saved is null
            ? regimes
            : new ByPoint<TapRegime[]>(network.Horizon, saved).Map(TapRegime[] (atPoint) => [.. atPoint]);

    // Taps run out upwards when voltages are low, and it is then the low edge that meets a limit. So that edge decides.
    private Side EndAt(Point point, Regulation regulation)
    {
        bool IsAt(Side end) => regulation.EndIn(network.DeadBand.StateAt(point, DecidingEdge(end))) == end;
        return IsAt(Side.High) ? Side.High
            : IsAt(Side.Low) ? Side.Low
            : Side.Middle;
    }
}

/// <summary>One regulation at one point. It is stored with a coordination in progress.</summary>
/// <param name="End">The end at which the model has its taps, if any.</param>
/// <param name="Changes">How often that has changed since the slopes were taken.</param>
public readonly record struct TapRegime(Side End, int Changes);
