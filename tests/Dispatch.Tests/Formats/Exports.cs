using System.IO.Compression;
using System.Text;
using Dispatch.Formats.History;
using Dispatch.Series;

namespace Dispatch.Tests.Formats;

/// <summary>Makes small exports, and reads them in Berlin's zone.</summary>
internal static class Exports
{
    public static HistoryOptions Berlin { get; } = new("Europe/Berlin", 1 << 20);

    /// <summary>14 March 2025.</summary>
    public static DateTime Friday { get; } = new(2025, 3, 14);

    public static Upload Read(string text, HistoryOptions options = null) =>
        HistoryFile.Read(Bytes(text), options ?? Berlin);

    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    /// <summary>A row for each value, from the start of <see cref="Friday"/>.</summary>
    public static string Table(string header, int stepMinutes, params IEnumerable<object> values) =>
        string.Join(
            '\n',
            values
                .Select(
                    (value, index) =>
                        FormattableString.Invariant(
                            $"{Friday.AddMinutes(stepMinutes * index):yyyy-MM-dd HH:mm},{value}"
                        )
                )
                .Prepend(header)
        );

    /// <param name="start">By Berlin's clock, on <see cref="Friday"/> unless it has a date.</param>
    public static void Holds(TimeSeries series, string start, int stepMinutes, params IEnumerable<double> values)
    {
        Assert.Equal(
            (start.Length > 5 ? start : $"2025-03-14 {start}", stepMinutes),
            (
                FormattableString.Invariant($"{LocalDay.InZone(series.Start, "Europe/Berlin"):yyyy-MM-dd HH:mm}"),
                series.StepMinutes
            )
        );
        Assert.Equal(values.Select(value => Math.Round(value, 6)), series.Values.Select(value => Math.Round(value, 6)));
    }

    public static void Warns(Upload upload, string words) => Assert.Contains(words, string.Join('\n', upload.Warnings));

    public static byte[] Zip(params (string Name, byte[] Bytes)[] files)
    {
        using var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write(bytes);
            }
        }

        return zip.ToArray();
    }

    public static byte[] Gzip(byte[] file)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(file);
        }

        return packed.ToArray();
    }
}
