namespace Dispatch.Solver.Structured;

/// <summary>A program's matrices in the forms in which threads can share out Px, Ax and A'z.</summary>
/// <param name="P">Both triangles.</param>
/// <param name="Rows">A by rows.</param>
/// <param name="Columns">A by columns.</param>
internal readonly record struct Products(SparseMatrix P, SparseMatrix Rows, SparseMatrix Columns)
{
    /// <param name="spent">Those of a program of the same pattern, which are overwritten.</param>
    public Products(ConeProgram program, Products? spent = null)
        : this(program.P.Mirror(spent?.P), program.A, program.A.Transpose(program.Variables, spent?.Columns)) { }
}
