using System.Text.RegularExpressions;
using Dispatch.Formats.History.Files;

namespace Dispatch.Formats.History.Tables;

/// <summary>Knows the headings and subtotals that stand between readings, and tells which were left out.</summary>
internal sealed partial class ExtraRows
{
    private SheetRow? first;
    private int count;

    public string[] Warnings =>
        first is { } row
            ?
            [
                $"Headings and subtotals were left out: {count} {(count == 1 ? "row" : "rows")}, "
                    + $"as on line {row.Line}, {row.Quoted()}.",
            ]
            : [];

    public static bool NamesTotal(string cell) => TotalWord().IsMatch(cell);

    /// <summary>A few words. More, or a unit, would be the header of another table, whose columns may differ.</summary>
    public static bool IsHeading(SheetRow row) =>
        !row.HasNumberBeside([])
        && row.Cells().Where(cell => !Numbers.IsMissing(cell)).Distinct().ToList() is { Count: <= 1 } words
        && words.TrueForAll(cell =>
            Unit.InHeader(cell) is null && !(cell is [>= '0' and <= '9', ..] && cell.Contains(':'))
        );

    public void LeaveOut(SheetRow row) =>
        (first, count) = (first is { } earlier && earlier.Index < row.Index ? earlier : row, count + 1);

    [GeneratedRegex(
        @"^\W*(?:(?:daily|day|weekly|monthly|grand|sub|sous)[\s-]?)?(?:\p{L}*summe|\p{L}*gesamt\p{L}*|sum|total[es]?|totaal"
            + @"|somme|suma|soma|razem|celkem|mean|average|avg|mittel\p{L}*|moyenne|max(?:imum)?|min(?:imum)?"
            + @"|\u0438\u0442\u043e\u0433\u043e|\u0432\u0441\u0435\u0433\u043e|\u5408\u8a08|\u03a3)(?!\p{L})"
            + @"|(?<!\p{L})(?:total|summe|sum)\W*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TotalWord();
}
