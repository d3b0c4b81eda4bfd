namespace Dispatch.Solver;

/// <summary>Where a variable or row belongs. <see cref="All"/> marks what all steps or all scenarios share.</summary>
public readonly record struct Stage(int Step, int Scenario)
{
    public const int All = -1;

    public static Stage Global => new(All, All);
}

/// <summary>
/// Minimise x'Px / 2 + q'x subject to Ax + s = b, with s in zero, non-negative and second-order cones, in that order.
/// </summary>
/// <param name="P">The upper triangle, by columns.</param>
/// <param name="A">By rows.</param>
public sealed record ConeProgram(
    SparseMatrix P,
    double[] Q,
    SparseMatrix A,
    double[] B,
    int ZeroRows,
    int NonnegativeRows,
    int[] ConeSizes
)
{
    /// <summary>The stage of each variable, then of each row. It only affects speed.</summary>
    public Stage[]? Stages { get; init; }

    /// <summary>
    /// Whether its answer only leads to the next program, so that <see cref="Accuracy.Draft"/> will do.
    /// </summary>
    public bool IsDraft { get; init; }

    /// <summary>
    /// Whether its cost is curved enough to keep the optimum off most inequalities. It only affects speed.
    /// </summary>
    public bool FewRowsBind { get; init; }

    public int Variables => Q.Length;

    public int Rows => B.Length;

    internal int Entries => P.Values.Length + A.Values.Length;

    /// <summary>Whether a pass over its matrices takes longer than waking another thread.</summary>
    internal bool IsLarge => Entries > 20_000;

    /// <summary>Whether only the numbers differ, so that one symbolic analysis serves both.</summary>
    public bool HasPatternOf(ConeProgram other) =>
        ZeroRows == other.ZeroRows
        && NonnegativeRows == other.NonnegativeRows
        && ConeSizes.AsSpan().SequenceEqual(other.ConeSizes)
        && P.HasPatternOf(other.P)
        && A.HasPatternOf(other.A);
}
