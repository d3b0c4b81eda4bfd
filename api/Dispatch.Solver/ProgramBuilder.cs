using System.Runtime.InteropServices;

namespace Dispatch.Solver;

/// <summary>A coefficient times a variable.</summary>
public readonly record struct Term(int Variable, double Coefficient);

/// <summary>Collects variables, cost and constraints. Each row is "constant + terms".</summary>
public sealed class ProgramBuilder
{
    private readonly ListStore store;
    private readonly List<Stage> stages;
    private readonly List<double> linear,
        quadratic;
    private readonly List<int> quadraticRows,
        quadraticColumns,
        coneSizes;
    private readonly RowList zero,
        nonnegative,
        conic;

    /// <param name="like">One that has built a program of about the same size. It only affects speed.</param>
    public ProgramBuilder(ProgramBuilder? like = null)
    {
        store = new(like?.store);
        (stages, linear, quadratic) = (store.NewList<Stage>(), store.NewList<double>(), store.NewList<double>());
        (quadraticRows, quadraticColumns) = (store.NewList<int>(), store.NewList<int>());
        (coneSizes, zero, nonnegative, conic) = (store.NewList<int>(), new(store), new(store), new(store));
    }

    /// <summary>The stage of whatever is added next.</summary>
    public Stage Stage { get; set; } = Stage.Global;

    /// <summary>The index that the next equation will have among a solution's multipliers.</summary>
    public int NextEquation => zero.Lengths.Count;

    /// <summary>The same for the next inequality, counted from the end of the equations.</summary>
    public int NextInequality => nonnegative.Lengths.Count;

    /// <summary>Adds a free variable, and returns its index.</summary>
    public int AddVariable()
    {
        stages.Add(Stage);
        linear.Add(0);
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
                    quadraticRows.Add(row);
                    quadraticColumns.Add(column);
                    quadratic.Add(2 * weight * left * right);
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
                quadraticRows.Add(Math.Min(row, column));
                quadraticColumns.Add(Math.Max(row, column));
                quadratic.Add((row == column ? 2 : 1) * weight * one * other);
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
        coneSizes[^1]++;
        conic.Add(Stage, constant, terms);
    }

    /// <summary>Leaves the builder empty, so that its memory is free while the program is solved.</summary>
    public ConeProgram Build()
    {
        var p = SparseMatrix.FromEntries(
            linear.Count,
            CollectionsMarshal.AsSpan(quadraticColumns),
            CollectionsMarshal.AsSpan(quadraticRows),
            CollectionsMarshal.AsSpan(quadratic)
        );
        int[] starts = [0, .. zero.Lengths, .. nonnegative.Lengths, .. conic.Lengths];
        for (var row = 1; row < starts.Length; row++)
        {
            starts[row] += starts[row - 1];
        }

        var a = new SparseMatrix(
            starts,
            [.. zero.Columns, .. nonnegative.Columns, .. conic.Columns],
            [.. zero.Values, .. nonnegative.Values, .. conic.Values]
        );
        var program = new ConeProgram(
            p,
            [.. linear],
            a,
            [.. zero.Constants, .. nonnegative.Constants, .. conic.Constants],
            zero.Lengths.Count,
            nonnegative.Lengths.Count,
            [.. coneSizes]
        )
        {
            Stages = [.. stages, .. zero.Stages, .. nonnegative.Stages, .. conic.Stages],
        };
        store.Release();
        return program;
    }

    /// <summary>The rows of one kind of cone, which the program needs together.</summary>
    private sealed class RowList(ListStore store)
    {
        public List<int> Lengths { get; } = store.NewList<int>();

        public List<int> Columns { get; } = store.NewList<int>();

        public List<double> Values { get; } = store.NewList<double>();

        public List<double> Constants { get; } = store.NewList<double>();

        public List<Stage> Stages { get; } = store.NewList<Stage>();

        public void Add(Stage stage, double constant, ReadOnlySpan<Term> terms, ReadOnlySpan<Term> more = default)
        {
            var start = Columns.Count;
            Append(start, terms);
            Append(start, more);
            Lengths.Add(Columns.Count - start);
            Constants.Add(constant);
            Stages.Add(stage);
        }

        // s = b - Ax is "constant + terms", so A holds the negated coefficients. The solvers take one entry for each
        // variable of a row.
        private void Append(int start, ReadOnlySpan<Term> terms)
        {
            foreach (var (variable, coefficient) in terms)
            {
                if (CollectionsMarshal.AsSpan(Columns)[start..].IndexOf(variable) is >= 0 and var earlier)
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
