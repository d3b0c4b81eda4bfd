using System.Text.RegularExpressions;
using Dispatch.Formats.History.Tables;

namespace Dispatch.Formats.History.Times;

/// <summary>
/// In a table with a row per day: a column of readings, with the time or the period from 0 that its header names.
/// </summary>
internal readonly partial record struct DayColumn(int Column, Clock? Clock, int Period)
{
    /// <summary>None unless the table has a row per day.</summary>
    public static List<DayColumn> Find(Table table, List<int> columns)
    {
        string[] header =
        [
            .. Enumerable.Range(0, table.Headers.Length).Select(column => table.Head.Row?[column] ?? ""),
        ];
        return ByTime(header, columns) ?? ByHourWithRepeat(header, columns) ?? ByNumber(table, header, columns) ?? [];
    }

    // Headers such as 00:15, 00:30 and so on.
    private static List<DayColumn>? ByTime(string[] header, List<int> columns)
    {
        static Clock? ClockIn(string cell) =>
            Stamps.ParseClock(cell) ?? Stamps.ParseClock(ClockInHeader().Match(cell).Value);
        var timed = columns
            .Select(column => new DayColumn(column, ClockIn(header[column]), 0))
            .Where(day => day.Clock is not null)
            .ToList();
        if (timed.Count < 12)
        {
            return null;
        }

        // A last column of 00:00 is the end of the day.
        var areRanges = Times.Clock.OffsetsAreRanges(timed.Select(day => day.Clock));
        var clocks = timed
            .Select(day => areRanges ? day.Clock?.AsRange() : day.Clock)
            .Select(
                (clock, place) =>
                    place > 0 && clock is { Time.Ticks: 0 } midnight
                        ? midnight with
                        {
                            Time = TimeSpan.FromDays(1),
                        }
                        : clock
            );
        return [.. timed.Zip(clocks, (day, clock) => day with { Clock = clock })];
    }

    // Hour 1 to Hour 24, with 3A and 3B for the hour that comes twice. They follow the clock, and do not count periods.
    private static List<DayColumn>? ByHourWithRepeat(string[] header, List<int> columns)
    {
        var hours = columns
            .Select(column => (Column: column, Match: HourHeader().Match(header[column])))
            .Where(cell => cell.Match.Success)
            .Select(cell =>
                (
                    cell.Column,
                    End: int.Parse(cell.Match.Groups[1].ValueSpan, null),
                    IsMarked: cell.Match.Groups[2].Success
                )
            )
            .ToList();
        Clock Before(int end) =>
            new(TimeSpan.FromHours(end - 1), null, IsRange: true) { Until = TimeSpan.FromHours(end) };
        return
            hours.Exists(hour => hour.IsMarked)
            && hours.Select(hour => hour.End).Distinct().SequenceEqual(Enumerable.Range(1, 24))
            ? hours.ConvertAll(hour => new DayColumn(hour.Column, Before(hour.End), 0))
            : null;
    }

    // Headers such as HH1, HH2 and so on. Beside a column of times, they would number meters instead.
    private static List<DayColumn>? ByNumber(Table table, string[] header, List<int> columns)
    {
        var numbered = columns
            .Select(column => (Column: column, Match: PeriodHeader().Match(header[column])))
            .Where(cell => cell.Match.Success)
            .Select(cell => (cell.Column, Number: int.Parse(cell.Match.Groups[1].ValueSpan, null)))
            .ToList();
        var oneRowADay =
            table.Count == 1
            || !columns
                .Except(numbered.Select(cell => cell.Column))
                .Any(column => table.Mostly(column, cell => Stamps.ParseClock(cell) is not null));
        var countsUp =
            numbered.Count >= 24
            && numbered[0].Number <= 1
            && numbered.Index().All(cell => cell.Item.Number == numbered[0].Number + cell.Index);
        return oneRowADay && countsUp
            ? [.. numbered.Select((cell, period) => new DayColumn(cell.Column, null, period))]
            : null;
    }

    [GeneratedRegex(
        "^(?:h|hour|stunde)?[ _]?([0-9]{1,2})([ab])?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex HourHeader();

    [GeneratedRegex("[0-9]{1,2}:[0-9]{2}")]
    private static partial Regex ClockInHeader();

    [GeneratedRegex(
        @"^(?:|h|hh|he|p|sp|q|qh|hour|period|interval|value|wert|kwh?)[ _]?([0-9]{1,3})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PeriodHeader();
}
