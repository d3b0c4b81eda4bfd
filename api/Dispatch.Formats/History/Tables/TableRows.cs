using Dispatch.Formats.History.Files;
using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Tables;

/// <summary>Sorts the rows of a sheet into the head, the readings, what stands between those, and the footer.</summary>
internal sealed class TableRows
{
    private const int MostHeadRowsKnown = 100;
    private readonly Sheet sheet;
    private readonly DateSource dates;
    private readonly int first,
        last;

    public TableRows(Sheet sheet, DateSource dates)
    {
        (this.sheet, this.dates) = (sheet, dates);
        first = dates.InHeadings ? FirstBelowHeading() : FirstDated();
        last = sheet.Count - 1;
        while (last > first && !IsOfTable(sheet[last]))
        {
            last--;
        }

        Head = [.. sheet.Rows.Take(first).Where(row => !(dates.InHeadings && IsDated(row)))];
        while (Head is [.., var above, var lowest] && IsFirstExtra(lowest, above))
        {
            Extra.LeaveOut(lowest);
            Head.RemoveAt(Head.Count - 1);
        }

        if (
            dates.InHeadings
            && Head.Where(row => Stamps.ParseClock(row[dates.Column]) is not null && HasNumber(row)).ToList()
                is [var early, ..]
        )
        {
            throw FileFaults.Unreadable($"line {early.Line}", "is a reading, but no date stands above it");
        }

        Footer = sheet.Rows.Skip(last + 1).Cast<SheetRow?>().FirstOrDefault(row => !IsEmpty(row!.Value));
        Sort();
    }

    public List<SheetRow> Head { get; }

    /// <summary>The place in the sheet of each row of readings.</summary>
    public List<int> Readings { get; } = [];

    /// <summary>For each of those, the place of the row that has its date. It is null while each has its own.</summary>
    public List<int>? DateRows { get; private set; }

    public ExtraRows Extra { get; } = new();

    /// <summary>Its first row, if there is a footer.</summary>
    public SheetRow? Footer { get; }

    private static bool IsEmpty(SheetRow row) => row.Cells().All(cell => cell.Length == 0);

    private static string KeyOf(SheetRow row) => string.Join('\0', row.Cells()).TrimEnd('\0');

    private bool IsDated(SheetRow row) => dates.Of(row) is not null;

    private bool HasNumber(SheetRow row) => row.HasNumberBeside(dates.Columns);

    private bool LooksLikeReading(SheetRow row) => row[dates.Column] is [>= '0' and <= '9', ..] && HasNumber(row);

    private int FirstBelowHeading() =>
        sheet
            .Rows.SkipWhile(row => !IsDated(row))
            .First(row => !IsDated(row) && DayHeadings.IsTime(row[dates.Column]))
            .Index;

    private int FirstDated()
    {
        var index = sheet.Rows.Where(row => IsDated(row) && HasNumber(row)).Select(row => row.Index).FirstOrDefault(-1);
        if (index < 0)
        {
            throw FileFaults.Unreadable("file", "has no row with both a time and a number");
        }

        // Rows above it still belong to the table if they are gaps, or readings with a damaged time, which must not
        // pass for a header.
        while (index > 0 && (IsDated(sheet[index - 1]) || LooksLikeReading(sheet[index - 1])))
        {
            index--;
        }

        return index;
    }

    private bool IsOfTable(SheetRow row) =>
        dates.InHeadings
            ? DayHeadings.IsTime(row[dates.Column]) || (!IsDated(row) && LooksLikeReading(row))
            : IsDated(row) || LooksLikeReading(row) || (row[dates.Column].Length == 0 && ContinuesDay(row));

    // Where the date is written once a day, a row goes on with a time or period beside the empty date.
    private bool ContinuesDay(SheetRow row)
    {
        var beside = dates.Columns[^1] + 1;
        var opening = sheet
            .Rows.Skip(first)
            .Take(3)
            .FirstOrDefault(one => DayHeadings.IsTime(one[beside]), sheet[first]);
        return Stamps.ParseClock(opening[beside]) is not null
            ? Stamps.ParseClock(row[beside]) is not null
            : dates.Of(sheet[first])?.HasTime != true
                && !sheet.Rows.Skip(first).Take(3).All(IsDated)
                && opening[beside] is "0" or "1"
                && int.TryParse(row[beside], out _);
    }

    // The first day's heading or subtotal stands where the header would.
    private bool IsFirstExtra(SheetRow row, SheetRow above) =>
        HasNumber(row)
            ? row.Cells()
                .Take(dates.Column + 1)
                .Any(cell =>
                    ExtraRows.NamesTotal(cell)
                    || (ExtraRows.NamesDays(cell) && cell.Any(char.IsAsciiDigit) && above[dates.Column].Length > 0)
                )
            : ExtraRows.IsHeading(row)
                && row.Cells().Take(dates.Column).Any(cell => cell.Length > 0)
                && above[dates.Column].Length > 0;

    private void Sort()
    {
        // Exports that were joined end to end repeat their head.
        var repeated = Head.TakeLast(MostHeadRowsKnown).Select(KeyOf).ToHashSet();
        var dateRow = dates.InHeadings ? sheet.Rows.Take(first).Last(IsDated).Index : -1;
        Stamp? date = dateRow < 0 ? null : dates.Of(sheet[dateRow]);
        Readings.Capacity = last - first + 1;
        for (var index = first; index <= last; index++)
        {
            var row = sheet[index];
            if (dates.Of(row) is { } own)
            {
                (dateRow, date) = (index, own);
                if (!dates.InHeadings)
                {
                    Keep(index, index);
                }
            }
            else if (IsEmpty(row) || repeated.Contains(KeyOf(row)))
            {
                continue;
            }
            else if (IsExtra(row, date))
            {
                Extra.LeaveOut(row);
            }
            else
            {
                // A date that is written once a day holds for the empty cells below it. Any other row without a date is
                // kept to be refused, with its column's name.
                var isCarried = date is { HasTime: false } && (dates.InHeadings || dates.TextOf(row).Length == 0);
                Keep(index, isCarried ? dateRow : index);
            }
        }
    }

    private void Keep(int index, int dateRow)
    {
        DateRows ??= dateRow == index ? null : [.. Readings];
        Readings.Add(index);
        DateRows?.Add(dateRow);
    }

    private bool IsExtra(SheetRow row, Stamp? dateAbove)
    {
        var text = dates.TextOf(row);
        if (
            DayHeadings.IsTime(row[dates.InHeadings ? dates.Column : dates.Columns[^1] + 1])
            && dateAbove is { HasTime: false }
            && (dates.InHeadings || text.Length == 0)
        )
        {
            return false;
        }

        // Where readings take their date from above, a heading that is no date must not leave them the day before's.
        var needsDate = dates.InHeadings || DateRows is not null;
        return (ExtraRows.IsHeading(row) && !(needsDate && row.Cells().Any(cell => cell.Any(char.IsAsciiDigit))))
            || (
                HasNumber(row)
                && row.Cells().Any(ExtraRows.NamesTotal)
                && (ExtraRows.NamesTotal(text) || text is not [>= '0' and <= '9', ..])
            )
            || (HasNumber(row) && text is not [>= '0' and <= '9', ..] && EndsDay(row));
    }

    // Numbers without a stamp are a subtotal between two days, and a damaged reading within one.
    private bool EndsDay(SheetRow row) =>
        row.Index > first
        && dates.Of(sheet[row.Index - 1]) is { Clock: not null } before
        && sheet.Rows.Skip(row.Index + 1).Take(3).Select(dates.Of).FirstOrDefault(stamp => stamp is not null)
            is { } after
        && (before.HasTime || after.HasTime)
        && (before.Day != after.Day || !before.HasTime);
}
