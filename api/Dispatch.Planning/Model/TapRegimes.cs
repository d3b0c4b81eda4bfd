using Dispatch.Grid;

namespace Dispatch.Planning.Model;

/// <summary>
/// Whether the linear model has each regulation working at a point and a corner, or its taps at an end. Voltages answer
/// quite differently in the two, so the model follows the AC state. One that keeps changing has its optimum on the
/// border between them, and is then pinned to one side.
/// </summary>
internal sealed class TapRegimes(LocalNetwork network)
{
    public const int ChangesToPin = 3;

    /// <summary>ADMM takes many more solves than there are passes, and swings about its optimum on the way.</summary>
    public const int ChangesToPinInAdmm = 12;

    private readonly Regulation[] regulations = network.Grid.Regulations;

    // Each by corner and then by regulation, and null without any.
    private ByPoint<TapRegime[]>? regimes =
        network.Grid.Regulations.Length == 0 ? null : network.Horizon.ByPoint(_ => Array.Empty<TapRegime>());

    private Corner[] Corners => network.DeadBand.Corners;

    /// <summary>By regulation: whether its taps are held in all these corners. Null without regulators.</summary>
    public bool[]? HeldAt(Point point, params ReadOnlySpan<Corner> corners)
    {
        if (regimes is null)
        {
            return null;
        }

        var held = new bool[regulations.Length];
        Array.Fill(held, true);
        foreach (var corner in corners)
        {
            for (var index = 0; index < held.Length; index++)
            {
                held[index] &= regimes[point][SlotOf(corner, index)].End != Side.Middle;
            }
        }

        return held;
    }

    public IEnumerable<(Corner Corner, Regulation Regulation, Side End)> PinnedAt(Point point) =>
        from corner in Corners
        from one in regulations.Index()
        let regime = regimes![point][SlotOf(corner, one.Index)]
        where regime.IsPinned
        select (corner, one.Item, regime.End);

    /// <summary>Takes the regimes from the AC state. Returns whether any has changed.</summary>
    public bool Follow(int changesToPin)
    {
        var (changed, counts) = (false, network.Slopes.Length > 0);
        if (regimes is null)
        {
            return false;
        }

        foreach (var point in network.Horizon.AllPoints())
        {
            Array.Resize(ref regimes[point], SlotOf(Corners[^1], regulations.Length));
            foreach (var corner in Corners)
            {
                for (var index = 0; index < regulations.Length; index++)
                {
                    ref var regime = ref regimes[point][SlotOf(corner, index)];
                    var end = regulations[index].EndIn(network.DeadBand.StateAt(point, corner));
                    if (!regime.IsPinned && end != regime.End)
                    {
                        var changes = regime.Changes + (counts ? 1 : 0);
                        regime = new(end, changes, IsPinned: changes >= changesToPin, regime.WasReleased);
                        changed = true;
                    }
                }
            }
        }

        return changed;
    }

    /// <summary>
    /// Lets go of each pin once. The first solves swing widely, and may have set it on the wrong side of a border that
    /// the optimum is far from. Returns whether there was any.
    /// </summary>
    public bool Release()
    {
        var released = false;
        foreach (var atPoint in regimes ?? Enumerable.Empty<TapRegime[]>())
        {
            foreach (ref var regime in atPoint.AsSpan())
            {
                if (regime is { IsPinned: true, WasReleased: false })
                {
                    (regime, released) = (new(regime.End, 0, IsPinned: false, WasReleased: true), true);
                }
            }
        }

        return released;
    }

    /// <summary>The form in which a checkpoint stores them.</summary>
    public TapRegime[][]? Save() => regimes?.Map(TapRegime[] (atPoint) => [.. atPoint]).ToArray();

    public void Restore(TapRegime[][]? saved) =>
        regimes = saved is null
            ? regimes
            : new ByPoint<TapRegime[]>(network.Horizon, saved).Map(TapRegime[] (atPoint) => [.. atPoint]);

    private int SlotOf(Corner corner, int regulation) => (corner.Index * regulations.Length) + regulation;
}

/// <summary>One regulation at one point and corner. It is stored with a coordination in progress.</summary>
/// <param name="End">The end at which the model has its taps, if any.</param>
/// <param name="Changes">How often that has changed since the slopes were taken, or since it was released.</param>
public readonly record struct TapRegime(Side End, int Changes, bool IsPinned, bool WasReleased);
