using System.Buffers;
using System.Runtime.CompilerServices;

namespace Dispatch.Solver;

/// <summary>
/// A list whose memory is borrowed. A program is built for every solve, and lists of its own would be most of the
/// garbage.
/// </summary>
internal sealed class PooledList<T> : IDisposable
    where T : unmanaged
{
    // The pool keeps every size that a list has grown through, so it grows by few large steps. Memory that is never
    // written costs nothing.
    private const int Growth = 4,
        FirstLength = 1024;

    private T[] items = [];

    public int Count { get; private set; }

    public Span<T> Items => items.AsSpan(0, Count);

    public ref T this[int index] => ref items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == items.Length)
        {
            Grow(Count + 1);
        }

        items[Count++] = item;
    }

    /// <summary>Adds items of any value, for the caller to write.</summary>
    public Span<T> Extend(int count)
    {
        if (Count + count > items.Length)
        {
            Grow(Count + count);
        }

        Count += count;
        return items.AsSpan(Count - count, count);
    }

    /// <summary>Gives the memory back, and leaves the list empty.</summary>
    public void Dispose()
    {
        ArrayPool<T>.Shared.Return(items);
        (items, Count) = ([], 0);
    }

    private void Grow(int least)
    {
        var larger = ArrayPool<T>.Shared.Rent(Math.Max(least, Math.Max(FirstLength, Growth * items.Length)));
        Items.CopyTo(larger);
        ArrayPool<T>.Shared.Return(items);
        items = larger;
    }
}
