using System.Collections;
using System.Runtime.CompilerServices;

namespace Dispatch.Planning.Model;

/// <summary>A value at each point of a horizon. It enumerates in the order of the ADMM protocol.</summary>
/// <param name="values">In that same order. They are not copied.</param>
internal sealed class ByPoint<T>(Horizon horizon, T[] values) : IEnumerable<T>
{
    public ByPoint(Horizon horizon)
        : this(horizon, new T[horizon.Points]) { }

    public ref T this[Point point]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref values[horizon.SlotOf(point)];
    }

    /// <summary>One scenario's values, by step.</summary>
    public T[] InScenario(int scenario) => values.AsSpan(horizon.SlotOf(new(scenario, 0)), horizon.Steps).ToArray();

    public ByPoint<TResult> Map<TResult>(Converter<T, TResult> convert) =>
        new(horizon, Array.ConvertAll(values, convert));

    public T[] ToArray() => [.. values];

    public ByPoint<T> Copy() => new(horizon, ToArray());

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)values).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
