using Dispatch.Formats.History.Files;
using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Tables;

/// <summary>Where a table's dates stand, and how a row's date is read: as null, if it has none.</summary>
internal sealed record DateSource(int[] Columns, Func<SheetRow, Stamp?> Of)
{
    /// <summary>The first of its columns.</summary>
    public int Column => Columns[0];

    /// <summary>
    /// Whether each date is a row of its own, above readings that have only their time in that column.
    /// </summary>
    public bool InHeadings { get; init; }

    /// <summary>The ways of writing dates are tried one by one.</summary>
    public static DateSource Find(Sheet sheet)
    {
        List<SheetRow> sample = [.. sheet.Rows.Take(Sheet.SampleRows)];
        return DayHeadings.Find(sample)
            ?? DateColumns.Find(sample, DateColumns.Spelled)
            ?? DateColumns.Find(sample, column => DateColumns.Numbered(column, sheet))
            ?? SplitDates.Find(sample)
            ?? throw FileFaults.NoTable("file", WhatItLacks(sample));
    }

    /// <summary>As a message shows it.</summary>
    public string TextOf(SheetRow row) =>
        Columns.Length == 1 ? row[Column] : string.Join(' ', Columns.Select(column => row[column])).Trim();

    private static string WhatItLacks(List<SheetRow> sample)
    {
        var dated = sample.FindAll(row => row.Cells().Any(cell => Stamps.Parse(cell) is not null));
        return sample.Count == 0 ? "is empty"
            : 2 * dated.Count >= sample.Count
                ? $"has dates, but no plain numbers beside them, as on line {dated[0].Line}: {dated[0].Quoted()}"
            : "has no column of dates, such as 2025-03-30 14:15 or 30.03.2025, beside a column of numbers";
    }
}
