using System.Globalization;

namespace Dispatch.Formats.Grids.Pandapower;

/// <summary>Looks up the values that depend on a tap's position or a shunt's step.</summary>
internal sealed class Characteristics(Frames frames)
{
    private readonly Dictionary<string, ILookup<(double?, double?), FrameRow>> steps = [];
    private readonly Dictionary<string, (double X, double Y)[]> curves = [];
    private ILookup<string, FrameRow>? curveRows;

    /// <summary>Since 3.0: the row for an element's present step, if it is flagged to use a table.</summary>
    public FrameRow? StepOf(FrameRow row, string flag, string table, string stepColumn)
    {
        if (row.Flag(flag) != true)
        {
            return null;
        }

        if (!steps.TryGetValue(table, out var rows))
        {
            steps[table] = rows = frames[table]
                .ToLookup(entry => (entry.Optional("id_characteristic"), entry.Optional("step")));
        }

        var (id, step) = (row.Optional("id_characteristic_table"), row.Optional(stepColumn));
        return rows[(id, step)].FirstOrDefault()
            ?? (
                row.InService
                    ? throw row.Fault(
                        flag,
                        $"is set, but {table} has no row for its id_characteristic_table and {stepColumn}"
                    )
                    : null
            );
    }

    /// <summary>The mean step of a tap that follows a table, from the rows at both ends of its range.</summary>
    public double? PercentPerStep(FrameRow row)
    {
        FrameRow? At(string end) =>
            row.HasText(end)
                ? null
                : steps["trafo_characteristic_table"]
                    [(row.Optional("id_characteristic_table"), row.Optional(end))]
                    .FirstOrDefault();
        var (first, last) = (At("tap_min"), At("tap_max"));
        var rise = last?.Optional("voltage_ratio") - first?.Optional("voltage_ratio");
        return 100 * rise / (last?.Optional("step") - first?.Optional("step")) is { } slope && double.IsNormal(slope)
            ? slope
            : null;
    }

    /// <summary>Before 3.0: a column's value on its curve over the tap's position, linear between the points.</summary>
    public double? OnCurve(FrameRow row, string column)
    {
        var pointer = $"{column}_characteristic";
        if (!row.InService || row.Flag("tap_dependent_impedance") != true || row.Optional(pointer) is not { } index)
        {
            return null;
        }

        var (points, position) = (Curve(index.ToString(CultureInfo.InvariantCulture)), row.Number("tap_pos"));
        if (points.Length == 0)
        {
            throw row.Fault(pointer, "names no characteristic with x_vals and y_vals");
        }

        var next = Array.FindIndex(points, point => point.X >= position);
        if (next <= 0)
        {
            return points[next == 0 ? 0 : ^1].Y;
        }

        var (left, right) = (points[next - 1], points[next]);
        return double.Lerp(left.Y, right.Y, (position - left.X) / (right.X - left.X));
    }

    private (double X, double Y)[] Curve(string index)
    {
        if (curves.TryGetValue(index, out var known))
        {
            return known;
        }

        curveRows ??= frames["characteristic"].ToLookup(row => row.Index);
        var curve = curveRows[index].Select(row => Frames.ObjectIn(row, "object")).FirstOrDefault();
        double[] Values(string name) =>
            [
                .. PythonValues
                    .Items(PythonValues.Member(curve?.Attributes ?? default, name))
                    .Select(value => PythonValues.Number(value) ?? double.NaN),
            ];
        var (x, y) = (Values("x_vals"), Values("y_vals"));
        return curves[index] = x.Length == y.Length && x.Concat(y).All(double.IsFinite) ? [.. x.Zip(y).Order()] : [];
    }
}
