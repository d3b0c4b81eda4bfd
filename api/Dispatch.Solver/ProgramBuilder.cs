using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Solver;

/// <summary>A coefficient times a variable.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
public readonly record struct Term(int Variable, double Coefficient);

/// <summary>Collects variables, cost and constraints. Each row is "constant + terms".</summary>
public sealed class ProgramBuilder : IDisposable
{
    private readonly PooledList<Stage> stages = new();

    private readonly PooledList<double> linear = new(),
        quadratic = new();

    private readonly PooledList<int> quadraticRows = new(),
        quadraticColumns = new(),
        coneSizes = new();

    // By variable: its entry on the diagonal, which most costs add to, or -1.
    private readonly PooledList<int> diagonalEntries = new();

    private readonly RowList zero = new(),
        nonnegative = new(),
        conic = new();

    /// <summary>The stage of whatever is added next.</summary>
    public Stage Stage { get; set; } = Stage.Global;

    /// <summary>The index that the next equation will have among a solution's multipliers.</summary>
    public int NextEquation => zero.Ends.Count;

    /// <summary>The same for the next inequality, counted from the end of the equations.</summary>
    public int NextInequality => nonnegative.Ends.Count;

    /// <summary>Adds a free variable, and returns its index.</summary>
    public int AddVariable()
    {
        stages.Add(Stage);
        linear.Add(0);
        diagonalEntries.Add(-1);
        return linear.Count - 1;
    }

    public void AddCost(int variable, double perUnit) => linear[variable] += perUnit;

    /// <summary>Adds weight (constant + terms)² to the cost, less its constant part.</summary>
    public void AddSquare(double weight, double constant, params ReadOnlySpan<Term> terms)
    {
        foreach (var (row, left) in terms)
        {
            // w (c + a'x)² = x' (2w aa') x / 2 + 2wc a'x + wc², and P holds only its upper triangle.
            linear[row] += 2 * weight * constant * left;
            foreach (var (column, right) in terms)
            {
                if (column >= row)
                {
                    AddQuadratic(row, column, 2 * weight * left * right);
                }
            }
        }
    }

    /// <summary>
    /// Adds weight times the product of two expressions to the cost, less its constant part. The whole cost must be
    /// convex.
    /// </summary>
    public void AddProduct(
        double weight,
        double leftConstant,
        ReadOnlySpan<Term> left,
        double rightConstant,
        ReadOnlySpan<Term> right
    )
    {
        foreach (var (variable, coefficient) in right)
        {
            linear[variable] += weight * leftConstant * coefficient;
        }

        foreach (var (row, one) in left)
        {
            linear[row] += weight * rightConstant * one;
            foreach (var (column, other) in right)
            {
                AddQuadratic(
                    Math.Min(row, column),
                    Math.Max(row, column),
                    (row == column ? 2 : 1) * weight * one * other
                );
            }
        }
    }

    public void RequireZero(double constant, params ReadOnlySpan<Term> terms) => zero.Add(Stage, constant, terms);

    /// <summary>The same for a row whose terms are in two parts.</summary>
    public void RequireZero(double constant, ReadOnlySpan<Term> terms, ReadOnlySpan<Term> more) =>
        zero.Add(Stage, constant, terms, more);

    public void RequireNonnegative(double constant, params ReadOnlySpan<Term> terms) =>
        nonnegative.Add(Stage, constant, terms);

    /// <summary>
    /// Starts a second-order cone: this row bounds the norm of those that <see cref="AddToCone"/> adds.
    /// </summary>
    public void BeginCone(double constant, params ReadOnlySpan<Term> terms)
    {
        coneSizes.Add(0);
        AddToCone(constant, terms);
    }

    public void AddToCone(double constant, params ReadOnlySpan<Term> terms)
    {
        coneSizes[coneSizes.Count - 1]++;
        conic.Add(Stage, constant, terms);
    }

    /// <param name="like">An earlier program. What has not changed is shared with it, and takes no new memory.</param>
    public ConeProgram Build(ConeProgram? like = null)
    {
        var p = SparseMatrix.FromEntries(
            linear.Count,
            quadraticColumns.Items,
            quadraticRows.Items,
            quadratic.Items,
            like?.P
        );
        using var starts = new PooledList<int>();
        starts.Add(0);
        foreach (var rows in (ReadOnlySpan<RowList>)[zero, nonnegative, conic])
        {
            TensorPrimitives.Add(rows.Ends.Items, starts[starts.Count - 1], starts.Extend(rows.Ends.Count));
        }

        var a = new SparseMatrix(
            Arrays.Joined(like?.A.Starts, starts.Items),
            Arrays.Joined(like?.A.Indices, zero.Columns.Items, nonnegative.Columns.Items, conic.Columns.Items),
            Arrays.Joined(like?.A.Values, zero.Values.Items, nonnegative.Values.Items, conic.Values.Items)
        );
        return new(
            p,
            linear.Items.ToArray(),
            a,
            Arrays.Joined<double>(null, zero.Constants.Items, nonnegative.Constants.Items, conic.Constants.Items),
            zero.Ends.Count,
            nonnegative.Ends.Count,
            Arrays.Joined(like?.ConeSizes, coneSizes.Items)
        )
        {
            Stages = Arrays.Joined(
                like?.Stages,
                stages.Items,
                zero.Stages.Items,
                nonnegative.Stages.Items,
                conic.Stages.Items
            ),
        };
    }

    /// <summary>Leaves the builder empty, so that its memory is free while the program is solved.</summary>
    public void Dispose()
    {
        IDisposable[] lists =
        [
            stages,
            linear,
            quadratic,
            quadraticRows,
            quadraticColumns,
            diagonalEntries,
            coneSizes,
            zero,
            nonnegative,
            conic,
        ];
        Array.ForEach(lists, list => list.Dispose());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddQuadratic(int row, int column, double value)
    {
        if (row == column && diagonalEntries[row] >= 0)
        {
            quadratic[diagonalEntries[row]] += value;
            return;
        }

        diagonalEntries[row] = row == column ? quadratic.Count : diagonalEntries[row];
        quadraticRows.Add(row);
        quadraticColumns.Add(column);
        quadratic.Add(value);
    }

    /// <summary>The rows of one kind of cone, which the program needs together.</summary>
    private sealed class RowList : IDisposable
    {
        /// <summary>Where each row's entries end.</summary>
        public PooledList<int> Ends { get; } = new();

        public PooledList<int> Columns { get; } = new();

        public PooledList<double> Values { get; } = new();

        public PooledList<double> Constants { get; } = new();

        public PooledList<Stage> Stages { get; } = new();

        public void Add(Stage stage, double constant, ReadOnlySpan<Term> terms, ReadOnlySpan<Term> more = default)
        {
            var start = Columns.Count;
            Append(start, terms);
            Append(start, more);
            Ends.Add(Columns.Count);
            Constants.Add(constant);
            Stages.Add(stage);
        }

        public void Dispose()
        {
            IDisposable[] lists = [Ends, Columns, Values, Constants, Stages];
            Array.ForEach(lists, list => list.Dispose());
        }

        // s = b - Ax is "constant + terms", so A holds the negated coefficients. The solvers take one entry for each
        // variable of a row.
        private void Append(int start, ReadOnlySpan<Term> terms)
        {
            foreach (var (variable, coefficient) in terms)
            {
                if (Columns.Count > start && Columns.Items[start..].IndexOf(variable) is >= 0 and var earlier)
                {
                    Values[start + earlier] -= coefficient;
                }
                else
                {
                    Columns.Add(variable);
                    Values.Add(-coefficient);
                }
            }
        }
    }
}
