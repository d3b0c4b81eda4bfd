using System.Runtime.CompilerServices;

namespace Dispatch.Solver;

/// <summary>A compressed sparse matrix. A line is a row or a column, as its holder says.</summary>
/// <param name="Starts">Where each line's entries start, and where the last one's end.</param>
public sealed record SparseMatrix(int[] Starts, int[] Indices, double[] Values)
{
    public int Lines => Starts.Length - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Length(int line) => Starts[line + 1] - Starts[line];

    public ReadOnlySpan<int> IndicesOf(int line) => Indices.AsSpan(Starts[line], Length(line));

    public double Dot(int line, ReadOnlySpan<double> vector)
    {
        var indices = IndicesOf(line);
        var values = Values.AsSpan(Starts[line], indices.Length);
        var sum = 0.0;
        for (var k = 0; k < indices.Length; k++)
        {
            sum += values[k] * vector[indices[k]];
        }

        return sum;
    }

    /// <summary>The same matrix by the other kind of line, with sorted indices.</summary>
    /// <param name="spent">An earlier result for the same pattern, which is overwritten.</param>
    public SparseMatrix Transpose(int lines, SparseMatrix? spent = null) => Regroup(lines, keepsOwn: false, spent);

    /// <summary>The whole of a symmetric matrix that is held as one triangle.</summary>
    /// <param name="spent">An earlier result for the same pattern, which is overwritten.</param>
    public SparseMatrix Mirror(SparseMatrix? spent = null) => Regroup(Lines, keepsOwn: true, spent);

    public bool HasPatternOf(SparseMatrix other) =>
        Starts.AsSpan().SequenceEqual(other.Starts) && Indices.AsSpan().SequenceEqual(other.Indices);

    /// <summary>Sorts entries into a square matrix and adds up those in one place.</summary>
    /// <param name="like">One whose arrays it may share.</param>
    public static SparseMatrix FromEntries(
        int size,
        ReadOnlySpan<int> lines,
        ReadOnlySpan<int> indices,
        ReadOnlySpan<double> values,
        SparseMatrix? like = null
    )
    {
        var starts = new int[size + 1];
        foreach (var line in lines)
        {
            starts[line]++;
        }

        using PooledList<int> sorted = new();
        using PooledList<double> summed = new();
        var byLine = sorted.Extend(Arrays.Accumulate(starts));
        var sums = summed.Extend(byLine.Length);
        for (var k = lines.Length - 1; k >= 0; k--)
        {
            var place = --starts[lines[k]];
            (byLine[place], sums[place]) = (indices[k], values[k]);
        }

        var count = 0;
        for (var line = 0; line < size; line++)
        {
            (var from, starts[line]) = (starts[line], count);
            for (var k = from; k < starts[line + 1]; k++)
            {
                count += Insert(byLine[starts[line]..], sums[starts[line]..], count - starts[line], byLine[k], sums[k]);
            }
        }

        starts[size] = count;
        return new(starts, Arrays.Joined(like?.Indices, byLine[..count]), Arrays.Joined(like?.Values, sums[..count]));
    }

    // Into a sorted line, from its end, since entries come nearly in order. Returns by how much the line grows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Insert(Span<int> indices, Span<double> values, int length, int index, double value)
    {
        var place = length;
        while (place > 0 && indices[place - 1] > index)
        {
            place--;
        }

        if (place > 0 && indices[place - 1] == index)
        {
            values[place - 1] += value;
            return 0;
        }

        for (var k = length; k > place; k--)
        {
            (indices[k], values[k]) = (indices[k - 1], values[k - 1]);
        }

        (indices[place], values[place]) = (index, value);
        return 1;
    }

    // A counting sort by index, from the last entry to the first. Each line's start is counted down from its end.
    private SparseMatrix Regroup(int lines, bool keepsOwn, SparseMatrix? spent)
    {
        var (own, starts) = (Indices, new int[lines + 1]);
        for (int line = 0, k = 0; line < Lines; line++)
        {
            for (var end = Starts[line + 1]; k < end; k++)
            {
                starts[own[k]]++;
                if (keepsOwn && own[k] != line)
                {
                    starts[line]++;
                }
            }
        }

        var count = Arrays.Accumulate(starts);
        var indices = spent?.Indices ?? GC.AllocateUninitializedArray<int>(count);
        var values = spent?.Values ?? GC.AllocateUninitializedArray<double>(count);
        for (int line = Lines - 1, k = own.Length - 1; line >= 0; line--)
        {
            for (var first = Starts[line]; k >= first; k--)
            {
                var place = --starts[own[k]];
                (indices[place], values[place]) = (line, Values[k]);
                if (keepsOwn && own[k] != line)
                {
                    place = --starts[line];
                    (indices[place], values[place]) = (own[k], Values[k]);
                }
            }
        }

        return new(starts, indices, values);
    }
}
