using Dispatch.Formats.History.Tables;

namespace Dispatch.Formats.History.Layouts;

/// <summary>The columns that give a unit in each row.</summary>
/// <param name="others">The columns that are neither time nor empty.</param>
internal sealed class UnitColumns(Table table, List<int> others)
{
    public List<int> Columns { get; } =
        others.FindAll(column => table.Mostly(column, cell => cell.Length > 1 && Unit.Parse(cell) is not null));

    /// <summary>
    /// A lone price's unit, in the currency that a column gives. ENTSO-E's header says EUR whatever that is.
    /// </summary>
    public Unit? InStatedCurrency(Unit? unit)
    {
        var column = others.FirstOrDefault(other => SheetLayouts.Matches(table.Headers[other], "Currency"), -1);
        var isLonePrice =
            unit?.Price?.Factor is 1 or 1000 && others.Count(other => table.Units[other]?.Price is not null) == 1;
        if (column < 0 || !isLonePrice)
        {
            return unit;
        }

        var codes = table
            .Rows.Select(row => row[column])
            .Where(cell => !Numbers.IsMissing(cell))
            .Distinct()
            .Take(2)
            .ToList();
        return codes.Count > 1
            ? throw FileFaults.Unreadable(
                "file",
                $"has prices in {FileFaults.Quote(codes[0])} and in {FileFaults.Quote(codes[1])}"
            )
            : codes.Select(code => Unit.Parse($"{code}/{unit!.Written.Split('/')[^1]}")).FirstOrDefault() ?? unit;
    }

    /// <summary>Of some rows' readings in one column; null if they have none.</summary>
    public Unit? Of(IEnumerable<int> rows, int readings)
    {
        if (Columns.Count == 0)
        {
            return null;
        }

        // Each of several serves its neighbour, on the side on which the first has readings.
        var follows =
            others.Contains(Columns[0] - 1)
            && table.IsNumeric(Columns[0] - 1)
            && !others.Exists(other => other == Columns[^1] + 1 && table.IsNumeric(other));
        var column = Columns.MinBy(unit => (Math.Abs(unit - readings), follows == (unit < readings)));
        var written = rows.Select(row => table[row])
            .Where(row => !Numbers.IsMissing(row[column]))
            .DistinctBy(row => row[column], StringComparer.OrdinalIgnoreCase)
            .Take(2)
            .ToList();
        return written.Count < 2
            ? written.Select(row => Unit.Stated(row[column])).FirstOrDefault()
            : throw FileFaults.Unreadable(
                $"line {written[1].Line}",
                $"the unit changes from {FileFaults.Quote(written[0][column])} to "
                    + $"{FileFaults.Quote(written[1][column])} within one series"
            );
    }
}
