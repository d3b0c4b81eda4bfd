using Dispatch.Formats.History.Files;
using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Tables;

/// <summary>
/// Names columns by the lowest header. Where that repeats a name, the rows above it that tell the columns apart name
/// them instead, and failing those, their numbers.
/// </summary>
internal sealed class HeaderStack
{
    private readonly string[] lowest;

    // The nearest first. A merged cell stands in each column that it spans.
    private readonly List<string[]> above;
    private readonly string[][] written;

    /// <param name="rows">From the lowest up.</param>
    public HeaderStack(List<SheetRow> rows, int dateColumn, int width)
    {
        width = Math.Max(width, rows.Count == 0 ? 0 : rows[0].Width);
        written =
        [
            .. rows.Select(row =>
                    Enumerable.Range(0, width).Select(column => row[column].TrimStart(Sheet.NumberMark)).ToArray()
                )
                .Where(
                    (cells, place) =>
                        place == 0 || !cells.Any(cell => Stamps.Parse(cell) is not null && !Numbers.IsNumber(cell))
                ),
        ];
        lowest =
        [
            .. Enumerable
                .Range(0, width)
                .Select(column =>
                    written is [var row, ..] && row[column].Length > 0 ? row[column] : $"column {column + 1}"
                ),
        ];
        above = [.. written.Skip(1).Select(cells => Spanned(cells, dateColumn))];
        Names = [.. lowest];
        var alike = Enumerable.Range(0, width).GroupBy(column => lowest[column]).ToList();
        var repeats = alike.Where(columns => columns.Count() > 1).ToList();
        var proposed = repeats.SelectMany(columns => TellApart([.. columns], withOwn: false)).ToList();

        // Of feeders that each have P and Q, the feeder's name alone would be given twice.
        var clashes = proposed
            .Select(one => one.Name)
            .Concat(alike.Select(columns => columns.Key))
            .CountBy(name => name);
        proposed = clashes.Any(name => name.Value > 1)
            ? [.. repeats.SelectMany(columns => TellApart([.. columns], withOwn: true))]
            : proposed;
        proposed.ForEach(one => Names[one.Column] = one.Name);
        var repeated = Names.CountBy(name => name).Where(name => name.Value > 1).Select(name => name.Key).ToHashSet();
        Names = [.. Names.Select((name, column) => repeated.Contains(name) ? Numbered(column) : name)];
    }

    /// <summary>By column, and no two the same.</summary>
    public string[] Names { get; }

    /// <summary>What else a user may call a column: any cell above it, or its lowest header with its number.</summary>
    public IEnumerable<string> OtherNamesOf(int column) =>
        [Numbered(column), lowest[column], .. above.Select(row => row[column]).Where(cell => cell.Length > 0)];

    /// <summary>The unit in a row of the stack that has a cell for this column and for its neighbours.</summary>
    public Unit? UnitAbove(int column) =>
        written
            .Skip(1)
            .Where(row => row.Count(cell => cell.Length > 0) > 1)
            .Select(row =>
                Unit.Parse(row[column])
                ?? (Names[column].Contains(row[column], StringComparison.Ordinal) ? Unit.InHeader(row[column]) : null)
            )
            .FirstOrDefault(unit => unit is not null);

    private static string[] Spanned(string[] cells, int dateColumn)
    {
        var spanned = new string[cells.Length];
        for (var column = 0; column < cells.Length; column++)
        {
            spanned[column] =
                cells[column].Length == 0 && column > dateColumn + 1 ? spanned[column - 1] : cells[column];
        }

        return spanned;
    }

    private string Numbered(int column) => $"{lowest[column]} (column {column + 1})";

    // Takes rows from the lowest up, as far as they add anything. None if they do not suffice.
    private IEnumerable<(int Column, string Name)> TellApart(int[] columns, bool withOwn)
    {
        var names = Array.ConvertAll(columns, _ => "");
        foreach (
            var row in above.Where(row =>
                columns.All(column => row[column].Length > 0 && Unit.Parse(row[column]) is null)
            )
        )
        {
            string[] longer = [.. columns.Zip(names, (column, name) => $"{row[column]} {name}".Trim())];
            names = longer.Distinct().Count() > names.Distinct().Count() ? longer : names;
        }

        return names.Distinct().Count() < names.Length
            ? []
            : columns.Zip(names, (column, name) => (column, withOwn ? $"{name} {lowest[column]}" : name));
    }
}
