using System.Globalization;
using System.Reflection;
using Dispatch.Contracts;
using ExcelDataReader;

namespace Dispatch.Formats.History.Files;

/// <summary>Reads an Excel workbook, old or new, into cells of text.</summary>
internal static class Workbook
{
    private static readonly DateTime Epoch1904 = new(1904, 1, 1);

    /// <summary>
    /// By its first bytes: .xlsx is a zip archive, and .xls a compound file or, up to Excel 4, bare records.
    /// </summary>
    public static bool Holds(ReadOnlySpan<byte> file) =>
        Archives.IsZip(file) || file is [0xD0, 0xCF, 0x11, 0xE0, ..] || IsBare(file);

    /// <summary>The named sheet, or else the longest.</summary>
    public static Sheet Read(ArraySegment<byte> file, HistoryOptions options, List<string> warnings)
    {
        List<(string Name, CellStore Cells)> sheets = [];
        bool from1904;
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(
                Archives.Open(file),
                new() { FallbackEncoding = CodePages.Find(options.Encoding ?? "") ?? TextDecoding.Windows1252 }
            );
            from1904 = CountsFrom1904(reader) || (IsBare(file) && HasRecord1904(file));
            do
            {
                var isWanted = options.Sheet is null || options.Sheet == reader.Name;
                sheets.Add((reader.Name, isWanted ? Cells(reader, from1904, options.MaxUnpackedBytes) : new()));
            } while (reader.NextResult());
        }
        catch (Exception exception) when (exception is not (DispatchException or OutOfMemoryException))
        {
            // The library reports a damaged file by whichever exception its parser runs into.
            throw FileFaults.Unreadable(
                "file",
                IsBare(file)
                    ? "is in an old Excel format that cannot be read; save it as .xlsx"
                    : "is a damaged or encrypted workbook, or another kind of Office file"
            );
        }

        var names = FileFaults.List(sheets.Select(sheet => FileFaults.Quote(sheet.Name)));
        var longest = sheets.MaxBy(sheet => sheet.Cells.RowCount);
        if (options.Sheet is not null && sheets.All(sheet => sheet.Name != options.Sheet))
        {
            throw FileFaults.Unreadable("sheet", $"no sheet {FileFaults.Quote(options.Sheet)}; there are {names}");
        }

        if (sheets.Count(sheet => sheet.Cells.RowCount > 0) > 1)
        {
            warnings.Add(
                $"Of the sheets {names}, only the longest, {FileFaults.Quote(longest.Name)}, was read. "
                    + "\"sheet\" chooses another."
            );
        }

        return new("workbook", longest.Cells) { CountsFrom1904 = from1904 };
    }

    // The record that opens BIFF 2, 3, 4 or 5, and its length. A tab in UTF-16 starts alike, but no text follows it so.
    private static bool IsBare(ReadOnlySpan<byte> file) => file is [0x09, 0 or 2 or 4 or 8, 4 or 6 or 8 or 16, 0, ..];

    // The library reads this flag from every format, but does not show it.
    private static bool CountsFrom1904(IExcelDataReader reader)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        var workbook = reader.GetType().GetProperty("Workbook", Any)!.GetValue(reader)!;
        return (bool)workbook.GetType().GetProperty("IsDate1904", Any)!.GetValue(workbook)!;
    }

    // Up to Excel 4, the flag is a record of the sheet. Each record starts with its type and its length.
    private static bool HasRecord1904(ReadOnlySpan<byte> records)
    {
        while (records is [_, _, var low, var high, ..] and not [0x22, 0, ..])
        {
            records = records[Math.Min(records.Length, 4 + low + (256 * high))..];
        }

        return records is [0x22, 0, 2, 0, 1, ..];
    }

    private static CellStore Cells(IExcelDataReader reader, bool from1904, long limit)
    {
        var store = new CellStore();

        // One cell in a far corner makes a small file a vast table.
        for (var line = 1; reader.Read(); line++)
        {
            store.Add(
                (long)line * reader.FieldCount * sizeof(long) <= limit ? line : throw Packages.TooLarge(limit),
                [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader.GetValue(column), from1904))]
            );
        }

        return store;
    }

    // Excel holds times as fractions of a day, so they are rounded to the second. A time alone has the first date of
    // the workbook's calendar.
    private static string Text(object? value, bool from1904 = false) =>
        value switch
        {
            DateTime time when from1904 && time.Year <= 1904 => Text(time - Epoch1904),
            DateTime time when time.Year <= 1900 => Text(time.TimeOfDay + TimeSpan.FromDays(time.Year == 1900 ? 1 : 0)),
            DateTime time => time.AddMilliseconds(500).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),

            // A whole stamp that is only shown as elapsed time.
            TimeSpan { TotalDays: > 20_000 and < 80_000 } span => Text(
                (from1904 ? Epoch1904 : DateTime.FromOADate(0)) + span
            ),
            TimeSpan span => TimeSpan.FromSeconds(Math.Round(span.TotalSeconds)) is var clock
                ? $"{(int)clock.TotalHours:00}:{clock.Minutes:00}:{clock.Seconds:00}"
                : "",
            double number when !double.IsInteger(number) => Sheet.NumberMark
                + number.ToString("R", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };
}
