namespace Dispatch.Formats.History.Layouts;

/// <summary>A row for each reading, with a tag that says whose it is.</summary>
internal static class RowPerReading
{
    public static List<RowGroup>? Read(TableColumns columns) =>
        columns.Tags.Count == 0
            ? null
            : [.. columns.RowsByTag().Select(group => GroupOf(columns, group.Tag, group.Rows))];

    private static RowGroup GroupOf(TableColumns columns, string tag, List<int> rows)
    {
        var (table, moments) = (columns.Table, columns.Time.Moments);
        SeriesCells SeriesOf(int column) =>
            new(
                tag.Length > 0 && columns.Values.Count == 1 ? tag : $"{tag} {table.Headers[column]}".Trim(),
                table.Units[column]
                    ?? columns.Units.Of(rows, column)
                    ?? Unit.InHeader(tag)
                    ?? Unit.HintedBy(table.Headers[column]),
                index => table[rows[index]][column],
                _ => table.Headers[column]
            )
            {
                OtherNames = [tag, table.Headers[column], .. table.Head.OtherNamesOf(column)],
            };
        return new(
            rows.Count,
            index => moments[rows[index]],
            index => table[rows[index]].Line,
            [.. columns.Values.Select(SeriesOf)]
        );
    }
}
