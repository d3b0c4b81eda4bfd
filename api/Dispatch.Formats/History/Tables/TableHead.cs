using System.Text.RegularExpressions;
using Dispatch.Formats.History.Files;

namespace Dispatch.Formats.History.Tables;

/// <summary>
/// Reads the rows above a table's readings: a title, one header or a stack of them, and a row of units, each if there
/// is one.
/// </summary>
internal sealed partial class TableHead
{
    private const int MostStacked = 12;
    private readonly int[] dateColumns;
    private readonly HeaderStack stack;

    /// <param name="width">The number of columns of the readings.</param>
    public TableHead(List<SheetRow> rows, Sheet sheet, DateSource dates, int width)
    {
        dateColumns = dates.Columns;
        var last = rows.FindLastIndex(HasLabels);
        var above = last > 0 ? rows[..last].FindLastIndex(HasLabels) : -1;
        SheetRow? unitRow = above >= 0 && IsUnitRow(rows[last], rows[above]) ? rows[last] : null;
        var place = unitRow is null ? last : above;
        Row = place < 0 ? null : rows[place];

        // Names must differ across all the tables of a sheet.
        var whole = sheet.AllColumns();
        var stacked = rows.Take(place + 1).Where(HasLabels).TakeLast(MostStacked).Reverse().ToList();
        stack = new([.. stacked.Select(row => whole[row.Index])], dates.Column, width);
        Headers = stack.Names[..width];
        var phased = Headers.Where(name => PhaseB().IsMatch(name)).Select(Stem).ToHashSet();
        Unit? UnitOf(int column) =>
            Unit.Parse(unitRow?[column] ?? "")
            ?? Unit.InHeader(Row?[column] ?? "", hasPhase: phased.Contains(Stem(Headers[column])))
            ?? stack.UnitAbove(column);
        Units = [.. Enumerable.Range(0, width).Select(UnitOf)];
        TitleUnit = UnitInTitle([.. rows.Take(place).SelectMany(row => row.Cells())]);
        AboveDates = string.Join(' ', rows.TakeLast(MostStacked).Select(dates.TextOf));
    }

    /// <summary>The lowest header as it stands in the file.</summary>
    public SheetRow? Row { get; }

    /// <summary>One for every column, and no two the same.</summary>
    public string[] Headers { get; }

    /// <summary>By column, from the unit row or the header.</summary>
    public Unit?[] Units { get; }

    /// <summary>The one unit of power or energy, or else of price, that the title names, if it does.</summary>
    public Unit? TitleUnit { get; }

    /// <summary>All that stands above the dates, which may spell out their format.</summary>
    public string AboveDates { get; }

    /// <inheritdoc cref="HeaderStack.OtherNamesOf"/>
    public IEnumerable<string> OtherNamesOf(int column) => stack.OtherNamesOf(column);

    // A tariff such as "25 ct/kWh" is a remark, and not the unit of the readings.
    private static Unit? UnitInTitle(List<string> cells)
    {
        var named = cells.Select(cell => Unit.InHeader(Tariff().Replace(cell, ""))).Distinct().ToList();
        var powers = named.FindAll(unit => unit?.IsPower == true);
        var units = powers.Count > 0 ? powers : named.FindAll(unit => unit?.Price?.Factor is not null);
        return units is [var only] ? only : null;
    }

    private static string Stem(string name) => Letter().Replace(name, "");

    private bool HasLabels(SheetRow row) =>
        row.Cells().Index().Any(cell => !dateColumns.Contains(cell.Index) && cell.Item.Any(char.IsLetterOrDigit));

    // A header of bare units, such as "Time;kWh", is no unit row. A unit row has a name above each unit.
    private bool IsUnitRow(SheetRow row, SheetRow above)
    {
        var cells = row.Cells().Where((cell, column) => !dateColumns.Contains(column) && cell.Length > 0).ToList();
        return 2 * cells.Count(cell => Unit.Parse(cell) is not null) >= Math.Max(1, cells.Count)
            && row.Cells().Index().All(cell => Unit.Parse(cell.Item) is null || above[cell.Index].Length > 0)
            && (!DateColumns.NamesTime(row[dateColumns[0]]) || DateColumns.NamesTime(above[dateColumns[0]]));
    }

    [GeneratedRegex(@"(?<![\p{L}\d])(?!(?:19|20)\d\d )\d+ ?[\p{L}\p{Sc}.]{1,5}/[kM]Wh")]
    private static partial Regex Tariff();

    [GeneratedRegex(@"[\[(]B[\])]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PhaseB();

    [GeneratedRegex(@"[\[(][ABC][\])]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Letter();
}
