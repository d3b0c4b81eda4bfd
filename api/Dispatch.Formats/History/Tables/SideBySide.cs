using Dispatch.Formats.History.Files;
using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Tables;

/// <summary>Cuts a sheet into the tables that stand side by side on it, each with stamps of its own.</summary>
internal static class SideBySide
{
    private const int MaxTables = 2000;

    /// <summary>From left to right; the sheet itself if it holds one table.</summary>
    public static List<Sheet> Split(Sheet sheet)
    {
        List<SheetRow> sample = [.. sheet.Rows.Take(Sheet.SampleRows)];
        var columns = Enumerable
            .Range(0, sample.Select(row => row.Width).DefaultIfEmpty().Max())
            .Select(index => new Column(index, sample, sheet))
            .ToList();
        var first = columns.FindIndex(column => column.HoldsDates);
        List<int> starts = [0];
        var (lastDates, hasReadings) = (first, false);
        foreach (var column in first < 0 ? [] : columns.Skip(first + 1))
        {
            if (column.HoldsDates && hasReadings && HasOwnStamps(column, columns[lastDates], columns))
            {
                starts.Add(StartOf(column.Index, first, lastDates, columns));
                (lastDates, hasReadings) = (column.Index, false);
            }

            hasReadings |= column.HoldsNumbers;
        }

        // Times that no readings follow belong to the table before them.
        starts.RemoveAll(start => start > 0 && start == starts[^1] && !hasReadings);
        return starts.Count > MaxTables
            ? throw FileFaults.Unreadable("file", $"has more than {MaxTables} tables side by side")
            :
            [
                .. starts.Zip([.. starts.Skip(1), int.MaxValue], (from, to) =>
                    sheet with
                    {
                        FirstColumn = from,
                        EndColumn = to,
                    }
                ),
            ];
    }

    private static bool HasOwnStamps(Column column, Column left, List<Column> all)
    {
        var (time, leftTime) = (TimeBeside(column, all), TimeBeside(left, all));
        var isCopy = column.Cells.SequenceEqual(left.Cells) && (time?.Cells ?? []).SequenceEqual(leftTime?.Cells ?? []);
        var isOtherEnd = StatedStamps.NamedBy(column.Header) == "end" && StatedStamps.NamedBy(left.Header) != "end";
        var varies =
            time is not null
            || column.Cells.Where(cell => cell.Length > 0).Distinct().Count() is var distinct
                && 4 * distinct > column.Dates;
        return !isCopy
            && (column.Header == left.Header || (varies && !isOtherEnd && !DateColumns.NamesOtherEvent(column.Header)));
    }

    private static Column? TimeBeside(Column dates, List<Column> all) =>
        all.ElementAtOrDefault(dates.Index + 1) is { HoldsClocks: true } next ? next : null;

    // What stands before the first table's dates, such as a tag, stands before the others' too.
    private static int StartOf(int dates, int firstDates, int lastDates, List<Column> all)
    {
        var lead = 0;
        while (
            lead < firstDates
            && dates - lead - 2 > lastDates
            && all[dates - lead - 1] is var before
            && (before.Header.Length > 0 || !before.HoldsNumbers)
            && before.Header == all[firstDates - lead - 1].Header
        )
        {
            lead++;
        }

        return dates - lead;
    }

    /// <summary>What the first rows hold in one column.</summary>
    private sealed class Column
    {
        public Column(int index, List<SheetRow> sample, Sheet sheet)
        {
            Index = index;
            string[] cells = [.. sample.Select(row => row[index])];
            var top = cells.TakeWhile(cell => !Numbers.IsNumber(cell) && !IsDate(cell) && !IsClock(cell)).Count();
            Header = string.Join(' ', cells[..top].Where(cell => !Numbers.IsMissing(cell)).TakeLast(1));
            Cells = cells[top..];
            var filled = Cells.Where(cell => !Numbers.IsMissing(cell)).Take(40).ToList();
            var isNamed = DateColumns.NamesTime(Header) && Unit.InHeader(Header) is null;
            HoldsDates =
                2
                    * filled.Count(cell =>
                        Numbers.IsNumber(cell)
                            ? isNamed && (IsDate(cell) || Stamps.ParseNumber(cell, sheet.CountsFrom1904) is not null)
                            : IsDate(cell)
                    )
                > filled.Count;
            Dates = Cells.Count(cell => cell.Length > 0);
            HoldsNumbers =
                !HoldsDates && 2 * filled.Count(Numbers.IsNumber) > filled.Count && !TimeOfDay.NamesPart(Header);
            HoldsClocks = !HoldsDates && 2 * filled.Count(IsClock) > filled.Count;
        }

        public int Index { get; }

        public string Header { get; }

        /// <summary>Below the header.</summary>
        public string[] Cells { get; }

        /// <summary>How many of those are not empty.</summary>
        public int Dates { get; }

        public bool HoldsDates { get; }

        public bool HoldsNumbers { get; }

        public bool HoldsClocks { get; }

        private static bool IsDate(string cell) => Stamps.Parse(cell) is not null;

        private static bool IsClock(string cell) => Stamps.ParseClock(cell) is not null;
    }
}
