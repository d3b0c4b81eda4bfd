using System.Runtime.InteropServices;

namespace Dispatch.Solver;

/// <summary>Steps in putting sparse matrices together.</summary>
internal static class Arrays
{
    /// <summary>The middle of a counting sort: replaces each count by the sum up to it, and returns the last.</summary>
    public static int Accumulate(Span<int> counts)
    {
        var sum = 0;
        foreach (ref var count in counts)
        {
            count = sum += count;
        }

        return sum;
    }

    /// <summary>The parts one after another: the known array if it holds just that, and else a new one.</summary>
    public static T[] Joined<T>(
        T[]? known,
        ReadOnlySpan<T> first,
        ReadOnlySpan<T> second = default,
        ReadOnlySpan<T> third = default,
        ReadOnlySpan<T> fourth = default
    )
        where T : unmanaged
    {
        var (two, three) = (first.Length + second.Length, first.Length + second.Length + third.Length);
        return
            known?.Length == three + fourth.Length
            && Holds(known, 0, first)
            && Holds(known, first.Length, second)
            && Holds(known, two, third)
            && Holds(known, three, fourth)
            ? known
            : [.. first, .. second, .. third, .. fourth];
    }

    /// <summary>Whether two are the same to the last bit.</summary>
    public static bool AreSame<T>(ReadOnlySpan<T> one, ReadOnlySpan<T> other)
        where T : unmanaged => MemoryMarshal.AsBytes(one).SequenceEqual(MemoryMarshal.AsBytes(other));

    private static bool Holds<T>(T[] array, int start, ReadOnlySpan<T> part)
        where T : unmanaged => AreSame(array.AsSpan(start, part.Length), part);
}
