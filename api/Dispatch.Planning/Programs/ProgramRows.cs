using Dispatch.Grid;
using Dispatch.Solver;

namespace Dispatch.Planning.Programs;

/// <summary>
/// Adds variables, limits and costs to a program. Powers are in per unit there, which is MW, and costs in thousands of
/// kW², so that both are near 1.
/// </summary>
internal static class ProgramRows
{
    public const double PuPerKw = 1 / GridModel.BaseKva;

    private const double Kw2PerCostUnit = 1000;
    private const double SquareUnit = GridModel.BaseKva * GridModel.BaseKva / Kw2PerCostUnit;
    private const double LargestSlack = 10;

    /// <summary>Adds a variable that counts from an origin, which keeps a large constant out of the cost.</summary>
    public static Affine NewVariable(this ProgramBuilder program, double origin = 0) =>
        new(origin, new Term(program.AddVariable(), 1));

    /// <summary>Adds a variable for each step, common to all scenarios.</summary>
    public static Affine[] NewVariablePerStep(this ProgramBuilder program, double[] origins)
    {
        var variables = new Affine[origins.Length];
        for (var step = 0; step < origins.Length; step++)
        {
            program.Stage = new(step, Stage.All);
            variables[step] = program.NewVariable(origins[step]);
        }

        return variables;
    }

    /// <summary>Adds the amount by which a limit gives way, in kW.</summary>
    /// <param name="price">In kW² per kW.</param>
    /// <param name="presentKw">
    /// What it is in the AC state. A vast one gets a larger unit, or the solvers would take the program for infeasible.
    /// </param>
    public static Affine NewSlackKw(this ProgramBuilder program, double price, double presentKw = 0)
    {
        var (variable, kwPerUnit) = (program.AddVariable(), Math.Max(1, presentKw / LargestSlack));
        program.AddCost(variable, price * kwPerUnit / Kw2PerCostUnit);
        program.RequireNonnegative(0, new Term(variable, 1));
        return new(0, new Term(variable, kwPerUnit));
    }

    public static void RequireZero(this ProgramBuilder program, in Affine value) =>
        program.RequireZero(value.Constant, value.Terms);

    /// <summary>left = right. It copies no terms, which counts where a side has one for every input.</summary>
    public static void RequireEqual(this ProgramBuilder program, in Affine left, in Affine right)
    {
        var negated = -1 * right;
        program.RequireZero(left.Constant + negated.Constant, left.Terms, negated.Terms);
    }

    public static void RequireNonnegative(this ProgramBuilder program, in Affine value) =>
        program.RequireNonnegative(value.Constant, value.Terms);

    /// <summary>real² + imaginary² ≤ bound²</summary>
    public static void LimitMagnitude(this ProgramBuilder program, in Affine real, in Affine imaginary, in Affine bound)
    {
        program.BeginCone(bound.Constant, bound.Terms);
        program.AddToCone(real.Constant, real.Terms);
        program.AddToCone(imaginary.Constant, imaginary.Terms);
    }

    /// <summary>Adds weight (power in kW)² to the cost.</summary>
    public static void AddSquareCost(this ProgramBuilder program, double weight, in Affine power) =>
        program.AddSquare(SquareUnit * weight, power.Constant, power.Terms);

    /// <summary>
    /// Adds weight (power - origin)² in the same way. It builds no expression, which counts at every point.
    /// </summary>
    public static void AddSquareCost(this ProgramBuilder program, double weight, in Affine power, in Affine origin)
    {
        if (power.Terms is [var own] && origin.Terms is [var other])
        {
            program.AddSquare(
                SquareUnit * weight,
                power.Constant - origin.Constant,
                own,
                new(other.Variable, -other.Coefficient)
            );
        }
        else
        {
            program.AddSquareCost(weight, power - origin);
        }
    }

    /// <summary>Adds price (left right, in kW) to the cost, where the product is a power in per unit.</summary>
    public static void AddProductCost(this ProgramBuilder program, double price, in Affine left, in Affine right) =>
        program.AddProduct(
            GridModel.BaseKva / Kw2PerCostUnit * price,
            left.Constant,
            left.Terms,
            right.Constant,
            right.Terms
        );

    /// <summary>
    /// Adds above max(power, 0) + below max(-power, 0) to the cost, which is (above + below) max(power, 0) - below
    /// power.
    /// </summary>
    public static void AddKinkedCost(this ProgramBuilder program, double above, double below, in Affine power)
    {
        if (above + below > 0 && !power.IsConstant)
        {
            var positivePart = program.NewVariable();
            program.RequireNonnegative(positivePart);
            program.RequireNonnegative(positivePart - power);
            program.AddLinearCost(above + below, positivePart);
            program.AddLinearCost(-below, power);
        }
    }

    /// <summary>What it would cost to raise a row's left side, in kW² per kW.</summary>
    public static double PriceOf(this ConeSolution solution, int row) =>
        -solution.Z[row] * Kw2PerCostUnit / GridModel.BaseKva;

    /// <summary>Adds price (power in kW) to the cost, at a price in kW² per kW.</summary>
    public static void AddLinearCost(this ProgramBuilder program, double price, in Affine power)
    {
        foreach (var (variable, coefficient) in power.Terms)
        {
            program.AddCost(variable, GridModel.BaseKva / Kw2PerCostUnit * price * coefficient);
        }
    }
}
