namespace Dispatch.Solver.Structured;

/// <summary>The symbolic analysis of a supernodal LDL' factor: everything that does not depend on values.</summary>
internal sealed class FactorPattern
{
    /// <param name="matrix">The lower triangle in elimination order, by columns, with its whole diagonal.</param>
    public FactorPattern(SparsePattern matrix, Supernodes supernodes)
    {
        Matrix = matrix;
        Phases = supernodes.Phases;
        Panels = new Panel[supernodes.All.Count];
        var rowCount = 0;
        for (var index = 0; index < Panels.Length; index++)
        {
            var (first, width, height, _) = supernodes.All[index];
            Panels[index] = new(first, width, height, rowCount, Size);
            (rowCount, Size) = (rowCount + height, Size + ((long)width * height));
            Flops += width * Math.Pow(height - (width / 2.0), 2);
        }

        FirstOpen = Phases[0] is [.., var last] ? Panels[last.To - 1].First + Panels[last.To - 1].Width : 0;
        var structure = new PanelStructure(matrix, Panels, rowCount);
        (Rows, Places, UpdateStarts) = (structure.Rows, structure.Places, structure.UpdateStarts);
        (Updates, TargetRows, PanelOf) = (structure.Updates, structure.TargetRows, structure.PanelOf);
    }

    public SparsePattern Matrix { get; }

    public Panel[] Panels { get; }

    /// <summary>For each phase, the range of panels of each task.</summary>
    public (int From, int To)[][] Phases { get; }

    /// <summary>The sorted row indices of each panel in turn.</summary>
    public int[] Rows { get; }

    /// <summary>For each entry of the matrix, its place within its panel.</summary>
    public int[] Places { get; }

    /// <summary>Where the updates that each panel receives start, and where the last one's end.</summary>
    public int[] UpdateStarts { get; }

    public PanelUpdate[] Updates { get; }

    /// <summary>For each row of each update, its row within the later panel.</summary>
    public int[] TargetRows { get; }

    /// <summary>The number of entries of all panels.</summary>
    public long Size { get; }

    /// <summary>About how many operations one factorisation takes.</summary>
    public double Flops { get; }

    /// <summary>The first column after the first phase.</summary>
    public int FirstOpen { get; }

    /// <summary>By column.</summary>
    public int[] PanelOf { get; }

    /// <summary>The first panel that this one updates, or -1.</summary>
    public int ParentOf(int panel) =>
        Panels[panel] is var own && own.Height > own.Width ? PanelOf[Rows[own.Rows + own.Width]] : -1;
}
