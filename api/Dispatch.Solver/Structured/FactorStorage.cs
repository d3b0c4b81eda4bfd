using Dispatch.Solver.Kernels;

namespace Dispatch.Solver.Structured;

/// <summary>The numbers of an LDL' factor.</summary>
internal sealed class FactorStorage(FactorPattern pattern, double[] signs)
{
    public FactorPattern Pattern { get; } = pattern;

    /// <summary>The sign that each pivot must have.</summary>
    public double[] Signs { get; } = signs;

    /// <summary>L, panel after panel, as far as there is room.</summary>
    public double[] Entries { get; private set; } = [];

    /// <summary>The diagonal D.</summary>
    public double[] Pivots { get; } = new double[signs.Length];

    /// <summary>0, 1, 2 and so on, up to the tallest panel's height.</summary>
    public int[] Identity { get; } = [.. Enumerable.Range(0, pattern.Panels.Max(panel => panel.Height))];

    /// <summary>Makes room for the panels of the first phases. If that takes any, the entries are lost.</summary>
    public bool MakeRoom(int phases)
    {
        var panels = Pattern.Phases[..phases].Sum(tasks => tasks.Sum(task => task.To - task.From));
        var length =
            (panels < Pattern.Panels.Length ? Pattern.Panels[panels].Offset : Pattern.Size) + PanelKernel.Padding;
        var grows = Entries.Length < length;
        Entries = grows ? new double[length] : Entries;
        return grows;
    }
}
