using System.Text.RegularExpressions;
using Dispatch.Formats.History.Files;

namespace Dispatch.Formats.History.Tables;

/// <summary>Cuts a sheet into the tables that stand side by side on it, each with stamps of its own.</summary>
internal static partial class SideBySide
{
    private const int MaxTables = 2000;

    /// <summary>From left to right; the sheet itself if it holds one table.</summary>
    public static List<Sheet> Split(Sheet sheet)
    {
        List<SheetRow> sample = [.. sheet.Rows.Take(Sheet.SampleRows)];
        var columns = Enumerable
            .Range(0, sample.Select(row => row.Width).DefaultIfEmpty().Max())
            .Select(index => new SampledColumn(index, sample, sheet))
            .ToList();
        var (dates, hasReadings) = (columns.Where(column => column.HoldsDates).Take(1).ToList(), false);
        foreach (var column in dates.Count == 0 ? [] : columns.Skip(dates[0].Index + 1))
        {
            if (column.HoldsDates && hasReadings && HasOwnStamps(column, dates[^1], columns, sheet))
            {
                dates.Add(column);
                hasReadings = false;
            }

            hasReadings |= column.HoldsNumbers;
        }

        // Where no readings follow the last times, each table has its times after its readings, or those are no
        // table's.
        var haveTimesLast =
            !hasReadings && dates.Count > 1 && columns[..dates[0].Index].Exists(column => column.HoldsNumbers);
        List<int> starts =
        [
            0,
            .. haveTimesLast
                ? dates[..^1].Select(column => columns.FindIndex(column.Index, next => next.HoldsNumbers))
                : dates
                    .Zip(dates.Skip(1), (left, right) => StartOf(right.Index, dates[0].Index, left.Index, columns))
                    .SkipLast(hasReadings ? 0 : 1),
        ];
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

    // Other times of the same rows, such as their ends or when they were read, keep pace with the stamps or have none.
    private static bool HasOwnStamps(SampledColumn column, SampledColumn left, List<SampledColumn> all, Sheet sheet)
    {
        var (own, lefts) = (
            column.Times(all.ElementAtOrDefault(column.Index + 1)),
            left.Times(all.ElementAtOrDefault(left.Index + 1))
        );
        var (step, leftStep) = (StepOf(own), StepOf(lefts));
        var offsets = own.Keys.Intersect(lefts.Keys).Select(row => (own[row] - lefts[row]).Duration()).ToList();
        if (own.Count == lefts.Count && offsets.Count == own.Count && offsets.TrueForAll(offset => offset.Ticks == 0))
        {
            // Two meters that start together part at the first gap in either.
            var width = all.ElementAtOrDefault(column.Index + 1) is { HoldsNumbers: false } ? 2 : 1;
            bool Differ(SheetRow row) =>
                Enumerable.Range(0, width).Any(next => row[column.Index + next] != row[left.Index + next]);
            return sheet.Count > Sheet.SampleRows
                && !Differ(sheet[own.Keys.LastOrDefault()])
                && sheet.Rows.Skip(Sheet.SampleRows).Any(Differ);
        }

        var isEvent = DateColumns.NamesOtherEvent(column.Header);
        var isAlike =
            Stem(column.Header) == Stem(left.Header)
            || all[column.Index - 1].IsEmpty
            || IsNamedForItsReadings(column, all);
        var isShorter = own.Count < 0.9 * lefts.Count || lefts.Count < 0.9 * own.Count;
        var varies = 2 * own.Values.Distinct().Count() > own.Count;
        return column.Header == left.Header
            || (
                !isEvent
                && varies
                && (isAlike || isShorter || (step is not null && step != leftStep) || (step ?? leftStep) is null)
            )
            || (!isEvent && varies && offsets.TrueForAll(offset => offset.TotalDays >= 2));
    }

    // As "solar time" is, before "solar [kW]".
    private static bool IsNamedForItsReadings(SampledColumn column, List<SampledColumn> all)
    {
        static IEnumerable<string> Words(string header) =>
            Word().Matches(header).Select(word => word.Value).Where(word => !DateColumns.NamesTime(word));
        var readings = all.Skip(column.Index + 1).Take(2).FirstOrDefault(next => next.HoldsNumbers);
        return Words(column.Header).Intersect(Words(readings?.Header ?? ""), StringComparer.OrdinalIgnoreCase).Any();
    }

    // The distance that most rows keep, if there is one.
    private static TimeSpan? StepOf(Dictionary<int, DateTime> times)
    {
        var distances = times
            .Values.Zip(times.Values.Skip(1), (earlier, later) =>
                TimeSpan.FromMinutes(Math.Round((later - earlier).TotalMinutes))
            )
            .ToList();
        return
            distances.CountBy(distance => distance).FirstOrDefault(same => same.Value > 0.6 * distances.Count)
                is { Key.Ticks: not 0 } usual
            ? usual.Key
            : null;
    }

    private static string Stem(string header) => Numbering().Replace(header, "");

    // What stands before the first table's dates, such as a tag, stands before the others' too.
    private static int StartOf(int dates, int firstDates, int lastDates, List<SampledColumn> all)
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

    // What tells "Time 1" from "Time 2", "Time B" or "North.Time".
    [GeneratedRegex(@"[0-9]+|(?<!\p{L})\p{L}(?!\p{L})|^.*[.:](?=\p{L})|[\W_]")]
    private static partial Regex Numbering();

    [GeneratedRegex(@"[\p{L}\p{N}]{2,}")]
    private static partial Regex Word();
}
