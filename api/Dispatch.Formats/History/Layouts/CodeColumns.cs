using System.Text.RegularExpressions;
using Dispatch.Formats.History.Tables;
using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Layouts;

/// <summary>Tells numbers that name a site, a row or a state from numbers that measure something.</summary>
internal static partial class CodeColumns
{
    // No reading of so many digits stays the same to the last one, though a capacity does.
    private const int LongCode = 5,
        MostCodes = 5,
        EnoughRows = 8;

    /// <param name="hasUnitColumn">Such a table has one column of readings for each of units.</param>
    public static bool Holds(Table table, int column, bool hasUnitColumn)
    {
        var (header, cells) = (table.Headers[column], table.Sample(column));

        // A stray cell does not make readings of them.
        if (table.Units[column] is not null || cells.Count == 0 || 10 * cells.Count(IsWhole) < 9 * cells.Count)
        {
            return false;
        }

        cells = cells.FindAll(IsWhole);

        var (distinct, digits) = (cells.Distinct().Count(), cells.Min(cell => cell.Length));
        var word = header.Any(char.IsAsciiDigit) ? Match.Empty : CodeWord().Match(header);
        var isNamed = word.Success && !word.Groups["weak"].Success;
        var repeats = distinct == 1 || (distinct <= MostCodes && 3 * distinct <= cells.Count);

        // A reading too may stay the same for a few rows, or at a few kW.
        var hasHint = hasUnitColumn || word.Success || column < table.Dates.Column;
        var leastDigits =
            cells.Count < EnoughRows ? LongCode + 2
            : distinct == 1 && hasHint ? 3
            : LongCode;
        return TimeOfDay.NamesPart(header)
            || (repeats && (isNamed || cells.TrueForAll(cell => cell is ['0', >= '0', ..])))
            || (repeats && cells.Count > 1 && digits >= leastDigits && !QuantityWord().IsMatch(header))
            || ((isNamed || column < table.Dates.Column) && CountsRows(table, column));
    }

    // A spreadsheet may group a long number's digits, add ".0", or shorten it to 5.41449E+17.
    private static bool IsWhole(string cell) => Whole().IsMatch(cell);

    private static bool CountsRows(Table table, int column) =>
        table.Count > 2
        && table.Rows.Take(20).Select((row, index) => Numbers.Parse(row[column], '.') - index).Distinct().Count() == 1;

    [GeneratedRegex(
        @"(?:nummer|number|num\u00e9ro|n\u00famero|code|status|flag|quality|qualit\u00e4t|version|index)\W*$|^#$"
            + @"|(?<![a-z])(?:id|nr|no|num|ean|mpan|mprn|nmi|pod|prm|pdl|cups|gsrn|account|serial|row|plz|malo|melo"
            + @"|(?<weak>site|meter|station|customer|z\u00e4hler|z\u00e4hlpunkt|anlage|kunde))\W*$|(?-i:[a-z]I[Dd])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CodeWord();

    [GeneratedRegex(
        "capacity|limit|rated|power|load|demand|generation|leistung|wert|value",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex QuantityWord();

    [GeneratedRegex(@"^(?:[0-9]+(?:[.,]0)?|[0-9]{1,3}(?:\W[0-9]{3}){2,}|[0-9][.,][0-9]+[eE]\+?(?:0?[6-9]|[12][0-9]))$")]
    private static partial Regex Whole();
}
