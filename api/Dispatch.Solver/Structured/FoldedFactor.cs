namespace Dispatch.Solver.Structured;

/// <summary>
/// Stands in for the factor's later phases while few states are held at a bound. With T from <see cref="LinkFolding"/>,
/// all that is left of the band is the small dense matrix G = T' S T, where S is what the first phase leaves of the
/// condensed matrix.
/// </summary>
internal sealed class FoldedFactor
{
    private const int None = LinkFolding.None;

    // Of the whole factor's operations, which its kernels do faster.
    private const double MostWorkShare = 0.5;

    private readonly CondensedMatrix matrix;
    private readonly SupernodalFactor factor;
    private readonly FactorPattern pattern;
    private readonly DenseFactor dense = new();
    private readonly LinkFolding folding;

    // The panels of the first phase that have open rows, each with the first of those.
    private readonly (int Panel, int Row)[] reaching;

    // By entry of μ: the sign of its pivot, and room for a solve.
    private readonly double[] signs,
        folded;

    private readonly List<(int Row, int Unknown, double Share)> liveRows = [];
    private double[] room = [];

    public FoldedFactor(LinkFolding folding, CondensedMatrix matrix, SupernodalFactor factor)
    {
        (this.folding, this.matrix, this.factor, pattern) = (folding, matrix, factor, matrix.Pattern);
        (signs, folded) = (new double[folding.Unknowns.Length], new double[folding.Unknowns.Length]);
        reaching =
        [
            .. Enumerable
                .Range(0, pattern.Phases[0][^1].To)
                .Select(panel => (Panel: panel, Row: FirstOpenRow(pattern.Panels[panel])))
                .Where(one => one.Row < pattern.Panels[one.Panel].Height),
        ];
    }

    /// <summary>
    /// Folds the links for the rows that are held now. False if too many would be left for that to pay.
    /// </summary>
    public bool TryFold(SparseMatrix byRows, SparseMatrix byColumns, Cones cones)
    {
        var count = folding.Fold(byRows, byColumns, cones);
        var pays = Math.Pow(count, 3) / 3 <= MostWorkShare * pattern.Flops;
        dense.Clear(pays ? count : 0);
        return pays;
    }

    /// <summary>Follows <see cref="TryFold"/> and the factor's first phase.</summary>
    public void Factor(CancellationToken cancellation)
    {
        var lower = pattern.Matrix;
        for (var column = pattern.FirstOpen; column < lower.Lines; column++)
        {
            if (folding.Unknowns[column - pattern.FirstOpen] is var unknown and not None)
            {
                signs[unknown] = matrix.Signs[column];
                for (var k = lower.Starts[column]; k < lower.Starts[column + 1]; k++)
                {
                    AddEntry(lower.Indices[k] - pattern.FirstOpen, column - pattern.FirstOpen, matrix.Values[k]);
                }
            }
        }

        foreach (var (panel, row) in reaching)
        {
            if (!folding.IsFree(pattern.Panels[panel].First))
            {
                Subtract(pattern.Panels[panel], row);
            }
        }

        dense.Factor(signs, cancellation);
    }

    /// <summary>Replaces x by the solution, both in elimination order.</summary>
    public void Solve(double[] x)
    {
        var (unknowns, shares) = (folding.Unknowns, folding.Shares);
        folding.Prepare(x);
        factor.Forward(x, phases: 1);
        var open = x.AsSpan(pattern.FirstOpen);
        Array.Clear(folded, 0, dense.Size);
        for (var place = 0; place < open.Length; place++)
        {
            if (unknowns[place] != None)
            {
                folded[unknowns[place]] += shares[place] * open[place];
            }
        }

        dense.Solve(folded);
        for (var place = 0; place < open.Length; place++)
        {
            open[place] = unknowns[place] == None ? 0 : shares[place] * folded[unknowns[place]];
        }

        factor.Backward(x, phases: 1);
        folding.Complete(x);
    }

    // Most panels are too narrow for vectors to pay.
    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var sum = 0.0;
        for (var k = 0; k < x.Length; k++)
        {
            sum += x[k] * y[k];
        }

        return sum;
    }

    private int FirstOpenRow(in Panel panel) =>
        pattern.Rows.AsSpan(panel.Rows, panel.Height).BinarySearch(pattern.FirstOpen) is var found && found < 0
            ? ~found
            : found;

    // An entry off the diagonal stands for its mirror image too.
    private void AddEntry(int row, int column, double value)
    {
        var (one, other) = (folding.Unknowns[row], folding.Unknowns[column]);
        if (one != None)
        {
            var times = one == other && row != column ? 2 : 1;
            dense.Row(Math.Max(one, other))[Math.Min(one, other)] +=
                times * folding.Shares[row] * folding.Shares[column] * value;
        }
    }

    // G -= T' L D L' T, over one panel's open rows.
    private void Subtract(in Panel panel, int firstRow)
    {
        var (unknowns, shares) = (folding.Unknowns, folding.Shares);
        liveRows.Clear();
        for (var row = firstRow; row < panel.Height; row++)
        {
            if (pattern.Rows[panel.Rows + row] - pattern.FirstOpen is var place && unknowns[place] != None)
            {
                liveRows.Add((row, unknowns[place], shares[place]));
            }
        }

        if (liveRows.Count == 0)
        {
            return;
        }

        // Those rows of T' L, and of T' L D, each in one piece.
        var (width, count) = (panel.Width, liveRows.Count);
        room = room.Length < 2 * count * width ? new double[4 * count * width] : room;
        Span<double> plain = room,
            weighted = plain[(count * width)..];
        ReadOnlySpan<double> entries = factor.EntriesOf(panel),
            pivots = factor.PivotsOf(panel);
        for (var i = 0; i < count; i++)
        {
            var (row, _, share) = liveRows[i];
            for (var k = 0; k < width; k++)
            {
                weighted[(i * width) + k] =
                    pivots[k] * (plain[(i * width) + k] = share * entries[(k * panel.Height) + row]);
            }
        }

        for (var i = 0; i < count; i++)
        {
            var target = dense.Row(liveRows[i].Unknown);
            for (var j = 0; j < count; j++)
            {
                if (liveRows[j].Unknown is var column && column < target.Length)
                {
                    target[column] -= Dot(plain.Slice(i * width, width), weighted.Slice(j * width, width));
                }
            }
        }
    }
}
