using System.Collections;
using System.Runtime.CompilerServices;

namespace Dispatch.Planning.Model;

/// <summary>
/// A run of a horizon's points, scenario by scenario. Every loop of the engine walks through one, so it is its own
/// enumerator, which allocates nothing.
/// </summary>
internal struct PointRange(int steps, int from, int to) : IEnumerable<Point>, IEnumerator<Point>
{
    private int left = to - from;

    public Point Current { get; private set; } = new(from / steps, (from % steps) - 1);

    /// <summary>Whether only the first scenario has its first step.</summary>
    public bool SkipsFirstSteps { get; init; }

    readonly object IEnumerator.Current => Current;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        do
        {
            Current = Current.Step + 1 < steps ? new(Current.Scenario, Current.Step + 1) : new(Current.Scenario + 1, 0);
            left--;
        } while (SkipsFirstSteps && Current is { Step: 0, Scenario: > 0 } && left >= 0);
        return left >= 0;
    }

    public readonly PointRange GetEnumerator() => this;

    readonly IEnumerator<Point> IEnumerable<Point>.GetEnumerator() => this;

    readonly IEnumerator IEnumerable.GetEnumerator() => this;

    readonly void IEnumerator.Reset() => throw new NotSupportedException();

    public readonly void Dispose() { }
}
