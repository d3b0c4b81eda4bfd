using System.Text.RegularExpressions;
using Dispatch.Formats.History.Files;
using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Tables;

/// <summary>Finds the one column of a sheet that holds its dates.</summary>
internal static partial class DateColumns
{
    public const int SearchedColumns = 50;

    /// <summary>Dates that are spelled out.</summary>
    public static DateSource Spelled(int column)
    {
        var reader = new StampReader();
        return new([column], row => reader.Stamp(row[column]));
    }

    /// <summary>Dates as bare numbers.</summary>
    public static DateSource Numbered(int column, Sheet sheet) =>
        new([column], row => Stamps.ParseNumber(row[column], sheet.CountsFrom1904));

    public static DateSource? Find(List<SheetRow> sample, Func<int, DateSource> sourceAt)
    {
        var head = sample.TakeWhile(row => !row.HasNumberBeside([])).ToList();
        return Searched(sample)
            .Select(column => Examine(sourceAt(column), sample, head))
            .OfType<Candidate>()
            .OrderByDescending(candidate => candidate.Varies)
            .ThenByDescending(candidate => candidate.IsEvident)
            .FirstOrDefault()
            ?.Source;
    }

    /// <summary>The columns in which dates are looked for.</summary>
    public static IEnumerable<int> Searched(List<SheetRow> sample) =>
        sample.Count == 0
            ? []
            : Enumerable
                .Range(sample[0].FirstColumn, SearchedColumns)
                .TakeWhile(column => sample.Exists(row => column < row.Width));

    public static bool NamesTime(string header) => TimeWord().IsMatch(header);

    /// <summary>
    /// Whether a header tells of times that are not those of the readings, such as when a row was changed.
    /// </summary>
    public static bool NamesOtherEvent(string header) => EventWord().IsMatch(header);

    private static Candidate? Examine(DateSource source, List<SheetRow> sample, List<SheetRow> head)
    {
        var column = source.Column;
        var dated = sample.Where(row => source.Of(row) is not null).ToList();
        var numbers = sample.Count(row => Numbers.IsNumber(row[column]));
        if (dated.Count <= numbers / 2 || !dated.Any(row => row.HasNumberBeside([column])))
        {
            return null;
        }

        // A bare number is a time only in the first column or under a header that says so; a meter's number never
        // changes.
        var isEvident = !Numbers.IsNumber(dated[0][column]) || head.Any(row => NamesTime(row[column]));
        var varies = dated.Any(row => row[column] != dated[0][column]);
        return isEvident || (column == 0 && varies) ? new(source, varies, isEvident) : null;
    }

    [GeneratedRegex(
        @"time|date|datum|zeit|stamp|epoch|unix|heure|fecha|tijd|^ts$|^t$|^day$|^tag$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TimeWord();

    [GeneratedRegex(
        @"updat|creat|modif|publi|receiv|issued|inserted|exported|erstellt|\u00e4nder|(?<!off.?)peak"
            + @"|(?<![a-z]|[0-9].?)(max|min)(imum)?(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex EventWord();

    /// <summary>
    /// A column that may hold the dates. That is evident if they are spelled out, or its header says so.
    /// </summary>
    private sealed record Candidate(DateSource Source, bool Varies, bool IsEvident);
}
