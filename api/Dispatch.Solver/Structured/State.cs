namespace Dispatch.Solver.Structured;

/// <summary>
/// A variable without curvature that one link defines and the next takes up, and that has nothing else but bounds, such
/// as a charge. A link is an equation that the factor's first phase leaves open.
/// </summary>
/// <param name="Entry">
/// Where its column of A starts. That has the link, the next if there is one, and the bounds.
/// </param>
/// <param name="Next">Negative at the end of a chain.</param>
internal readonly record struct State(int Variable, int Entry, int Link, int Next)
{
    /// <summary>Each after the one that its link takes up.</summary>
    /// <param name="p">Both triangles.</param>
    /// <param name="a">By rows.</param>
    /// <param name="columns">A by columns.</param>
    public static State[] FindAll(
        int equations,
        Cones cones,
        SparseMatrix p,
        SparseMatrix a,
        SparseMatrix columns,
        CondensedMatrix matrix
    )
    {
        var (pattern, positions) = (matrix.Pattern, matrix.Positions);
        bool IsLink(int row) => row < equations && positions[columns.Lines + row] >= pattern.FirstOpen;
        bool AreBounds(ReadOnlySpan<int> rows)
        {
            foreach (var row in rows)
            {
                if (row < equations || row >= cones.Starts[0] || a.Length(row) > 1)
                {
                    return false;
                }
            }

            return true;
        }

        // No link may define two states, or take up two.
        var (defined, isTaken) = (new State?[equations], new bool[equations]);
        for (var variable = 0; variable < columns.Lines; variable++)
        {
            var rows = columns.IndicesOf(variable);
            if (p.Length(variable) > 0 || rows.IsEmpty || !IsLink(rows[0]) || defined[rows[0]] is not null)
            {
                continue;
            }

            var next = rows.Length > 1 && IsLink(rows[1]) && !isTaken[rows[1]] ? rows[1] : -1;
            var standsAlone =
                positions[variable] < pattern.FirstOpen
                && pattern.Panels[pattern.PanelOf[positions[variable]]].Width == 1;
            if (standsAlone && AreBounds(rows[(next < 0 ? 1 : 2)..]))
            {
                defined[rows[0]] = new(variable, columns.Starts[variable], rows[0], next);
                if (next >= 0)
                {
                    isTaken[next] = true;
                }
            }
        }

        return [.. defined.Where(state => state.HasValue).Select(state => state!.Value)];
    }
}
