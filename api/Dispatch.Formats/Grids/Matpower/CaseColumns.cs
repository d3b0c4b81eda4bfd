namespace Dispatch.Formats.Grids.Matpower;

/// <summary>Warns of the cells of a case that are set and not kept. Columns count from 1, as in MATLAB.</summary>
internal static class CaseColumns
{
    private static readonly string[] GeneratorLimits =
    [
        "Pmax",
        "Pmin",
        "Pc1",
        "Pc2",
        "Qc1min",
        "Qc1max",
        "Qc2min",
        "Qc2max",
        "ramp_agc",
        "ramp_10",
        "ramp_30",
        "ramp_q",
    ];

    /// <summary>Warns of columns beyond the format's, unless they are as many as a solved case has results.</summary>
    public static void NoteFurther(string matrix, double[] cells, SourceGrid grid)
    {
        var (inputs, isSolved) = matrix switch
        {
            "bus" => (13, cells.Length == 17),
            "gen" => (21, cells.Length == 25),
            _ => (13, cells.Length is 17 or 21),
        };
        for (var column = inputs + 1; column <= cells.Length && !isSolved; column++)
        {
            if (cells[column - 1] is < 0 or > 0)
            {
                grid.Note("These columns are no part of the case format, and were left out", $"mpc.{matrix} {column}");
            }
        }
    }

    /// <param name="holdsVoltage">Whether the reactive limits are checked when its reactive power is found.</param>
    public static void NoteGeneratorLimits(double[] cells, bool isSlack, bool holdsVoltage, SourceGrid grid)
    {
        var limits = GeneratorLimits.Zip(cells.Skip(8));
        var remark = isSlack
            ? "A connection's power has no limit, so these limits of the slack in mpc.gen were left out"
            : "Generators follow their series, so these limits in mpc.gen were left out";

        // Zero mostly stands for a limit that is not given. It is a real one beside another edge, or against the power.
        bool BindsAtZero(string name) =>
            name switch
            {
                "Qmax" or "Qmin" => cells[3] != cells[4],
                "Pmax" => cells[1] > 0 || cells.ElementAtOrDefault(9) != 0,
                "Pmin" => cells[1] < 0 || (isSlack && cells[8] != 0),
                _ => false,
            };
        foreach (var (name, value) in holdsVoltage ? limits : [("Qmax", cells[3]), ("Qmin", cells[4]), .. limits])
        {
            if (value == 0 ? BindsAtZero(name) : Math.Abs(value) < SourceGrid.NoLimitMw)
            {
                grid.Note(remark, name);
            }
        }
    }

    public static void NoteBranchLimits(double[] cells, string place, SourceGrid grid)
    {
        if (
            cells[6..8]
                .Any(rating =>
                    rating is > 0 and < SourceGrid.NoLimitMw && !(cells[5] > 0 && cells[5] <= rating * 1.001)
                )
        )
        {
            grid.Note("Only rateA limits a branch, though rateB or rateC is tighter in", place);
        }

        if (cells.Skip(11).Take(2).Any(degrees => Math.Abs(degrees) is > 0 and < 360))
        {
            grid.Note("Angles have no limit, so angmin and angmax were left out in", place);
        }
    }
}
