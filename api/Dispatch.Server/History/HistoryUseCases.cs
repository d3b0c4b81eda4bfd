using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Formats.History;
using Dispatch.Grid;
using Dispatch.Series;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.Errors;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;
using FluentValidation;

namespace Dispatch.Server.History;

/// <summary>Imports, extends, reads and deletes the measured series of a network.</summary>
internal sealed class HistoryUseCases(
    DispatchDb db,
    HistoryLearning learning,
    IValidator<HistoryParameters> parameterRules,
    IValidator<HistoryUpload> uploadRules,
    Limits limits,
    MemoryShare memory,
    HeavyWork heavy,
    TimeProvider clock
)
{
    // Memory per unpacked byte. A workbook spends some thirty bytes of XML on a cell, and a text table as few as two.
    private const double LeastPerByte = 4,
        MostPerTextByte = 16;

    /// <summary>Stores the series of a text table, a workbook, JSON or a market document, packed or not.</summary>
    /// <param name="readFile">Called only when all else is in order, since the file may be large.</param>
    public async Task<HistoryImport> ImportAsync(
        string id,
        HistoryParameters parameters,
        Func<Task<byte[]>> readFile,
        Caller caller,
        CancellationToken cancellation
    )
    {
        parameterRules.FaultsOf(parameters).ThrowIfAny(ProblemCodes.InvalidRequest);
        var network = await db.ReadNetworkAsync(id);
        var options = parameters.ToOptions(network.Zone, (long)limits.MaxUploadMegabytes << 20);
        var file = await readFile();
        await DrawForUnpackingAsync(file, options.MaxUnpackedBytes, cancellation);
        await learning.CatchUpAsync(id);
        var summaries = await db.ReadSummariesAsync(id);
        options = options with { Stored = summaries };
        var upload = await heavy.RunAsync(() => HistoryFile.Read(file, options, ParseJson), cancellation);
        var units = summaries.ToDictionary(series => series.Key, series => series.Value.Unit);
        Array.ForEach(upload.Series, series => units[series.Name] = series.Unit);
        var extended = await ExtendAsync(
            id,
            upload.Series,
            parameters.StepMinutes,
            dryRun: parameters.DryRun == true,
            caller
        );

        // The values are stored by now, so a caller who leaves must not turn that into a failure.
        var report = new ImportReport(new(network, units), upload.Series, extended);
        return await heavy.RunAsync(
            () => report.Of(upload.Reading, upload.Warnings, withPreviews: parameters.Preview == true),
            CancellationToken.None
        );
    }

    /// <summary>Merges each series into the stored one of its name, and gives the outcomes in their order.</summary>
    /// <param name="replacedStep">Stored values of this step may be replaced by those of a longer one.</param>
    /// <param name="dryRun">Only find out whether they can be merged.</param>
    public Task<List<(SeriesMerge Merge, HistoryDecision[] Decisions)>> ExtendAsync(
        string id,
        IReadOnlyCollection<TimeSeries> measured,
        int? replacedStep,
        bool dryRun,
        Caller caller
    ) => db.ChangeAsync(caller, clock, async () =>
        {
            await db.RequireNetworkAsync(id);
            List<(SeriesMerge, HistoryDecision[])> outcomes = [];
            foreach (var series in measured)
            {
                var existing = await db.Series.FindAsync(id, series.Name);
                var merge = existing?.Read() is { } stored
                    ? SeriesMerge.Of(stored, series, mayCoarsen: replacedStep == stored.StepMinutes)
                    : new(series, series, []);
                if (!dryRun)
                {
                    (existing ?? db.Series.Add(new() { NetworkId = id, Name = series.Name }).Entity).Write(
                        merge.Series
                    );
                }

                outcomes.Add((merge, existing?.ReadDecisions() ?? []));
            }

            return outcomes;
        });

    public async Task<Page<SeriesSummary>> ListAsync(string id, Paging paging, CancellationToken cancellation)
    {
        var network = await db.ReadNetworkAsync(id);
        await learning.CatchUpAsync(id);
        var profiles = new ProfileSeries(network, await db.ReadUnitsAsync(id));
        var rows = db.Series.Where(row => row.NetworkId == id).Select(row => new { row.Name, row.Summary });
        return await paging.ByNameAsync(
            rows,
            row => row.Name,
            row => Stored.Unpack<SeriesSummary>(row.Summary) with { Profile = profiles.ProfileOf(row.Name) },
            cancellation
        );
    }

    public async Task<SeriesValues> ReadValuesAsync(string id, string series, DateTimeOffset? from, DateTimeOffset? to)
    {
        Rules.RequireOrder(isReversed: from > to);
        await learning.CatchUpAsync(id);
        return (await db.FindSeriesAsync(id, series)).Read().Between(from, to).ToValues();
    }

    public async Task DeleteAsync(string id, string series, Caller caller)
    {
        // Or earlier readings would bring it back.
        await learning.CatchUpAsync(id);
        await db.ChangeAsync(caller, clock, async () => db.Series.Remove(await db.FindSeriesAsync(id, series)));
    }

    // A file that unpacks to more than the limit is refused unread, and so needs no memory.
    private async Task DrawForUnpackingAsync(byte[] file, long limit, CancellationToken cancellation)
    {
        var (bytes, isPacked) = await heavy.RunAsync(
            () => (HistoryFile.UnpackedBytes(file, limit), HistoryFile.IsPacked(file)),
            cancellation
        );
        var megabytes = bytes > limit ? 0 : bytes / (1 << 20);
        limits.RequireMemory(isPacked ? LeastPerByte * megabytes : 0);
        await memory.DrawAsync((isPacked ? MostPerTextByte : LeastPerByte) * megabytes, cancellation);
    }

    // JSON has its own limit, also where it comes as a file.
    private HistoryUpload ParseJson(ArraySegment<byte> file) =>
        file.Count > (long)limits.MaxJsonMegabytes << 20
            ? throw Problems.BodyTooLarge(limits.MaxJsonMegabytes, nameof(Limits.MaxJsonMegabytes))
            : JsonInput.Parse(file.Count == file.Array!.Length ? file.Array : [.. file], uploadRules);
}
