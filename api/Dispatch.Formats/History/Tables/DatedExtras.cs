using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Tables;

/// <summary>
/// Finds the headings and subtotals that have their day's date, by their label or the time that they lack.
/// </summary>
internal static class DatedExtras
{
    /// <summary>The sums that say so in a column which is otherwise empty.</summary>
    public static List<int> Labelled(Table table, List<int> columns)
    {
        var sampled = table.SampleIndices.Count();
        var labels = columns.FindAll(column =>
            table.Sample(column) is var cells && 3 * cells.Count <= sampled && cells.TrueForAll(ExtraRows.NamesSum)
        );
        return labels.Count == 0
            ? []
            :
            [
                .. Enumerable
                    .Range(0, table.Count)
                    .Where(row =>
                        labels.Exists(column => table[row][column] is { Length: > 0 } cell && ExtraRows.NamesSum(cell))
                    ),
            ];
    }

    /// <summary>
    /// In a table with a column of times. Numbers with neither a time nor a label count only at either end of their
    /// day, since within it they are a damaged reading.
    /// </summary>
    public static List<int> WithoutTime(Table table, int column)
    {
        bool Ends(int row, int next) =>
            next < 0
            || next == table.Count
            || table.StampOf(next).Day != table.StampOf(row).Day
            || TimeOfDay.IsBlank(table[next][column]);
        return
        [
            .. Enumerable
                .Range(0, table.Count)
                .Where(row =>
                    TimeOfDay.IsBlank(table[row][column])
                    && (
                        ExtraRows.NamesTotal(table[row][column])
                        || !table[row].HasNumberBeside(table.Dates.Columns)
                        || Ends(row, row - 1)
                        || Ends(row, row + 1)
                    )
                ),
        ];
    }

    /// <summary>
    /// In a table of whole stamps. Some exports write midnight as a bare date, so a row with numbers counts only if its
    /// day has a midnight besides, or has readings only hours away from it.
    /// </summary>
    public static List<int> WithBareDate(Table table)
    {
        var (bare, withMidnight) = (new List<int>(), new HashSet<(int, int, int)>());
        var before = default(Stamp);
        for (var row = 0; row < table.Count; row++)
        {
            var stamp = table.StampOf(row);
            if (stamp.Clock is not { } clock)
            {
                bare.Add(row);
                continue;
            }

            // Where stamps are ends, the next day's 00:00 closes the day before it.
            if (clock.Time.TotalHours is 0 or 24)
            {
                withMidnight.UnionWith([stamp.Day, before.Day]);
            }

            before = stamp;
        }

        return bare.FindAll(row =>
            !table[row].HasNumberBeside(table.Dates.Columns)
            || withMidnight.Contains(table.StampOf(row).Day)
            || IsFarFromItsDay(table, row)
        );
    }

    private static bool IsFarFromItsDay(Table table, int row)
    {
        var near = ((int[])[row - 2, row - 1, row + 1, row + 2])
            .Where(other => (uint)other < table.Count)
            .Select(table.StampOf)
            .Where(stamp => stamp.Day == table.StampOf(row).Day && stamp.HasTime)
            .Select(stamp => stamp.Clock!.Value.Time.TotalHours)
            .ToList();
        return near is [var one, var other] && Math.Abs(one - other) <= 1 && Math.Min(one, other) >= 3;
    }
}
