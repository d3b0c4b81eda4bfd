using Dispatch.Formats.History.Files;
using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Tables;

/// <summary>What the first rows of a sheet hold in one column, before its tables are known.</summary>
internal sealed class SampledColumn
{
    private const int Judged = 40;
    private readonly string[] cells;
    private readonly bool from1904;

    public SampledColumn(int index, List<SheetRow> sample, Sheet sheet)
    {
        (Index, from1904) = (index, sheet.CountsFrom1904);
        cells = [.. sample.Select(row => row[index])];
        var top = cells
            .TakeWhile(cell => !Numbers.IsNumber(cell) && Stamps.Parse(cell) is null && Stamps.ParseClock(cell) is null)
            .Count();
        Header = cells[..top].LastOrDefault(cell => !Numbers.IsMissing(cell), "");
        var filled = cells[top..].Where(cell => !Numbers.IsMissing(cell)).Take(Judged).ToList();
        var mayBeNumbers = DateColumns.NamesTime(Header) && Unit.InHeader(Header) is null;
        HoldsDates =
            2 * filled.Count(cell => (mayBeNumbers || !Numbers.IsNumber(cell)) && StampIn(cell) is not null)
            > filled.Count;
        HoldsNumbers = !HoldsDates && 2 * filled.Count(Numbers.IsNumber) > filled.Count && !TimeOfDay.NamesPart(Header);
    }

    public int Index { get; }

    public string Header { get; }

    public bool HoldsDates { get; }

    public bool HoldsNumbers { get; }

    public bool IsEmpty => Array.TrueForAll(cells, cell => cell.Length == 0);

    /// <summary>By row, well enough to compare two columns: a period counts as an hour.</summary>
    /// <param name="beside">The next column, which may have the time of day.</param>
    public Dictionary<int, DateTime> Times(SampledColumn? beside)
    {
        var stamps = cells
            .Select(StampIn)
            .Index()
            .Where(one => one.Item is not null)
            .ToDictionary(one => one.Index, one => one.Item!.Value);
        TimeSpan TimeIn(int row) =>
            stamps[row].HasTime ? stamps[row].Clock!.Value.Time
            : beside is null or { HoldsNumbers: true } ? default
            : Stamps.ParseClock(beside.cells[row])?.Time
                ?? TimeSpan.FromHours(TimeOfDay.PeriodIn(beside.cells[row]) ?? 0);

        // The order that has all the dates, and of two the one in which they lie closer together.
        return ((string[])["dmy", "mdy"])
            .Select(order =>
                stamps
                    .Where(one => one.Value.Date(order) is not null)
                    .ToDictionary(one => one.Key, one => one.Value.Date(order)!.Value + TimeIn(one.Key))
            )
            .MinBy(times => (-times.Count, times.Values.DefaultIfEmpty().Max() - times.Values.DefaultIfEmpty().Min()))!;
    }

    private Stamp? StampIn(string cell) => Stamps.Parse(cell) ?? Stamps.ParseNumber(cell, from1904);
}
