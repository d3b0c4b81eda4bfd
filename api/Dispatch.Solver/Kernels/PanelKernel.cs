using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Dispatch.Solver.Structured;

namespace Dispatch.Solver.Kernels;

/// <summary>The dense arithmetic on the column-major panels of an LDL' factor, for one vector width.</summary>
internal abstract class PanelKernel
{
    /// <summary>
    /// The widest panel. Its rows of one tile stay in the first-level cache, and its packed block in the second.
    /// </summary>
    public const int MaxWidth = 96;

    /// <summary>Tiles read this far past a panel's end, and discard it.</summary>
    public const int Padding = 16;

    private const double SmallestPivot = 1e-13,
        ReplacedPivot = 2e-7;

    public static PanelKernel Wide { get; } = new PanelKernel<Lanes512, Vector512<double>>();

    public static PanelKernel Medium { get; } = new PanelKernel<Lanes256, Vector256<double>>();

    public static PanelKernel Portable { get; } = new PanelKernel<PortableLanes, Vector128<double>>();

    public static PanelKernel Fastest { get; } =
        Vector512.IsHardwareAccelerated ? Wide
        : Vector256.IsHardwareAccelerated && Fma.IsSupported ? Medium
        : Portable;

    /// <summary>The matrix is quasi-definite, so each pivot's sign is known; only rounding can spoil it.</summary>
    public static double Sound(double pivot, double sign) =>
        pivot * sign > SmallestPivot ? pivot : sign * ReplacedPivot;

    /// <summary>Fills a panel from the matrix's values.</summary>
    public abstract void Load(FactorStorage factor, int panel, double[] values);

    /// <summary>Subtracts what all earlier panels contribute to a range of this panel's rows.</summary>
    public abstract void Update(FactorStorage factor, int panel, int fromRow, int toRow);

    /// <summary>Turns a panel that has had all its updates into its columns of L and D.</summary>
    public abstract void Factor(FactorStorage factor, int panel);

    /// <summary>
    /// Solves with L for a range of panels. What falls on later columns is subtracted from <paramref name="spill"/>.
    /// </summary>
    public abstract void Forward(
        FactorStorage factor,
        int fromPanel,
        int toPanel,
        double[] x,
        double[] spill,
        double[] scratch
    );

    /// <summary>Solves with D L' for a range of panels, from the last to the first.</summary>
    public abstract void Backward(FactorStorage factor, int fromPanel, int toPanel, double[] x, double[] scratch);
}
