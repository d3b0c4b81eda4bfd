using System.Globalization;
using System.Text.RegularExpressions;

namespace Dispatch.Formats.History.Times;

/// <summary>Reads the many spellings of dates and times.</summary>
internal static partial class Stamps
{
    private static readonly string[][] Months =
    [
        ["jan", "j\u00e4n", "ene", "gen"],
        ["feb", "f\u00e9v", "fev"],
        ["mar", "m\u00e4r", "mrz", "mrt", "maa"],
        ["apr", "avr", "abr"],
        ["may", "mai", "mei", "mag"],
        ["jun", "juin", "giu"],
        ["jul", "juil", "lug"],
        ["aug", "ao\u00fb", "aou", "ago"],
        ["sep", "set"],
        ["oct", "okt", "ott"],
        ["nov"],
        ["dec", "dez", "d\u00e9c", "dic"],
    ];

    private static readonly Dictionary<string, int> ZoneHours = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Z"] = 0,
        ["UTC"] = 0,
        ["GMT"] = 0,
        ["WET"] = 0,
        ["WEST"] = 1,
        ["BST"] = 1,
        ["CET"] = 1,
        ["MEZ"] = 1,
        ["CEST"] = 2,
        ["MESZ"] = 2,
        ["EET"] = 2,
        ["EEST"] = 3,
    };

    /// <summary>A date, perhaps with a time; null if the cell is anything else.</summary>
    public static Stamp? Parse(string cell) => Parse(cell, out _);

    /// <param name="dateLength">Where the time starts in the cell.</param>
    public static Stamp? Parse(string cell, out int dateLength)
    {
        dateLength = 0;
        if (cell.Length is < 6 or > 90 || (DatePattern().Match(cell) is var match && !match.Success))
        {
            return null;
        }

        dateLength = match.Length;
        var (first, second, third) = (match.Groups["a"].Value, match.Groups["b"].Value, match.Groups["c"].Value);
        var order =
            char.IsLetter(first[0]) ? "mdy"
            : first.Length == 4 ? "ymd"
            : char.IsLetter(second[0]) ? "dmy"
            : null;
        var rest = cell[match.Length..];
        var stamp = new Stamp(
            Number(first),
            Number(second),
            Number(third),
            order,
            rest.Length == 0 ? null : ParseClock(rest, compact: true)
        );
        return
            (rest.Length == 0 || stamp.Clock is not null)
            && (stamp.Date("dmy") ?? stamp.Date("mdy") ?? stamp.Date("ymd")) is not null
            ? stamp
            : null;
    }

    /// <summary>
    /// An Excel serial, or Unix time in seconds or milliseconds. Each is taken only for the years 1979 to 2099, so the
    /// size of the number tells which it is.
    /// </summary>
    public static Stamp? ParseNumber(string cell, bool from1904) =>
        (Numbers.Parse(cell, '.') ?? Numbers.Parse(cell, ',')) switch
        {
            >= 29_000 and < 73_000 and var serial => Stamp.Of(
                (from1904 ? new DateTime(1904, 1, 1) : new DateTime(1899, 12, 30)).AddSeconds(
                    Math.Round(serial * 86_400)
                ),
                null
            ),
            >= 3e8 and < 4.1e9 and var seconds => Stamp.Of(
                DateTime.UnixEpoch.AddSeconds(Math.Round(seconds)),
                TimeSpan.Zero
            ),
            >= 3e11 and < 4.1e12 and var milliseconds => Stamp.Of(
                DateTime.UnixEpoch.AddSeconds(Math.Round(milliseconds / 1000)),
                TimeSpan.Zero
            ),
            _ => null,
        };

    /// <param name="compact">Whether bare digits, such as 0015, count as a time.</param>
    public static Clock? ParseClock(string cell, bool compact = false)
    {
        if (
            cell.Length > 80
            || (ClockPattern().Match(cell) is var match && !match.Success)
            || (match.Groups["compact"].Success && !compact && !match.Groups["half"].Success)
        )
        {
            return null;
        }

        var (hour, minute, second) = (
            Number(match.Groups["h"].ValueSpan),
            Number(match.Groups["m"].ValueSpan),
            Number(match.Groups["s"].ValueSpan)
        );
        hour =
            match.Groups["half"].ValueSpan is [var half] && hour <= 12
                ? (hour % 12) + (half is 'p' or 'P' ? 12 : 0)
                : hour;
        var (time, zone) = (new TimeSpan(hour, minute, second), match.Groups["zone"]);
        var offset =
            match.Groups["sign"].ValueSpan is [var sign]
                ? new TimeSpan(Number(match.Groups["oh"].ValueSpan), Number(match.Groups["om"].ValueSpan), 0)
                    * (sign == '-' ? -1 : 1)
            : zone.Success && ZoneHours.TryGetValue(zone.Value, out var hours) ? TimeSpan.FromHours(hours)
            : (TimeSpan?)null;
        var name = zone.Success && offset is null ? zone.Value : null;
        var until = match.Groups["until"] is { Success: true, Value: var end }
            ? (Parse(end)?.Clock ?? ParseClock(end, compact: true))?.Time
            : null;
        return time.TotalHours > 24 || minute > 59 || second > 59 || (name is not null && !ZoneName().IsMatch(name))
            ? null
            : new(time, offset, match.Groups["until"].Success) { Until = until, ZoneName = name };
    }

    /// <summary>Digits, or the name of a month; 0 for any other word.</summary>
    public static int Number(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || char.IsAsciiDigit(text[0]))
        {
            return text.IsEmpty ? 0 : int.Parse(text, CultureInfo.InvariantCulture);
        }

        var name = text.ToString();
        return 1
            + Array.FindIndex(Months, spellings =>
                spellings.Any(start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase))
            );
    }

    // After an optional weekday, a line each for 2025-03-14, 14.03.2025, 14 Mar 2025, March 14, 2025, 20250314 and the
    // East Asian form.
    [GeneratedRegex(
        """
            ^(?:\p{L}{2,10}\.?[,:]?\s+)??
            (?: (?<a>[0-9]{4})[-/.](?<b>[0-9]{1,2}|\p{L}{3,9})[-/.](?<c>[0-9]{1,2})(?![0-9])
              | (?<a>[0-9]{1,2})(?<mark>[-/.])\s?(?<b>[0-9]{1,2})\k<mark>\s?(?<c>[0-9]{4}|[0-9]{2})(?![0-9])
              | (?<a>[0-9]{1,2})(?:st|nd|rd|th)?[-/.\s]*(?<b>\p{L}{3,10})[-/.,\s]*(?<c>[0-9]{4}|[0-9]{2})(?![0-9])
              | (?<a>\p{L}{3,10})[-/.\s]+(?<b>[0-9]{1,2})(?:st|nd|rd|th)?[-/,\s]+(?<c>[0-9]{4}|[0-9]{2})(?![0-9])
              | (?<a>(?:19|20)[0-9]{2})(?<b>[01][0-9])(?<c>[0-3][0-9])
              | (?<a>[0-9]{4})[\u5e74\ub144]\s?(?<b>[0-9]{1,2})[\u6708\uc6d4]\s?(?<c>[0-9]{1,2})[\u65e5\uc77c] )
            (?:[T_:]|[,\s]+(?:-\s+|at\s+)?)?
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex DatePattern();

    // 13:15 or a compact 1315; then, each optional, am or pm, a mark of summer time, a zone, an offset and the end of a
    // range. Marks such as "DST" or 2A:15 mean the first pass to some and the second to others, so the order of the
    // rows decides.
    [GeneratedRegex(
        """
            ^\[?(?: (?<h>[0-9]{1,2})[ab]?[:h](?<m>[0-9]{2})(?::(?<s>[0-9]{2})(?:[.,][0-9]+)?)?
                  | (?<compact>(?<h>[0-9]{1,2})\.(?<m>[0-9]{2})(?:\.(?<s>[0-9]{2}))?
                              | (?<h>[0-9]{2})(?<m>[0-9]{2})(?<s>[0-9]{2})?|(?<h>[0-9]{1,2})) )
            (?:\s*(?<half>[ap])\.?m\.?|\s*(?:Uhr|h))?
            (?:\s*[(\[]?(?:\*|(?:dst|std?|[abx]|[sw]z|(?:sommer|winter|normal)zeit|summer|winter)\b)[)\]]?)?
            (?:\s*\(?(?<zone>(?!to\b|bis\b)[a-z]{1,4})\)?)?
            (?:\s?(?<sign>[-+])(?<oh>[0-2]?[0-9])(?::?(?<om>[0-5][0-9]))?)?
            (?:\s*(?:[-\u2013/~\uff5e]|to\b|bis\b)\s*(?<until>[0-9].*?))?\]?$
            """,
        RegexOptions.IgnorePatternWhitespace
            | RegexOptions.ExplicitCapture
            | RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant
    )]
    private static partial Regex ClockPattern();

    [GeneratedRegex("^[A-Z]{2,3}T$")]
    private static partial Regex ZoneName();
}
