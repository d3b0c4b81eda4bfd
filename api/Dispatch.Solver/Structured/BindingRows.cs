namespace Dispatch.Solver.Structured;

/// <summary>
/// The rows that bind at an optimum, in a form that finds them again in a program with a few more or fewer. A row is
/// known by its stage, its coefficients and its place among its likes. A mix-up only makes the start a worse one.
/// </summary>
internal sealed class BindingRows
{
    private readonly Dictionary<(ulong Shape, int Place), (double[] S, double[] Z)> rows = [];
    private readonly HashSet<Stage> stages = [];

    /// <param name="point">The optimum, in that scaling.</param>
    public BindingRows(Equilibration scaling, Cones cones, Iterate point)
    {
        var program = scaling.Given;

        foreach (var (start, size) in Extents(program, cones))
        {
            if (point.Binds(start, size))
            {
                stages.Add(StageOf(program, start));
            }
        }

        foreach (var (key, start, size) in KeysOf(program, cones).Where(row => point.Binds(row.Start, row.Size)))
        {
            rows[key] = (
                Array.ConvertAll(point.S[start..(start + size)], s => s / scaling.E[start] / point.Tau),
                Array.ConvertAll(point.Z.Slice(start, size).ToArray(), z =>
                    z * scaling.E[start] / scaling.Cost / point.Tau
                )
            );
        }
    }

    /// <summary>Gives a point of another program the s and z of the rows that it shares.</summary>
    public void CopyTo(Equilibration scaling, Cones cones, Iterate point)
    {
        foreach (var (key, start, size) in KeysOf(scaling.Given, cones))
        {
            if (rows.TryGetValue(key, out var row) && row.S.Length == size)
            {
                for (var i = 0; i < size; i++)
                {
                    point.S[start + i] = row.S[i] * scaling.E[start];
                    point.Z[start + i] = row.Z[i] * scaling.Cost / scaling.E[start];
                }
            }
        }
    }

    private static Stage StageOf(ConeProgram program, int row) =>
        program.Stages?[program.Variables + row] ?? Stage.Global;

    private static IEnumerable<(int Start, int Size)> Extents(ConeProgram program, Cones cones) =>
        Enumerable
            .Range(program.ZeroRows, program.NonnegativeRows)
            .Select(row => (row, 1))
            .Concat(Enumerable.Range(0, program.ConeSizes.Length).Select(cones.Extent));

    // A hash of stage and coefficients. A single variable's bound counts too, as it does not move with the others.
    private static ulong ShapeOf(ConeProgram program, int start, int size)
    {
        static ulong Mix(ulong hash, double value) =>
            (ulong.RotateLeft(hash, 29) ^ BitConverter.DoubleToUInt64Bits(value)) * 1099511628211;
        var (a, stage) = (program.A, StageOf(program, start));
        var shape = Mix(Mix(Mix(0, stage.Step), stage.Scenario), a.Length(start) <= 1 ? program.B[start] : 0);
        foreach (var value in a.Values.AsSpan(a.Starts[start]..a.Starts[start + size]))
        {
            shape = Mix(shape, value);
        }

        return shape;
    }

    // Only of the stages in which anything binds.
    private IEnumerable<((ulong Shape, int Place) Key, int Start, int Size)> KeysOf(ConeProgram program, Cones cones)
    {
        Dictionary<ulong, int> seen = [];
        foreach (
            var (start, size) in Extents(program, cones).Where(row => stages.Contains(StageOf(program, row.Start)))
        )
        {
            var shape = ShapeOf(program, start, size);
            yield return ((shape, seen[shape] = seen.GetValueOrDefault(shape) + 1), start, size);
        }
    }
}
