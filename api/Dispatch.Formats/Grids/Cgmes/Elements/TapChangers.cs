using System.Numerics;
using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>
/// What a tap changer does at one position: its winding's voltage is multiplied by the ratio and turned by the angle,
/// and r, x, g and b are multiplied by their factors.
/// </summary>
internal sealed record TapEffect(
    double Ratio = 1,
    double Degrees = 0,
    double R = 1,
    double X = 1,
    double G = 1,
    double B = 1
)
{
    public static readonly TapEffect None = new();

    public TapEffect With(TapEffect other) =>
        new(Ratio * other.Ratio, Degrees + other.Degrees, R * other.R, X * other.X, G * other.G, B * other.B);
}

/// <summary>Computes ratio and phase tap changers, from their tables or their formulas.</summary>
internal sealed class TapChangers(Conversion conversion)
{
    private readonly ILookup<CimObject, CimObject> byEnd = conversion.Model.ByOwner(
        "TransformerEnd",
        ["RatioTapChanger", "PhaseTapChanger", "PhaseTapChangerNonLinear", .. Vocabulary.PhaseTapChangers]
    );

    private readonly Dictionary<string, CimObject[]> tables = conversion
        .Model.All(["RatioTapChangerTablePoint", "PhaseTapChangerTablePoint"])
        .GroupBy(point => TableIdOf(point) ?? throw point.Unreadable("belongs to no table"))
        .ToDictionary(table => table.Key, table => table.OrderBy(point => point.Number("step")).ToArray());

    public IEnumerable<CimObject> At(CimObject end) => byEnd[end];

    public bool HasTable(CimObject changer) => tables.ContainsKey(TableIdOf(changer) ?? "");

    public double PositionOf(CimObject changer) =>
        conversion.Solved.Position(changer) ?? changer.Optional("step") ?? changer.Number("normalStep");

    /// <summary>Its lowest and highest step, as far as its table reaches.</summary>
    public (double Lowest, double Highest) RangeOf(CimObject changer)
    {
        if (!HasTable(changer))
        {
            return (changer.Number("lowStep"), changer.Number("highStep"));
        }

        var table = tables[TableIdOf(changer)!];
        var (first, last) = (table[0].Number("step"), table[^1].Number("step"));
        double Within(string step, double absent) => Math.Clamp(changer.Optional(step) ?? absent, first, last);
        return (Within("lowStep", first), Within("highStep", last));
    }

    /// <param name="ownX">The reactance that the model gives for the transformer, in ohm.</param>
    public TapEffect EffectOf(CimObject changer, double position, double ownX = 0)
    {
        if (HasTable(changer))
        {
            return FromTable(changer, position);
        }

        if (TableIdOf(changer) is not null)
        {
            conversion.Remarks.Add("These tap changers name a table without points, so their step is used", changer);
        }

        return changer.Kind switch
        {
            "RatioTapChanger" => new(1 + (StepsOf(changer, position) * changer.Number("stepVoltageIncrement") / 100)),
            "PhaseTapChangerLinear" or "PhaseTapChangerSymmetrical" or "PhaseTapChangerAsymmetrical" => FromFormula(
                changer,
                position,
                ownX
            ),
            _ => throw changer.Unreadable("has neither a table nor a class that tells its phase shift"),
        };
    }

    private static string? TableIdOf(CimObject item) =>
        item.Text("RatioTapChangerTable") ?? item.Text("PhaseTapChangerTable");

    private static double StepsOf(CimObject changer, double position) => position - changer.Number("neutralStep");

    // With n steps of du: an asymmetrical one adds n du at the winding's angle θ, and a symmetrical one turns by
    // 2 atan(n du / 2).
    private static Complex PhasorOf(CimObject changer, double position)
    {
        var steps = StepsOf(changer, position);
        double Added() => steps * changer.Number("voltageStepIncrement") / 100;
        double Radians(string property) => double.DegreesToRadians(changer.Number(property));
        return changer.Kind switch
        {
            "PhaseTapChangerAsymmetrical" => 1
                + Complex.FromPolarCoordinates(Added(), Radians("windingConnectionAngle")),
            "PhaseTapChangerSymmetrical" when changer.Optional("stepPhaseShiftIncrement") is null or 0 =>
                Complex.FromPolarCoordinates(1, 2 * Math.Atan(Added() / 2)),
            _ => Complex.FromPolarCoordinates(1, steps * Radians("stepPhaseShiftIncrement")),
        };
    }

    // The reactance grows from xMin to xMax with the square of the added voltage, |a - 1|².
    private static TapEffect FromFormula(CimObject changer, double position, double ownX)
    {
        var phasor = PhasorOf(changer, position);
        var least = changer.Optional("xMin") is > 0 and var stated ? stated : ownX;
        var growth = 0.0;
        if (least > 0 && changer.Optional("xMax") is { } most && most > least)
        {
            double AddedAt(string step) => (PhasorOf(changer, changer.Number(step)) - 1).Magnitude;
            var widest = Math.Max(AddedAt("lowStep"), AddedAt("highStep"));
            growth = widest > 0 ? ((most / least) - 1) * Math.Pow((phasor - 1).Magnitude / widest, 2) : 0;
        }

        return new(phasor.Magnitude, double.RadiansToDegrees(phasor.Phase), X: 1 + growth);
    }

    // A solved state may lie between two steps. The table's r, x, g and b are deviations in percent.
    private TapEffect FromTable(CimObject changer, double position)
    {
        var table = tables[TableIdOf(changer)!];
        var (first, last) = (0, table.Length - 1);
        if (position < table[first].Number("step") || position > table[last].Number("step"))
        {
            throw changer.Unreadable(FormattableString.Invariant($"its table has no point for step {position}"));
        }

        while (last - first > 1)
        {
            var middle = (first + last) / 2;
            (first, last) = table[middle].Number("step") <= position ? (middle, last) : (first, middle);
        }

        var (below, above) = (table[first], table[last]);
        var width = above.Number("step") - below.Number("step");
        var share = width > 0 ? (position - below.Number("step")) / width : 0;
        double Value(string property, double absent) =>
            double.Lerp(below.Optional(property) ?? absent, above.Optional(property) ?? absent, share);
        double Factor(string property) => 1 + (Value(property, 0) / 100);
        return new(Value("ratio", 1), Value("angle", 0), Factor("r"), Factor("x"), Factor("g"), Factor("b"));
    }
}
