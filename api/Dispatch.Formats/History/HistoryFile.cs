using Dispatch.Contracts;
using Dispatch.Formats.History.Files;
using Dispatch.Formats.History.Market;
using Dispatch.Formats.History.Values;
using Dispatch.Series;

namespace Dispatch.Formats.History;

/// <summary>The series of an upload, and how it was read.</summary>
public sealed record Upload(TimeSeries[] Series, FileReading Reading, string[] Warnings);

/// <summary>
/// Unpacks an upload of measurements, has each of its files read, and gathers their series.
/// </summary>
public sealed class HistoryFile
{
    private const int MostWarnings = 200;
    private readonly HistoryOptions options;
    private readonly Func<ArraySegment<byte>, HistoryUpload>? parseJson;
    private readonly Evidence evidence;
    private readonly IntervalBudget budget = new();
    private readonly List<string> warnings = [];
    private readonly MarketPrices market;

    private HistoryFile(HistoryOptions options, Func<ArraySegment<byte>, HistoryUpload>? parseJson, Evidence evidence)
    {
        (this.options, this.parseJson, this.evidence) = (options, parseJson, evidence);
        market = new(options, budget, warnings);
    }

    /// <param name="parseJson">Parses and validates a file that is JSON.</param>
    public static Upload Read(
        ArraySegment<byte> file,
        HistoryOptions options,
        Func<ArraySegment<byte>, HistoryUpload>? parseJson = null
    )
    {
        Evidence evidence = new();
        return new HistoryFile(options, parseJson, evidence).ReadAll(file)
            ?? new HistoryFile(options, parseJson, evidence).ReadAll(file)!;
    }

    /// <summary>What a workbook, ZIP or gzip unpacks to, counted to just past a limit; 0 for any other file.</summary>
    public static double UnpackedBytes(ArraySegment<byte> file, long limit) => Packages.UnpackedBytes(file, limit);

    /// <summary>Whether it is a ZIP or gzip, and no workbook.</summary>
    public static bool IsPacked(ArraySegment<byte> file) => Packages.KindOf(file) is not null;

    private static string[] Shortened(string[] all) =>
        all.Length <= MostWarnings
            ? all
            :
            [
                .. all[..MostWarnings],
                $"There are {all.Length - MostWarnings} more warnings. \"column\" shows those of one series.",
            ];

    // Null if the first reading leaves a doubt that a second may settle.
    private Upload? ReadAll(ArraySegment<byte> upload)
    {
        List<(string File, TimeSeries Series)> parts = [];
        List<DispatchException> passedOver = [];
        List<(string? File, string Warning)> noted = [];
        var (reading, hasDoubt) = ((FileReading?)null, false);
        foreach (var (name, bytes) in new Packages(options.MaxUnpackedBytes).Unpack(new(null, upload), options.Sheet))
        {
            List<string> own = [];
            if (
                name is not null
                && options.Sheet is { } sheet
                && !Packages.IsNamed(name, sheet)
                && !Workbook.Holds(bytes)
            )
            {
                passedOver.Add(
                    FileFaults.Unreadable(
                        "sheet",
                        $"no file {FileFaults.Quote(sheet)} in the ZIP, which has {FileFaults.Quote(name)}, for one"
                    )
                );
                continue;
            }

            try
            {
                var (series, read) = ReadOne(
                    new(name, bytes),
                    name is not null && Packages.IsNamed(name, options.Sheet) ? options with { Sheet = null } : options,
                    own
                );
                parts.AddRange(series.Select(one => (name ?? "", one)));
                reading ??= read with { Packing = Packages.KindOf(upload) };
                noted.AddRange(own.Select(warning => (name, warning)));
            }
            catch (DispatchException exception)
                when (name is not null
                    && !evidence.IsSecondReading
                    && exception.Problem.Errors?.Keys.First() is "dateOrder" or "decimalMark"
                )
            {
                hasDoubt = true;
            }
            catch (DispatchException exception) when (name is not null)
            {
                // A ZIP may hold notes, or files of other columns. A fault within a table is not passed over.
                var named = FileFaults.Within(name, exception);
                passedOver.Add(FileFaults.IsNoTable(exception) ? named : throw named);
                warnings.Add($"{FileFaults.Quote(name)} was left out. {exception.Message}");
            }
        }

        if (!evidence.IsSecondReading && (hasDoubt || evidence.ShowsIdleTotals))
        {
            evidence.IsSecondReading = true;
            return null;
        }

        var prices = market.Series(mustHaveColumn: parts.Count == 0);
        parts.AddRange(prices.Select(series => ("the market documents", series)));

        // What holds for several files is said once.
        var areSeveral = parts.DistinctBy(part => part.File).Count() > 1;
        warnings.AddRange(
            noted
                .Distinct()
                .GroupBy(note => note.Warning, note => note.File)
                .Select(files =>
                    areSeveral && files.Count() == 1 ? $"In {FileFaults.Quote(files.First()!)}: {files.Key}" : files.Key
                )
        );
        if (reading is null)
        {
            throw passedOver.FirstOrDefault() ?? FileFaults.Unreadable("file", "is an empty ZIP");
        }

        var joined = areSeveral ? PackedSeries.Join(parts, budget) : parts.ConvertAll(part => part.Series);
        return new(SeriesNames.Settle(joined, options.Series, warnings), reading, Shortened([.. warnings.Distinct()]));
    }

    private (List<TimeSeries> Series, FileReading Reading) ReadOne(
        PackedFile file,
        HistoryOptions own,
        List<string> noted
    ) =>
        MarketDocument.Holds(file.Bytes) ? ([], market.Add(file.Name, file.Bytes, noted))
        : parseJson is not null && JsonSeries.Holds(file.Bytes)
            ? (JsonSeries.Of(parseJson(file.Bytes), own, noted), new() { Format = "json" })
        : new SheetReader(own, budget, evidence, noted).Read(file.Bytes);
}
