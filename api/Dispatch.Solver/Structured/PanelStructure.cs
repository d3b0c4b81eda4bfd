namespace Dispatch.Solver.Structured;

/// <summary>
/// Finds the rows of each panel and the updates that it receives, by a left-looking factorisation without numbers.
/// <see cref="FactorPattern"/> keeps and describes the results.
/// </summary>
internal sealed class PanelStructure
{
    private const int None = -1;
    private readonly SparsePattern matrix;
    private readonly Panel[] panels;

    // Each panel waits in a linked list for the next panel that it updates, which is that of its first unused row.
    private readonly int[] firstWaiting,
        nextWaiting,
        usedRows;

    // By row: the last panel that listed it, and its place within that one.
    private readonly int[] listedBy,
        placeOf;

    private PanelUpdate[] updates;
    private int[] targetRows;

    private int updateCount,
        targetCount;

    public PanelStructure(SparsePattern matrix, Panel[] panels, int rowCount)
    {
        (this.matrix, this.panels) = (matrix, panels);
        (updates, targetRows) = (new PanelUpdate[2 * panels.Length], new int[rowCount]);
        (Rows, Places, UpdateStarts) = (new int[rowCount], new int[matrix.Count], new int[panels.Length + 1]);
        (firstWaiting, nextWaiting, usedRows) = (
            new int[panels.Length],
            new int[panels.Length],
            new int[panels.Length]
        );
        (PanelOf, listedBy, placeOf) = (new int[matrix.Lines], new int[matrix.Lines], new int[matrix.Lines]);
        Array.Fill(firstWaiting, None);
        Array.Fill(listedBy, None);
        for (var index = 0; index < panels.Length; index++)
        {
            PanelOf.AsSpan(panels[index].First, panels[index].Width).Fill(index);
        }

        for (var index = 0; index < panels.Length; index++)
        {
            ListRows(index);
            PlaceEntries(panels[index]);
            ListUpdates(index);
            PassOn(index, panels[index].Width);
        }
    }

    public int[] Rows { get; }

    public int[] Places { get; }

    public int[] UpdateStarts { get; }

    public int[] PanelOf { get; }

    /// <summary>Like <see cref="TargetRows"/>, it may be longer than its entries need.</summary>
    public PanelUpdate[] Updates => updates;

    public int[] TargetRows => targetRows;

    private static void MakeRoom<T>(ref T[] array, int length)
    {
        if (length > array.Length)
        {
            Array.Resize(ref array, length + (length / 2));
        }
    }

    // A panel has the rows of the matrix's own columns, and the fill from every panel that updates it.
    private void ListRows(int index)
    {
        var panel = panels[index];
        var next = panel.Rows;
        void Include(ReadOnlySpan<int> rows)
        {
            foreach (var row in rows)
            {
                if (listedBy[row] != index)
                {
                    (listedBy[row], Rows[next++]) = (index, row);
                }
            }
        }

        Include(matrix.Indices.AsSpan(matrix.Starts[panel.First]..matrix.Starts[panel.First + panel.Width]));
        for (var source = firstWaiting[index]; source != None; source = nextWaiting[source])
        {
            Include(UnusedRows(source));
        }

        Array.Sort(Rows, panel.Rows, panel.Height);
        for (var place = 0; place < panel.Height; place++)
        {
            placeOf[Rows[panel.Rows + place]] = place;
        }
    }

    private void PlaceEntries(Panel panel)
    {
        for (var column = panel.First; column < panel.First + panel.Width; column++)
        {
            for (var k = matrix.Starts[column]; k < matrix.Starts[column + 1]; k++)
            {
                Places[k] = ((column - panel.First) * panel.Height) + placeOf[matrix.Indices[k]];
            }
        }
    }

    private void ListUpdates(int index)
    {
        var end = panels[index].First + panels[index].Width;
        for (int source = firstWaiting[index], following; source != None; source = following)
        {
            // Passing it on overwrites its link.
            following = nextWaiting[source];
            var rows = UnusedRows(source);
            MakeRoom(ref updates, updateCount + 1);
            MakeRoom(ref targetRows, targetCount + rows.Length);
            var (start, columns) = (targetCount, 0);
            foreach (var row in rows)
            {
                targetRows[targetCount++] = placeOf[row];
                columns += row < end ? 1 : 0;
            }

            updates[updateCount++] = new(source, usedRows[source], columns, start);
            PassOn(source, columns);
        }

        UpdateStarts[index + 1] = updateCount;
    }

    private ReadOnlySpan<int> UnusedRows(int panel) =>
        Rows.AsSpan(panels[panel].Rows + usedRows[panel], panels[panel].Height - usedRows[panel]);

    // Counts some more of a panel's rows as used, and puts it in the list of the next panel that it updates.
    private void PassOn(int panel, int rows)
    {
        usedRows[panel] += rows;
        if (UnusedRows(panel) is [var row, ..])
        {
            (nextWaiting[panel], firstWaiting[PanelOf[row]]) = (firstWaiting[PanelOf[row]], panel);
        }
    }
}
