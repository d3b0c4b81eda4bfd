namespace Dispatch.Solver.Structured;

/// <summary>The LDL' factor of a small quasi-definite matrix whose size changes from one use to the next.</summary>
internal sealed class DenseFactor
{
    // The lower triangle, row after row. Once factored, it holds L, with D on its diagonal.
    private double[] entries = [];

    public int Size { get; private set; }

    /// <summary>Starts a matrix of zeros.</summary>
    public void Clear(int size)
    {
        var length = SymmetricEntries.PairsOf(Size = size);
        entries = entries.Length < length ? new double[length + (length / 2)] : entries;
        Array.Clear(entries, 0, length);
    }

    /// <summary>Up to the diagonal.</summary>
    public Span<double> Row(int row) => entries.AsSpan(SymmetricEntries.PairsOf(row), row + 1);

    /// <param name="signs">That each pivot must have.</param>
    public void Factor(ReadOnlySpan<double> signs, CancellationToken cancellation)
    {
        for (var i = 0; i < Size; i++)
        {
            cancellation.ThrowIfCancellationRequested();

            // The row holds L[i, j] d[j] at first. Its leading zeros stay.
            var row = Row(i);
            var first = Math.Max(0, row.IndexOfAnyExcept(0));
            for (var j = first + 1; j < i; j++)
            {
                row[j] -= Vectors.Dot(row[first..j], Row(j)[first..j]);
            }

            for (var j = first; j < i; j++)
            {
                var entry = row[j] / Row(j)[j];
                (row[i], row[j]) = (row[i] - (entry * row[j]), entry);
            }

            row[i] = Kernels.PanelKernel.Sound(row[i], signs[i]);
        }
    }

    /// <summary>Replaces x by the solution.</summary>
    public void Solve(Span<double> x)
    {
        for (var i = 0; i < Size; i++)
        {
            x[i] -= Vectors.Dot(Row(i)[..i], x[..i]);
        }

        for (var i = 0; i < Size; i++)
        {
            x[i] /= Row(i)[i];
        }

        for (var i = Size - 1; i > 0; i--)
        {
            Vectors.AddScaled(x[..i], -x[i], Row(i)[..i]);
        }
    }
}
