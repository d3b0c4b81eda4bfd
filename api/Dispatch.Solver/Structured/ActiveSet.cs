using Dispatch.Solver.Kernels;

namespace Dispatch.Solver.Structured;

/// <summary>
/// The inequalities and cones that are held at their boundary. It keeps the point's s and z in their cones and
/// complementary, so that all the point's error shows in its residuals.
/// </summary>
internal sealed class ActiveSet(Cones cones, NewtonSystem system, Iterate point)
{
    // Rounding must not take up a row that only just touches its bound.
    private const double LeastBreach = 1e-10;

    private const int None = -1;

    // A cone is marked at its first row.
    private readonly bool[] isHeld = new bool[point.S.Length];

    /// <summary>Holds the rows in which the point's z outweighs its s.</summary>
    public void Guess(ConeProgram program)
    {
        Span<double> s = point.S,
            z = point.Z;
        for (var row = program.ZeroRows; row < cones.Starts[0]; row++)
        {
            SetRow(row, z[row] > s[row] || (z[row] == 0 && s[row] == 0 && IsFloorOfPrice(program, row)));
            (s[row], z[row]) = isHeld[row] ? (0.0, z[row]) : (s[row], 0.0);
        }

        for (var cone = 0; cone < program.ConeSizes.Length; cone++)
        {
            var (start, size) = cones.Extent(cone);
            SetCone(cone, point.Binds(start, size));
        }
    }

    /// <summary>Takes up what the point breaks, and lets go of what pulls the wrong way.</summary>
    /// <returns>The number of changes.</returns>
    public int Review(ConeProgram program)
    {
        Span<double> s = point.S,
            z = point.Z;
        program.A.Multiply((program.ZeroRows, program.Rows), point.XZ, s);
        for (var row = program.ZeroRows; row < s.Length; row++)
        {
            s[row] = program.B[row] - s[row];
        }

        var changes = ReviewRows(program);
        for (var cone = 0; cone < program.ConeSizes.Length; cone++)
        {
            var (start, size) = cones.Extent(cone);
            var margin = SecondOrderCone.Margin(s.Slice(start, size));
            if (isHeld[start] || margin < 0)
            {
                var holds = isHeld[start] ? z[start] >= 0 : margin < -LeastBreach;
                changes += holds == isHeld[start] ? 0 : 1;
                SetCone(cone, holds);
            }
        }

        return changes;
    }

    // The least of a variable that has a price and no curvature, which would otherwise fall without end.
    private static bool IsFloorOfPrice(ConeProgram program, int row) =>
        program.A.IndicesOf(row) is [var variable]
        && program.B[row] == 0
        && program.Q[variable] * program.A.Values[program.A.Starts[row]] < 0;

    // A variable without any cost of its own only adds up others, as a charge does.
    private static bool IsBoundOfState(ConeProgram program, int row) =>
        program.A.IndicesOf(row) is [var variable] && program.P.Length(variable) == 0 && program.Q[variable] == 0;

    private static bool IsNextStep(ConeProgram program, int row, int next) =>
        program.Stages is { } stages
        && stages[program.Variables + row] is var stage
        && stages[program.Variables + next] == stage with { Step = stage.Step + 1 };

    // A state that overshoots stays out for many steps, and holding it at its worst brings most of them back. Holding
    // them all would take many iterations to undo.
    private int ReviewRows(ConeProgram program)
    {
        Span<double> s = point.S,
            z = point.Z;
        var (changes, last, worst, worstSlack) = (0, None, None, 0.0);
        for (var row = program.ZeroRows; row < cones.Starts[0]; row++)
        {
            var slack = s[row];
            s[row] = isHeld[row] || slack < 0 ? 0 : slack;
            if (isHeld[row] ? z[row] >= 0 : slack >= -LeastBreach)
            {
                continue;
            }

            z[row] = 0;
            if (!isHeld[row] && IsBoundOfState(program, row))
            {
                var goesOn = last != None && IsNextStep(program, last, row);
                last = row;
                if (goesOn && slack >= worstSlack)
                {
                    continue;
                }

                if (goesOn)
                {
                    SetRow(worst, holds: false);
                    changes--;
                }

                (worst, worstSlack) = (row, slack);
            }

            SetRow(row, !isHeld[row]);
            changes++;
        }

        return changes;
    }

    private void SetRow(int row, bool holds)
    {
        isHeld[row] = holds;
        if (cones.Hold(row, holds))
        {
            system.NoteChange(row, row + 1);
        }
    }

    // A cone is held by its tangent at s. Its multiplier gives that the boundary's curvature, as in Newton's method.
    private void SetCone(int cone, bool holds)
    {
        var (start, size) = cones.Extent(cone);
        Span<double> s = point.S.AsSpan(start, size),
            z = point.Z.Slice(start, size);
        var length = s[0] - SecondOrderCone.Margin(s);
        isHeld[start] = holds &= length > 0;
        (s[0], z[0]) = holds ? (length, z[0]) : (Math.Max(s[0], length), 0);
        for (var i = 1; i < size; i++)
        {
            z[i] = holds ? -z[0] * s[i] / length : 0;
        }

        if (holds)
        {
            cones.HoldOnTangent(cone, s, z[0]);
        }

        if (holds || cones.Release(cone))
        {
            system.NoteChange(start, start + size);
        }
    }
}
