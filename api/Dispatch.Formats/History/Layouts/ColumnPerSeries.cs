namespace Dispatch.Formats.History.Layouts;

/// <summary>A row for each time, and a column for each series.</summary>
internal static class ColumnPerSeries
{
    public static List<RowGroup> Read(TableColumns columns)
    {
        var (table, moments) = (columns.Table, columns.Time.Moments);
        SeriesCells SeriesOf(int column) =>
            new(
                table.Headers[column],
                columns.Units.InStatedCurrency(table.Units[column])
                    ?? columns.Units.Of(Enumerable.Range(0, table.Count), column),
                row => table[row][column],
                _ => table.Headers[column]
            )
            {
                OtherNames = [.. table.Head.OtherNamesOf(column)],
            };
        return
        [
            new(table.Count, row => moments[row], row => table[row].Line, [.. columns.Values.Select(SeriesOf)])
            {
                HasSeveralColumns = columns.Others.Count(table.IsNumeric) > 1,
            },
        ];
    }
}
