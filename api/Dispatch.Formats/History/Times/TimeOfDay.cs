using System.Text.RegularExpressions;
using Dispatch.Formats.History.Tables;

namespace Dispatch.Formats.History.Times;

/// <summary>The columns that give the time within a day, where the date has none, and how a row's is read.</summary>
/// <param name="ClockOf">By row, unless the columns number periods.</param>
/// <param name="PeriodOf">By row and from 0, if they do.</param>
internal sealed partial record TimeOfDay(int[] Columns, Func<int, Clock>? ClockOf, Func<int, int>? PeriodOf)
{
    private const int PeriodRows = 2000;

    /// <summary>The ways of writing it are tried one by one. Null if the table has none.</summary>
    public static TimeOfDay? Find(Table table, List<int> columns) =>
        Clocks(table, columns)
        ?? HourAndPart(table, columns)
        ?? Periods(table, columns)
        ?? StampsWithDummyDates(table, columns);

    // A day of minutes has 1500 periods when the clocks go back. A star or an X marks the hour that comes twice.
    public static int? PeriodIn(string cell) =>
        int.TryParse(cell.AsSpan().TrimEnd("*XABab"), out var number) && number is >= 0 and <= 1500 ? number : null;

    /// <summary>Whether a header names a part of the calendar or the clock.</summary>
    public static bool NamesPart(string header) => Part().IsMatch(header);

    public static bool HoldsClocks(Table table, int column) =>
        table.Mostly(column, cell =>
            Stamps.ParseClock(cell, compact: IsCompactTime(table, column, cell)) is not null
            && Stamps.Parse(cell) is null
        );

    // Period numbers are small whole numbers that mostly move by one within a day.
    public static bool CountsPeriods(Table table, int column)
    {
        if (table.Units[column] is not null || !table.Mostly(column, cell => PeriodIn(cell) is not null))
        {
            return false;
        }

        var rows = Enumerable
            .Range(0, Math.Min(table.Count, PeriodRows))
            .Where(row => !IsBlank(table[row][column]))
            .Select(row => (Day: table.Dates.Of(table.DateRowOf(row))?.Day, Number: PeriodIn(table[row][column]) ?? -9))
            .ToList();
        var steps = rows.Zip(rows.Skip(1))
            .Where(pair => pair.First.Day == pair.Second.Day && pair.First.Number != pair.Second.Number)
            .Select(pair => Math.Abs(pair.First.Number - pair.Second.Number))
            .ToList();
        return steps.Count(step => step == 1) > 0.7 * steps.Count
            && rows.Count > 0.7 * Math.Min(table.Count, PeriodRows)
            && rows.Count(row => row.Number >= 0) > 0.9 * rows.Count
            && rows.DistinctBy(row => row.Number).Count() > 2;
    }

    /// <summary>Whether the cell is what a heading or a subtotal has in place of a time.</summary>
    public static bool IsBlank(string cell) =>
        cell is not [>= '0' and <= '9', ..] && (Numbers.IsMissing(cell) || ExtraRows.NamesTotal(cell));

    private static TimeOfDay? Clocks(Table table, List<int> columns)
    {
        var reader = new StampReader();
        return columns.FirstOrDefault(column => HoldsClocks(table, column), -1) is >= 0 and var found
            ? new(
                [found],
                row => reader.Clock(table[row][found]) ?? throw table.Fault(row, found, "is no time of day"),
                null
            )
            : null;
    }

    // An hour with its minute, or with the number of an interval within it.
    private static TimeOfDay? HourAndPart(Table table, List<int> columns)
    {
        int Headed(string part) =>
            columns.FirstOrDefault(
                column =>
                    Part().Match(table.Headers[column]).Groups[part].Success
                    && table.Mostly(column, cell => PeriodIn(cell) <= 60),
                -1
            );
        var (hour, minute, interval) = (Headed("hour"), Headed("minute"), Headed("interval"));
        if (hour >= 0 && minute >= 0)
        {
            Clock ClockOf(int row) =>
                Stamps.ParseClock($"{Period(table, row, hour)}:{Period(table, row, minute):00}")
                ?? throw table.Fault(row, hour, "with its minute is no time of day");
            return new([hour, minute], ClockOf, null);
        }

        if (hour < 0 || interval < 0 || AllPeriods(table, interval).Max() is not ((2 or 4 or 6 or 12) and var parts))
        {
            return null;
        }

        var first = Math.Min(AllPeriods(table, hour).Min(), 1);
        return new([hour, interval], null, row =>
            ((Period(table, row, hour) - first) * parts)
            + (
                Period(table, row, interval) is > 0 and var part
                    ? part - 1
                    : throw table.Fault(row, interval, "is no interval of an hour")
            )
        );
    }

    private static TimeOfDay? Periods(Table table, List<int> columns)
    {
        if (columns.FirstOrDefault(column => CountsPeriods(table, column), -1) is not (>= 0 and var found))
        {
            return null;
        }

        // Files count from 0 or from 1.
        var first = Math.Min(AllPeriods(table, found).Min(), 1);
        return new([found], null, row => Period(table, row, found) - first);
    }

    private static TimeOfDay? StampsWithDummyDates(Table table, List<int> columns)
    {
        bool Holds(int column) =>
            !DateColumns.NamesOtherEvent(table.Headers[column])
            && table.Sample(column).Select(Stamps.Parse).ToList() is var stamps
            && stamps.TrueForAll(stamp => stamp?.Clock is not null && stamp?.Day == stamps[0]?.Day)
            && stamps.Distinct().Count() > 1;
        return columns.FirstOrDefault(Holds, -1) is >= 0 and var found
            ? new(
                [found],
                row => Stamps.Parse(table[row][found])?.Clock ?? throw table.Fault(row, found, "is no time of day"),
                null
            )
            : null;
    }

    private static IEnumerable<int> AllPeriods(Table table, int column) =>
        table.Rows.Select(row => PeriodIn(row[column])).OfType<int>();

    private static int Period(Table table, int row, int column) =>
        PeriodIn(table[row][column]) ?? throw table.Fault(row, column, "is no period number");

    // 0015 could as well be a reading, and "00 - 01" a tag, so each is a time only under a header that says so.
    private static bool IsCompactTime(Table table, int column, string cell) =>
        cell.Length >= 4
        && table.Units[column] is null
        && (
            ClockWord().IsMatch(table.Headers[column])
            || (HourRange().IsMatch(cell) && HourWord().IsMatch(table.Headers[column]))
        );

    [GeneratedRegex(@"^[0-9]{1,2}\s?[-\u2013]\s?[0-9]{1,2}$")]
    private static partial Regex HourRange();

    [GeneratedRegex("hour|stunde|uur", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex HourWord();

    [GeneratedRegex("time|zeit|heure|tijd|hora|hhmm", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ClockWord();

    [GeneratedRegex(
        @"^(?:(?:opr|delivery|trading|settlement)[ _]?)?(?:(?<hour>h|hh|hr|he|hour|hour[ _]?ending|stunde|heure|uur"
            + @"|hora|ora)"
            + @"|(?<minute>mi|mm|min|minute|minuut|minuto)|(?<interval>interval|quarter|qh)"
            + @"|period|year|month|week|weekday|day|jahr|monat|woche)(?: \(column [0-9]+\))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Part();
}
