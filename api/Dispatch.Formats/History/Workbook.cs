using System.Globalization;
using Dispatch.Contracts;
using ExcelDataReader;

namespace Dispatch.Formats.History;

/// <summary>Reads an Excel workbook, old or new, into cells of text.</summary>
internal static class Workbook
{
    /// <summary>By its first bytes: .xlsx is a zip archive, and .xls a compound file.</summary>
    public static bool Holds(ReadOnlySpan<byte> file) =>
        Archives.IsZip(file) || file.StartsWith((ReadOnlySpan<byte>)[0xD0, 0xCF, 0x11, 0xE0]);

    /// <summary>The named sheet, or else the longest.</summary>
    public static Sheet Read(ArraySegment<byte> file, HistoryOptions options, List<string> warnings)
    {
        List<(string Name, List<SheetRow> Rows)> sheets = [];
        try
        {
            var stream =
                UnpackedBytes(file) <= options.MaxUnpackedBytes
                    ? Archives.Open(file)
                    : throw TooLarge(options.MaxUnpackedBytes);
            using var reader = ExcelReaderFactory.CreateReader(
                stream,
                new() { FallbackEncoding = TextDecoding.Windows1252 }
            );
            do
            {
                var isWanted = options.Sheet is null || options.Sheet == reader.Name;
                sheets.Add((reader.Name, isWanted ? Rows(reader, options.MaxUnpackedBytes) : []));
            } while (reader.NextResult());
        }
        catch (Exception exception) when (exception is not (DispatchException or OutOfMemoryException))
        {
            // The library reports a damaged file by whichever exception its parser runs into.
            throw FileFaults.Unreadable(
                "file",
                "is a damaged or encrypted workbook, or an archive that is no Excel workbook"
            );
        }

        var names = FileFaults.List(sheets.Select(sheet => FileFaults.Quote(sheet.Name)));
        var longest = sheets.MaxBy(sheet => sheet.Rows.Count);
        if (options.Sheet is not null && sheets.All(sheet => sheet.Name != options.Sheet))
        {
            throw FileFaults.Unreadable("sheet", $"no sheet {FileFaults.Quote(options.Sheet)}; there are {names}");
        }

        if (sheets.Count(sheet => sheet.Rows.Count > 0) > 1)
        {
            warnings.Add(
                $"Of the sheets {names}, only the longest, {FileFaults.Quote(longest.Name)}, was read. "
                    + "\"sheet\" chooses another."
            );
        }

        return new("workbook", longest.Rows);
    }

    /// <summary>What a workbook unpacks to; 0 for any other file.</summary>
    public static double UnpackedBytes(ArraySegment<byte> file) => Archives.Sum(file, entry => entry.Length);

    private static DispatchException TooLarge(long limit) =>
        new(
            ProblemCodes.BodyTooLarge,
            $"Unpacked, the workbook is larger than the limit of {limit >> 20} MB (Dispatch:Limits:MaxUploadMegabytes)."
        );

    private static List<SheetRow> Rows(IExcelDataReader reader, long limit)
    {
        List<SheetRow> rows = [];

        // One cell in a far corner makes a small file a vast table.
        for (var line = 1; reader.Read(); line++)
        {
            string[] cells =
                (long)line * reader.FieldCount * sizeof(long) > limit
                    ? throw TooLarge(limit)
                    : [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader.GetValue(column)))];
            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                rows.Add(new(line, cells));
            }
        }

        return rows;
    }

    // Excel holds times as fractions of a day, so they are rounded to the second. A time alone has a date before 1901.
    private static string Text(object? value) =>
        value switch
        {
            DateTime time when time.Year <= 1900 => Text(time.TimeOfDay + TimeSpan.FromDays(time.Year == 1900 ? 1 : 0)),
            DateTime time => time.AddMilliseconds(500).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
            TimeSpan span => TimeSpan.FromSeconds(Math.Round(span.TotalSeconds)) is var clock
                ? $"{(int)clock.TotalHours:00}:{clock.Minutes:00}:{clock.Seconds:00}"
                : "",
            double number when !double.IsInteger(number) => Sheet.NumberMark
                + number.ToString("R", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };
}
