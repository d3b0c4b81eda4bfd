using Dispatch.Contracts;

namespace Dispatch.Formats.Grids.Pandapower;

/// <summary>Finds what a file sets and the reader does not take. It refuses elements, and warns of the rest.</summary>
internal static class Leftovers
{
    private const string Unknown = "These parts of the file are not read, and were left out";

    // Labels, costs, measurements, results, and tables that are read only where an element points at them.
    private static readonly string[] WithoutEffect =
    [
        "version",
        "format_version",
        "converged",
        "OPF_converged",
        "sn_mva",
        "std_types",
        "poly_cost",
        "pwl_cost",
        "measurement",
        "group",
        "substation",
        "characteristic",
        "trafo_characteristic_table",
        "trafo_characteristic_spline",
        "shunt_characteristic_table",
        "shunt_characteristic_spline",
        "q_capability_curve_table",
        "q_capability_characteristic",
        "q_capability_curve_characteristic",
    ];
    private static readonly string[] SettingsRead = ["name", "f_hz", "user_pf_options"];
    private static readonly string[] Unsupported = ["svc", "ssc", "tcsc", "vsc", "b2b_vsc", "bi_vsc"];

    public static void Find(Frames frames, SourceGrid grid)
    {
        foreach (var table in frames.Names.Where(Matters))
        {
            if (ColumnList.Tables.TryGetValue(table, out var known))
            {
                FindColumns(frames[table], [.. known.Read, .. known.WithoutEffect, .. ColumnList.Labels], grid);
            }
            else
            {
                FindRows(frames, table, grid);
            }
        }

        foreach (var (name, value) in frames.Settings)
        {
            if (Matters(name) && !SettingsRead.Contains(name) && PythonValues.IsSet(value))
            {
                grid.Note(Unknown, FileFaults.Quote(name));
            }
        }
    }

    private static bool Matters(string name) =>
        !WithoutEffect.Contains(name)
        && !name.StartsWith('_')
        && !name.StartsWith("res_", StringComparison.Ordinal)
        && !name.EndsWith("geodata", StringComparison.Ordinal);

    private static void FindColumns(List<FrameRow> rows, HashSet<string> known, SourceGrid grid)
    {
        foreach (var column in rows.Take(1).SelectMany(row => row.Columns.Keys).Except(known))
        {
            var isLimit = ColumnList.Limits.Contains(column);
            if (rows.Exists(row => isLimit ? IsLimit(row, column) : row.IsSet(column)))
            {
                grid.Note(
                    isLimit
                        ? "These limits are not kept, so no dispatch checks them"
                        : "These columns are set, but are not read",
                    FileFaults.Quote($"{rows[0].Table}.{column}")
                );
            }
        }
    }

    // pandapower's converters write 1e9 for a power without limit.
    private static bool IsLimit(FrameRow row, string column) =>
        row.HasText(column) || (row.Optional(column) is { } bound && Math.Abs(bound) < 1e6);

    // A table with a bus and a service state may hold an element of a later pandapower.
    private static void FindRows(Frames frames, string table, SourceGrid grid)
    {
        var rows = Unsupported.Contains(table) ? frames[table] : RowsIfReadable(frames, table);
        if (rows is [])
        {
            return;
        }

        if (rows is null || !(Unsupported.Contains(table) || IsElement(rows[0])))
        {
            grid.Note(Unknown, FileFaults.Quote(table));
            return;
        }

        foreach (var row in rows)
        {
            if (row.InService)
            {
                grid.Refusals.Add(
                    new(
                        row.Place,
                        $"the element {FileFaults.Quote(table)} is not supported; take it out of service, or replace "
                            + "it by a shunt, an impedance or a static generator"
                    )
                );
            }
            else
            {
                grid.Note(PandapowerReader.OutOfService, row.Place);
            }
        }
    }

    private static bool IsElement(FrameRow row) =>
        row.Has("in_service") && row.Columns.Keys.Any(column => column.Split('_').Contains("bus"));

    private static List<FrameRow>? RowsIfReadable(Frames frames, string table)
    {
        try
        {
            return frames[table];
        }
        catch (DispatchException)
        {
            return null;
        }
    }
}
