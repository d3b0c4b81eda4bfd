using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Dispatch.Formats.History.Files;
using Dispatch.Formats.History.Tables;
using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Layouts;

/// <summary>
/// Finds the columns that tell apart the rows of several series, such as a meter's name. Their cells make a row's tag.
/// </summary>
/// <param name="columns">Those that are neither time nor empty.</param>
internal sealed partial class TagColumns(Table table, TimeColumns time, List<int> columns, List<int> unitColumns)
{
    private const int MaxCandidates = 8,
        Judged = 2000;

    public static string TagOf(SheetRow row, List<int> tags) =>
        tags.Count == 1 ? row[tags[0]] : string.Join(' ', tags.Select(column => row[column]));

    /// <summary>None, one or two columns.</summary>
    /// <param name="wanted">A tag that the user names, whose column is tried first.</param>
    public List<int> Find(string? wanted)
    {
        var named = wanted is null
            ? -1
            : columns.FindIndex(column => table.Rows.Any(row => SheetLayouts.Matches(row[column], wanted)));
        if (named >= 0 && TellApart([columns[named]]))
        {
            return [columns[named]];
        }

        // Words make better names than numbers, so they are tried first, and of them the units last.
        var words = columns.Where(column => !table.IsNumeric(column)).OrderBy(unitColumns.Contains);
        var candidates = words.Concat(columns.Where(HoldsCodes)).Take(MaxCandidates).ToList();
        if (TellApart([]))
        {
            return [.. candidates.OrderByDescending(IsHeadedAsTag).Where(HasTimesOfItsOwn).Take(1)];
        }

        var singles = candidates.Select(column => new List<int> { column });
        var pairs = candidates.SelectMany(first =>
            candidates.Where(second => second > first).Select(second => new List<int> { first, second })
        );
        return singles.Concat(pairs).FirstOrDefault(TellApart) ?? [];
    }

    // Not all rows need differ: the hour that comes twice repeats its times, and exports overlap.
    private bool TellApart(List<int> tags)
    {
        var hashes = new ulong[table.Count];
        foreach (var (row, moment) in time.Moments.Index())
        {
            var when = moment.Wall.Ticks - (moment.Offset?.Ticks ?? 0) + (moment.Period ?? 0);
            hashes[row] =
                tags.Count == 0
                    ? (ulong)when
                    : XxHash3.HashToUInt64(MemoryMarshal.AsBytes(TagOf(table[row], tags).AsSpan()), when);
        }

        Array.Sort(hashes);
        return hashes.Where((hash, place) => place == 0 || hash != hashes[place - 1]).Count() > 0.8 * table.Count;
    }

    // A historian writes each point when it changes, so no two need share a time. They do share a stretch of time. On
    // one even grid, a word that stays for a while is a state or a tariff.
    private bool HasTimesOfItsOwn(int column)
    {
        var opening = table.Rows.Take(Judged).Select(row => row[column]).ToList();
        var alternates = 3 * opening.Zip(opening.Skip(1)).Count(pair => pair.First != pair.Second) >= opening.Count;
        var isState = StateWord().IsMatch(table.Headers[column]) || table.Mostly(column, StateWord().IsMatch);
        var mayBeTag =
            IsHeadedAsTag(column) || (!isState && columns.Exists(other => ValueWord().IsMatch(table.Headers[other])));
        if (!(AreUneven() ? mayBeTag : IsHeadedAsTag(column) && alternates))
        {
            return false;
        }

        Dictionary<string, (DateTime First, DateTime Last)> spans = [];
        for (var row = 0; row < table.Count && 2 * spans.Count <= table.Count; row++)
        {
            var (tag, wall) = (table[row][column], time.Moments[row].Wall);
            var (first, last) = spans.GetValueOrDefault(tag, (wall, wall));
            spans[tag] = (wall < first ? wall : first, wall > last ? wall : last);
        }

        var ordered = spans.Values.Order().ToList();
        return 2 * spans.Count <= table.Count
            && !spans.ContainsKey("")
            && ordered.Zip(ordered.Skip(1)).Any(pair => pair.Second.First < pair.First.Last);
    }

    private bool IsHeadedAsTag(int column) => TagWord().IsMatch(table.Headers[column]);

    private bool AreUneven()
    {
        // A table may be sorted by tag, so its rows are not taken from the top alone.
        var walls = Array.ConvertAll(time.Moments, moment =>
            moment.Wall.Ticks / TimeSpan.TicksPerSecond + (60 * (moment.Period ?? 0))
        );
        Array.Sort(walls);
        var distances = walls.Take(Judged).Zip(walls.Skip(1), (earlier, later) => later - earlier).Order().ToList();
        var median = distances.ElementAtOrDefault(distances.Count / 2);
        return distances.Count(distance => Math.Abs(distance - median) <= median / 5) < 0.6 * distances.Count;
    }

    // Whole numbers without a unit are codes if the readings stand elsewhere.
    private bool HoldsCodes(int column) =>
        table.Units[column] is null
        && table.IsNumeric(column)
        && table.Sample(column).All(cell => cell.All(char.IsAsciiDigit))
        && (time.DayColumns.Count > 0 || (columns.Where(table.IsNumeric).Skip(1).Any() && Repeats(column)));

    private bool Repeats(int column) =>
        3
            * table
                .Rows.Select(row => row[column].GetHashCode(StringComparison.Ordinal))
                .Distinct()
                .Take((table.Count / 3) + 1)
                .Count()
        <= table.Count;

    [GeneratedRegex(
        @"^(?:tag|point|item|entity|meter|sensor|signal|channel|device|variable|parameter|feeder|site|series|metric)?"
            + @"[ _]?(?:name|id)?$(?<=.)|^(?:messstelle|datenpunkt|z\u00e4hler|z\u00e4hlpunkt)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TagWord();

    // Above the readings of several points, no header can say what they measure.
    [GeneratedRegex(
        @"^(?:_?value|val|v|wert|messwert|valeur|valor|waarde|reading|state|column [0-9]+)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ValueWord();

    [GeneratedRegex(
        @"qualit|status|state|flag|tarif|source|comment|remark|weekday|^(?:good|bad|ok|uncertain|open|closed|on|off"
            + @"|valid|invalid|true|false|.)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex StateWord();
}
