using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Pandapower;

/// <summary>
/// What a tap changer does at its present position. At n steps from neutral, it multiplies its winding's voltage by
///   1 + n (step percent / 100) exp(j step degrees),
/// unless it is an ideal phase shifter, or a table gives the factor.
/// </summary>
/// <param name="Winding">hv, mv or lv.</param>
/// <param name="Tap">The change of magnitude, with the side of a two-winding transformer.</param>
/// <param name="ShiftDegrees">What it adds to the transformer's phase shift.</param>
internal sealed record TapChanger(string Winding, Tap? Tap, double ShiftDegrees)
{
    public double Factor => Tap?.FactorAt(Tap.Position) ?? 1;

    /// <summary>Whether it acts only because it is regulated.</summary>
    public bool IsUntyped { get; private init; }

    /// <summary>The same ratio at its position, and steps of another size from there.</summary>
    public TapChanger WithStep(double percent, double position) =>
        this with
        {
            Tap = new()
            {
                Side = SideOf(Winding),
                Position = position,
                Neutral = Math.Round(position - (100 * (Factor - 1) / percent), 9),
                StepPercent = percent,
            },
        };

    /// <param name="prefix">Of its columns: tap, or tap2 for a second changer.</param>
    /// <param name="isRegulated">Then the tap acts even without a type or a position.</param>
    /// <param name="listed">The position's row in the table of characteristics.</param>
    /// <returns>Null if it has no effect.</returns>
    public static TapChanger? Read(FrameRow row, string prefix, bool isRegulated, FrameRow? listed, SourceGrid grid)
    {
        var (winding, neutral) = (row.Text($"{prefix}_side"), row.Optional($"{prefix}_neutral"));
        var position = row.Optional($"{prefix}_pos") ?? (isRegulated ? neutral : null);
        var (percent, degrees) = (row.Optional($"{prefix}_step_percent"), row.Optional($"{prefix}_step_degree") ?? 0);
        var type = TypeOf(row, prefix) ?? (isRegulated || listed is not null ? "Ratio" : null);
        var lacking =
            winding is not ("hv" or "lv") && (winding, row.Table) is not ("mv", "trafo3w") ? "side"
            : type is not ("Ratio" or "Symmetrical" or "Ideal") && listed is null ? "changer_type"
            : neutral is null && listed is null ? "neutral"
            : percent is null && listed is null && (type != "Ideal" || degrees == 0) ? "step_percent"
            : null;
        if (position is not { } at || lacking is not null)
        {
            if (position is { } unused && unused != (neutral ?? 0))
            {
                grid.Note(
                    $"These taps have no effect, as in pandapower, for want of a valid {prefix}_{lacking}",
                    $"{prefix}_pos {FileFaults.Figure(unused)} of {row.Place}"
                );
            }

            return null;
        }

        var steps = at - (neutral ?? 0);
        var step = Complex.FromPolarCoordinates(type == "Ideal" ? 0 : percent ?? 0, double.DegreesToRadians(degrees));
        var (factor, shift) =
            listed is not null ? (listed.Number("voltage_ratio"), listed.Optional("angle_deg") ?? 0)
            : type == "Ideal" ? (1, IdealShift(row, prefix, steps, percent ?? 0, degrees))
            : Polar(1 + (steps * step / 100));
        var isLinear = listed is null && Math.Abs(step.Imaginary) < 1e-9 && type != "Ideal";
        if (!isLinear && row.InService)
        {
            grid.Note(
                "These taps shift the phase or follow a table. They are exact at the file's position, and at any "
                    + "other only their ratio changes, in equal steps",
                row.Place
            );
        }

        var tap = new Tap
        {
            Side = SideOf(winding),
            Position = at,
            Neutral = neutral == 0 ? null : neutral,
            StepPercent = step.Real,
        };
        TapChanger changer = isLinear
            ? new(winding!, tap, 0)
            : new(winding!, Through(tap, steps, factor), winding == "hv" ? shift : -shift);
        return changer with { IsUntyped = listed is null && TypeOf(row, prefix) is null };
    }

    private static string SideOf(string? winding) => winding == "hv" ? TransformerSides.High : TransformerSides.Low;

    // Before 3.0 there is no type, and every tap acts.
    private static string? TypeOf(FrameRow row, string prefix) =>
        row.Text($"{prefix}_changer_type")
        ?? (
            row.Flag($"{prefix}_phase_shifter") == true ? "Ideal"
            : row.Has($"{prefix}_changer_type") ? null
            : "Ratio"
        );

    private static (double Factor, double Degrees) Polar(Complex factor) =>
        (factor.Magnitude, double.RadiansToDegrees(factor.Phase));

    // A step is an angle, or else the chord of one in percent.
    private static double IdealShift(FrameRow row, string prefix, double steps, double percent, double degrees) =>
        percent != 0 && degrees != 0 && steps != 0 && row.InService
            ? throw row.Fault(
                $"{prefix}_step_degree",
                "cannot stand beside a step in percent in an ideal phase shifter"
            )
        : degrees != 0 ? steps * degrees
        : double.RadiansToDegrees(2 * Math.Asin(Math.Clamp(steps * percent / 200, -1, 1)));

    // The tap in equal steps that has this factor at its position.
    private static Tap? Through(Tap tap, double steps, double factor)
    {
        var percent = 100 * (factor - 1);
        var stepPercent = Math.Abs(tap.StepPercent) > 1e-9 ? tap.StepPercent : percent;
        return steps != 0 && percent != 0 ? tap with { StepPercent = percent / steps }
            : stepPercent != 0
                ? tap with
                {
                    StepPercent = stepPercent,
                    Neutral = tap.Position - (percent / stepPercent),
                }
            : null;
    }
}
