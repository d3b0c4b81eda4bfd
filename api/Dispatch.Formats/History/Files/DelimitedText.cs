using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace Dispatch.Formats.History.Files;

/// <summary>Reads CSV and its kin into cells of text, finding the encoding and the separator.</summary>
internal static class DelimitedText
{
    private const int MaxColumns = 25_000;
    private const int SampleLines = 200;

    public static Sheet Read(ArraySegment<byte> file, HistoryOptions options, List<string> warnings)
    {
        List<string> aboutEncoding = [];
        var (encoding, markLength) = CodePages.Choose(file, options, aboutEncoding);
        file = file[markLength..];
        var start = Encoding.GetEncoding(encoding.CodePage).GetString(file[..Math.Min(file.Count, 1 << 20)]);
        RefuseOtherKinds(start.AsSpan(0, Math.Min(start.Length, 4096)));
        warnings.AddRange(aboutEncoding);
        var sample = start.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Take(SampleLines).ToList();

        // A first line such as "sep=;" names the separator, as Excel has it.
        var declared =
            sample.FirstOrDefault()?.Trim('"') is { Length: 5 } first
            && first.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
                ? first[4..]
                : null;

        // The comma is tried late, since it may be the decimal mark of a file with another separator.
        var separator = declared is "\t" or ";" or "|" or ","
            ? declared
            : ((string[])["\t", ";", "|", ","]).FirstOrDefault(mark =>
                2 * sample.Count(line => IsOutsideQuotes(line, mark[0])) > sample.Count
            ) ?? " ";
        try
        {
            var text = new StreamReader(Archives.Open(file), encoding, detectEncodingFromByteOrderMarks: false);
            return new("text", Split(text, separator, skipsFirst: declared is not null))
            {
                Encoding = encoding.WebName,
                Separator = separator,
            };
        }
        catch (DecoderFallbackException)
        {
            throw FileFaults.Unreadable("encoding", $"the file has bytes that are no text in {encoding.WebName}");
        }
    }

    private static void RefuseOtherKinds(ReadOnlySpan<char> start)
    {
        if (start.ContainsAnyInRange('\0', '\u0008') || start.StartsWith("%PDF"))
        {
            throw FileFaults.NoTable("file", "is neither a text table, a workbook, a ZIP, gzip nor JSON");
        }

        foreach (var markup in (string[])["<?xml", "<html", "<!doctype", "<!--", "<table", "<soap"])
        {
            if (start.TrimStart().StartsWith(markup, StringComparison.OrdinalIgnoreCase))
            {
                throw FileFaults.NoTable("file", "is HTML or XML; if Excel opens it, save it there as .xlsx or CSV");
            }
        }
    }

    private static bool IsOutsideQuotes(string line, char mark) =>
        line.Split('"').Where((_, part) => part % 2 == 0).Any(part => part.Contains(mark));

    private static CellStore Split(TextReader text, string separator, bool skipsFirst)
    {
        using var parser = new CsvParser(
            text,
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = separator,
                WhiteSpaceChars = [],
                BadDataFound = null,
                MaxFieldSize = CellStore.LongestCell,
            }
        );
        var (store, line) = (new CellStore(), 0);
        try
        {
            _ = skipsFirst && parser.Read();
            while (parser.Read())
            {
                if (parser.Count > MaxColumns)
                {
                    throw FileFaults.Unreadable($"line {parser.RawRow}", $"has more than {MaxColumns} columns");
                }

                var cells = separator == " " ? [.. parser.Record!.Where(cell => cell.Length > 0)] : parser.Record!;
                for (var column = 0; column < cells.Length; column++)
                {
                    cells[column] = cells[column].Trim().Trim('\u001a', '\0');
                }

                store.Add(line = parser.RawRow, cells);
            }
        }
        catch (CsvHelperException)
        {
            throw FileFaults.Unreadable($"line {line + 1}", "has a cell without end; a quotation mark may be missing");
        }

        return store;
    }
}
