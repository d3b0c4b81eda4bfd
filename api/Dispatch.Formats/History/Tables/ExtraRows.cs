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

    /// <summary>Beside a reading, "Maximum" or "Mean" may be a mere remark.</summary>
    public static bool NamesSum(string cell) =>
        TotalWord().Match(cell) is { Success: true } word && !word.Groups["other"].Success;

    public static bool NamesDays(string cell) => CalendarWord().IsMatch(cell);

    /// <summary>One cell that names a day or a stretch of days. Any other may open another meter's table.</summary>
    public static bool IsHeading(SheetRow row) =>
        !row.HasNumberBeside([])
        && row.Cells().Where(cell => !Numbers.IsMissing(cell)).Distinct().ToList() is { Count: <= 1 } words
        && words.TrueForAll(cell =>
            NamesDays(cell) && Unit.InHeader(cell) is null && !(cell is [>= '0' and <= '9', ..] && cell.Contains(':'))
        );

    public void LeaveOut(SheetRow row) =>
        (first, count) = (first is { } earlier && earlier.Index < row.Index ? earlier : row, count + 1);

    [GeneratedRegex(
        @"^\W*(?:(?:daily|day|weekly|monthly|grand|sub|sous)[\s-]?)?(?:\p{L}*summe|\p{L}*ergebnis|\p{L}*gesamt\p{L}*"
            + @"|sum|total[es]?|totaal"
            + @"|somme|suma|soma|razem|celkem|(?<other>mean|average|avg|mittel\p{L}*|moyenne|max(?:imum)?|min(?:imum)?)"
            + @"|\u0438\u0442\u043e\u0433\u043e|\u0432\u0441\u0435\u0433\u043e|\u5408\u8a08|\u03a3)(?!\p{L})"
            + @"|(?<!\p{L})(?:total|summe|sum|ergebnis|result)\W*$|^\p{L}{3,10}\.? (?:19|20)[0-9]{2}$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TotalWord();

    [GeneratedRegex(
        @"^\W*$|(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])|day\b|week|month|tag\b|woche|monat|dag\b|(?:lun|mar|mercre|jeu"
            + @"|vendre|same)di|dimanche|semaine"
            + @"|\b(?:jan|feb|mar|m\u00e4r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])(?:\b|uar|ch|z|il|[eiy]\b|ust"
            + @"|tem|ober|ember)|\b(?:kw|cw) ?[0-9]",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CalendarWord();
}
