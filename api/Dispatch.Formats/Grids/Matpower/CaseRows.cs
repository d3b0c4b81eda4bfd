namespace Dispatch.Formats.Grids.Matpower;

/// <summary>The bus types of a case, by their numbers.</summary>
internal static class BusTypes
{
    public const int VoltageControlled = 2,
        Reference = 3,
        Isolated = 4;
}

/// <summary>Names the columns of <c>mpc.bus</c>.</summary>
internal readonly struct BusRow(double[] cells)
{
    public const int Columns = 13;

    public double Number => cells[0];

    public double Type => cells[1];

    public double LoadMw => cells[2];

    public double LoadMvar => cells[3];

    /// <summary>Drawn at 1 pu.</summary>
    public double ShuntMw => cells[4];

    /// <summary>Injected at 1 pu, so a capacitor is positive.</summary>
    public double ShuntMvar => cells[5];

    public double AngleDegrees => cells[8];

    public double BaseKv => cells[9];

    public double MaxVoltagePu => cells[11];

    public double MinVoltagePu => cells[12];
}

/// <summary>Names the columns of <c>mpc.gen</c>.</summary>
internal readonly struct GeneratorRow(double[] cells)
{
    public const int Columns = 8;

    public double Bus => cells[0];

    public double Mw => cells[1];

    public double Mvar => cells[2];

    public double MaxMvar => cells[3];

    public double MinMvar => cells[4];

    public double VoltagePu => cells[5];

    public double Status => cells[7];
}

/// <summary>Names the columns of <c>mpc.branch</c>. Per-unit values are on the case's base power.</summary>
internal readonly struct BranchRow(double[] cells)
{
    public const int Columns = 11;

    public double From => cells[0];

    public double To => cells[1];

    public double ResistancePu => cells[2];

    public double ReactancePu => cells[3];

    /// <summary>The susceptance of both ends together.</summary>
    public double ChargingPu => cells[4];

    /// <summary>0 where there is no limit.</summary>
    public double RatedMva => cells[5];

    /// <summary>At the from end; 0 for a line.</summary>
    public double Ratio => cells[8];

    public double ShiftDegrees => cells[9];

    public double Status => cells[10];
}
