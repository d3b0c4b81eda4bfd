using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Layouts;

/// <summary>A row for each day, perhaps with a tag, and a column for each time of day.</summary>
internal static class RowPerDay
{
    public static List<RowGroup>? Read(TableColumns columns) =>
        columns.Time.DayColumns.Count == 0
            ? null
            : [.. columns.RowsByTag().Select(group => GroupOf(columns, group.Tag, group.Rows))];

    private static RowGroup GroupOf(TableColumns columns, string tag, List<int> rows)
    {
        var (table, moments, day) = (columns.Table, columns.Time.Moments, columns.Time.DayColumns);
        rows = [.. rows.OrderBy(row => moments[row].Wall)];
        int RowAt(int index) => rows[index / day.Count];
        int ColumnAt(int index) => day[index % day.Count].Column;
        Moment MomentAt(int index) =>
            day[index % day.Count] is var cell && cell.Clock is { } clock
                ? Moment.At(moments[RowAt(index)].Wall, clock)
                : new(moments[RowAt(index)].Wall, cell.Period);
        SeriesCells series = new(
            tag.Length > 0 ? tag : NameOf(columns),
            columns.Units.Of(rows, day[0].Column) ?? table.Units[day[0].Column],
            index => table[RowAt(index)][ColumnAt(index)],
            index => table.Headers[ColumnAt(index)]
        );
        return new(rows.Count * day.Count, MomentAt, index => table[RowAt(index)].Line, [series]);
    }

    // Without a tag, a column that has the same word in every row names the series.
    private static string NameOf(TableColumns columns) =>
        columns
            .Others.Except(columns.Units.Columns)
            .Where(column => !columns.Table.IsNumeric(column))
            .Select(column => columns.Table.Sample(column).Distinct().ToList())
            .FirstOrDefault(words => words.Count == 1)
            ?[0]
        ?? "value";
}
