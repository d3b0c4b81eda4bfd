using Dispatch.Formats.History.Files;
using Dispatch.Formats.History.Times;
using Dispatch.Series;
using NodaTime;

namespace Dispatch.Formats.History.Layouts;

/// <summary>
/// The Australian market's NEM12: a 200 record for each channel of a meter, a 300 record for each of its days, and 400
/// records for the quality of parts of a day.
/// </summary>
internal static class Nem12
{
    // The market's clock is UTC+10 all year.
    private const string MarketZone = "Etc/GMT-10";

    public static Block? Read(Sheet sheet, HistoryOptions options, List<string> warnings)
    {
        if (sheet.Count > 0 && sheet[0].Cells() is ["100", "NEM13", ..])
        {
            throw FileFaults.Unreadable("file", "is NEM13, which has no intervals; ask for NEM12");
        }

        if (
            sheet.Count < 2
            || !(
                sheet[0].Cells() is ["100", "NEM12", ..]
                || (sheet[0][0], sheet[1][0]) is ("200", "300") && sheet[1].Width > 24
            )
        )
        {
            return null;
        }

        var zone = options.TimeZone ?? MarketZone;
        var channels = ReadChannels(sheet, warnings);
        if (sheet[sheet.Count - 1][0] != "900")
        {
            warnings.Add("The NEM12 file does not end with a 900 record, so it may be cut short.");
        }

        List<RowGroup> groups =
        [
            .. channels
                .Where(channel => channel.Days.Count > 0)
                .Select(channel => GroupOf(channel, LocalDay.FindZone(zone)!)),
        ];
        return new("nem12", groups, "\"300\"", zone, new("start", Certain: true), "ymd") { DecimalMark = '.' };
    }

    private static List<Channel> ReadChannels(Sheet sheet, List<string> warnings)
    {
        OrderedDictionary<string, Channel> channels = [];
        var (channel, minutes, day) = ((Channel?)null, 0, (Day?)null);
        foreach (var row in sheet.Rows)
        {
            switch (row[0])
            {
                case "200":
                    (channel, minutes, day) = (Open(row, channels), MinutesOf(row), null);
                    break;
                case "300" when channel is not null:
                    Add(channel, day = DayOf(row, minutes), warnings);
                    break;
                case "400" when day is not null:
                    MarkNull(day, row);
                    break;
                case "100" or "500" or "900":
                    break;
                default:
                    throw Fault(row, $"a record {FileFaults.Quote(row[0])} cannot stand here in NEM12");
            }
        }

        return [.. channels.Values];
    }

    private static Channel Open(SheetRow row, OrderedDictionary<string, Channel> channels)
    {
        var (name, unit) = ($"{row[1]} {row[4]}".Trim(), row[7].Length == 0 ? null : Unit.Stated(row[7]));
        channels.TryAdd(name, new(name, [row[1], row[4]], unit, []));
        return channels[name].Unit == unit
            ? channels[name]
            : throw Fault(row, $"the unit of {FileFaults.Quote(name)} changes to {FileFaults.Quote(row[7])}");
    }

    private static int MinutesOf(SheetRow row) =>
        int.TryParse(row[8], out var minutes) && minutes is > 0 and <= 60 && 1440 % minutes == 0
            ? minutes
            : throw Fault(row, $"{FileFaults.Quote(row[8])} is no length of an interval");

    // After the values comes their quality, which is a letter.
    private static Day DayOf(SheetRow row, int minutes)
    {
        var (count, date) = (
            1440 / minutes,
            Stamps.Parse(row[1])?.Date("dmy") ?? throw Fault(row, $"{FileFaults.Quote(row[1])} is no date")
        );
        var day = new Day(row, date, minutes, new bool[count], row[count + 5]);
        Array.Fill(day.IsNull, row[count + 2] is ['N', ..]);
        return row[count + 2] is [>= 'A' and <= 'Z', ..] && row[count + 1] is not [>= 'A' and <= 'Z', ..]
            ? day
            : throw Fault(row, $"a day of {minutes}-minute intervals needs {count} values, and then their quality");
    }

    // A day is sent again when its estimates are replaced.
    private static void Add(Channel channel, Day day, List<string> warnings)
    {
        if (channel.Days.TryGetValue(day.Date, out var earlier))
        {
            warnings.Add(
                $"{FileFaults.Quote(channel.Name)} has days more than once, "
                    + "and the version that was updated last was taken."
            );
        }

        var (newer, older) =
            string.CompareOrdinal(earlier?.Updated, day.Updated) > 0 ? (earlier!, day) : (day, earlier);
        channel.Days[day.Date] = newer with
        {
            Under = older?.Minutes == newer.Minutes ? older with { Under = null } : null,
        };
    }

    private static void MarkNull(Day day, SheetRow row)
    {
        if (
            !(
                int.TryParse(row[1], out var from)
                && int.TryParse(row[2], out var to)
                && from >= 1
                && from <= to
                && to <= day.IsNull.Length
            )
        )
        {
            throw Fault(row, $"its intervals must lie between 1 and {day.IsNull.Length}");
        }

        Array.Fill(day.IsNull, row[3] is ['N', ..], from - 1, to - from + 1);
    }

    private static RowGroup GroupOf(Channel channel, DateTimeZone zone)
    {
        var days = channel.Days.Values.ToArray();
        var count = 0;
        var firsts = Array.ConvertAll(days, day => (count += day.IsNull.Length) - day.IsNull.Length);
        var offsets = Array.ConvertAll(days, day =>
            zone.GetZoneInterval(Instant.FromDateTimeOffset(new(day.Date, default))).StandardOffset.ToTimeSpan()
        );
        (int Day, int Interval) At(int index)
        {
            var day = Array.BinarySearch(firsts, index) is var found && found < 0 ? ~found - 1 : found;
            return (day, index - firsts[day]);
        }

        Moment MomentAt(int index)
        {
            var (day, interval) = At(index);
            return new(days[day].Date.AddMinutes(interval * days[day].Minutes), offsets[day])
            {
                Seconds = 60 * days[day].Minutes,
            };
        }

        string TextAt(int index) =>
            At(index) is var (day, interval) && days[day].TextOf(interval) is { } text ? text : "";
        SeriesCells series = new(channel.Name, channel.Unit, TextAt, index => $"interval {At(index).Interval + 1}")
        {
            OtherNames = channel.OtherNames,
            ArePerInterval = true,
        };
        return new(count, MomentAt, index => days[At(index).Day].Row.Line, [series]);
    }

    private static Contracts.DispatchException Fault(SheetRow row, string cause) =>
        FileFaults.Unreadable($"line {row.Line}", cause);

    private sealed record Channel(string Name, string[] OtherNames, Unit? Unit, SortedDictionary<DateTime, Day> Days);

    /// <param name="IsNull">By interval: whether its value is a mere filler.</param>
    private sealed record Day(SheetRow Row, DateTime Date, int Minutes, bool[] IsNull, string Updated)
    {
        /// <summary>Another version of the day, which has the rest of it where a meter was exchanged.</summary>
        public Day? Under { get; init; }

        public string? TextOf(int interval) => IsNull[interval] ? Under?.TextOf(interval) : Row[interval + 2];
    }
}
