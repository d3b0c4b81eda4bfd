using Dispatch.Formats.History.Files;
using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Tables;

/// <summary>Finds dates that are written only as a heading above each day's readings.</summary>
internal static class DayHeadings
{
    public static DateSource? Find(List<SheetRow> sample)
    {
        var columns = DateColumns.Searched(sample).ToList();
        bool HasDate(SheetRow row) =>
            columns.Exists(column => Stamps.Parse(row[column]) is not null && !Numbers.IsNumber(row[column]));
        var heading = sample.FindIndex(row => DateOf(row) is not null);
        if (heading < 0)
        {
            return null;
        }

        var readings = sample.Skip(heading).Where(row => row.HasNumberBeside([]) && !HasDate(row)).ToList();
        var withNumbers = sample.Skip(heading).Count(row => row.HasNumberBeside([]));
        int FirstWith(Func<string, bool> test) =>
            columns.FirstOrDefault(
                column => 2 * readings.Count(row => test(row[column]) && row.HasNumberBeside([column])) > withNumbers,
                -1
            );
        var time = FirstWith(cell => Stamps.ParseClock(cell) is not null) is >= 0 and var clocks
            ? clocks
            : FirstWith(IsPeriod);

        // A row with both a date and a time is a reading, whose date is merely not repeated below it. A date in a title
        // above stamps that are numbers is no heading either.
        var hasOwnDates =
            time < 0
            || sample.Skip(heading).Any(row => HasDate(row) && Stamps.Parse(row[time]) is null && IsTime(row[time]))
            || readings.Exists(row => columns.Take(time - columns[0]).Any(column => Numbers.IsNumber(row[column])))
            || SplitDates.Find(sample) is not null;
        return hasOwnDates ? null : new([time], DateOf) { InHeadings = true };
    }

    public static bool IsTime(string cell) => IsPeriod(cell) || Stamps.ParseClock(cell) is not null;

    private static bool IsPeriod(string cell) => TimeOfDay.PeriodIn(cell) is not null;

    // The date opens its row, or follows a label such as "Date:". One after "Created" is not that of the readings.
    private static Stamp? DateOf(SheetRow row)
    {
        var cells = row.Cells().Where(cell => cell.Length > 0).Take(2).ToList();
        var isLabelled = cells is [var label, _] && label.Length <= 12 && DateColumns.NamesTime(label.TrimEnd(':'));
        var cell = cells.ElementAtOrDefault(isLabelled ? 1 : 0) ?? "";
        return
            Stamps.Parse(cell) is { HasTime: false } date
            && !Numbers.IsNumber(cell)
            && !DateColumns.NamesOtherEvent(string.Concat(cells))
            ? date
            : null;
    }
}
