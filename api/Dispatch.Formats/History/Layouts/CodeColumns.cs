using System.Text.RegularExpressions;
using Dispatch.Formats.History.Tables;
using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Layouts;

/// <summary>Tells numbers that name a site, a row or a state from numbers that measure something.</summary>
internal static partial class CodeColumns
{
    // A capacity may stay the same too, but has fewer digits.
    private const int LongCode = 7;

    /// <param name="hasUnitColumn">Such a table has one column of readings for each of units.</param>
    public static bool Holds(Table table, int column, bool hasUnitColumn)
    {
        var (header, cells) = (table.Headers[column], table.Sample(column));
        if (table.Units[column] is not null || cells.Count == 0 || !cells.TrueForAll(IsDigits))
        {
            return false;
        }

        var (distinct, isNamed) = (
            cells.Distinct().Count(),
            CodeWord().IsMatch(header) && !header.Any(char.IsAsciiDigit)
        );
        var repeats = distinct == 1 || 3 * distinct <= cells.Count;
        return TimeOfDay.NamesPart(header)
            || (repeats && isNamed)
            || (repeats && cells.TrueForAll(cell => cell is ['0', _, ..]))
            || (
                distinct == 1
                && cells.Count > 1
                && (cells[0].Length >= (hasUnitColumn ? 3 : LongCode) || column < table.Dates.Column)
            )
            || ((isNamed || column < table.Dates.Column) && CountsRows(table, column));
    }

    // A spreadsheet shortens a long number to 5.41449E+17.
    private static bool IsDigits(string cell) => cell.All(char.IsAsciiDigit) || Shortened().IsMatch(cell);

    private static bool CountsRows(Table table, int column) =>
        table.Count > 2
        && table.Rows.Take(20).Select((row, index) => Numbers.Parse(row[column], '.') - index).Distinct().Count() == 1;

    [GeneratedRegex(
        @"(?:nummer|number|num\u00e9ro|n\u00famero|code|status|flag|quality|qualit\u00e4t|version|index)\W*$|^#$"
            + @"|(?<![a-z])(?:id|nr|no|num|ean|mpan|mprn|nmi|pod|prm|pdl|cups|gsrn|site|meter|account|serial|row|plz"
            + @"|z\u00e4hler|z\u00e4hlpunkt|anlage|kunde|malo|melo)\W*$|(?-i:[a-z]I[Dd])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CodeWord();

    [GeneratedRegex(@"^[0-9][.,][0-9]+E\+1[0-9]$")]
    private static partial Regex Shortened();
}
