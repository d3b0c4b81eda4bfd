using System.Text.RegularExpressions;
using Dispatch.Formats.History.Times;
using Dispatch.Series;
using NodaTime;

namespace Dispatch.Formats.History;

/// <summary>
/// Settles the zone and the meaning of stamps between what the user and the file say.
/// </summary>
internal sealed partial class Conventions(HistoryOptions options)
{
    // Where a word starts within a name such as "HourUTC".
    private const string Hump = "(?-i:(?<=[a-z])(?=[A-Z]))";

    /// <summary>The user's, else one that the header of the time names, else the network's.</summary>
    public string ChooseZone(string headers)
    {
        var named = ZoneInHeader().Match(headers);

        // The names of fixed offsets have the POSIX sign: UTC+1 is Etc/GMT-1.
        return options.TimeZone
            ?? (
                named.Groups["hours"].Success ? $"Etc/GMT{-int.Parse(named.Groups["hours"].ValueSpan, null):+0;-0}"
                : named.Groups["utc"].Success ? "UTC"
                : named.Success ? "CET"
                : options.NetworkZone
            );
    }

    /// <summary>
    /// What an abbreviation such as CST means, if the zone uses it in that year. Several zones share each.
    /// </summary>
    public static TimeSpan OffsetNamed(string name, string zone, DateTime day, int line) =>
        ((int[])[0, 120, -120, 240])
            .Select(days =>
                LocalDay.FindZone(zone)!.GetZoneInterval(Instant.FromDateTimeOffset(new(day.AddDays(days), default)))
            )
            .FirstOrDefault(interval => interval.Name == name)
            ?.WallOffset.ToTimeSpan()
        ?? throw FileFaults.Ambiguous(
            "timeZone",
            $"line {line} has a time in {name}, which is not used in {zone}; set timeZone to the file's zone"
        );

    /// <summary>start or end. The user decides, unless the file is certain.</summary>
    public string ChooseStamps(StatedStamps stated) =>
        (stated.Certain ? stated.Stamps : options.Stamps ?? stated.Stamps) ?? "start";

    /// <summary>Of that choice, where it matters.</summary>
    public string[] StampWarnings(StatedStamps stated) =>
        (options.Stamps ?? stated.Stamps) switch
        {
            null =>
            [
                "The file does not say whether a stamp marks the start or the end of its interval, so start was taken. "
                    + "\"stamps\" settles it.",
            ],
            var asked when asked != ChooseStamps(stated) =>
            [
                $"\"stamps\" was not used, since the file itself gives each interval's {stated.Stamps}.",
            ],
            _ => [],
        };

    [GeneratedRegex(
        $@"(?:(?<![a-z])|{Hump})(?:(?<utc>UTC|GMT(?!\s*/))(?:\s?(?<hours>[-+](?:1[0-2]|0?[1-9]))(?::00)?(?![:0-9]))?"
            + @"(?![-+][0-9]*[1-9])|CET|CEST|MEZ|MESZ)(?:(?![a-z])|(?=(?-i:[A-Z][a-z])))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ZoneInHeader();
}
