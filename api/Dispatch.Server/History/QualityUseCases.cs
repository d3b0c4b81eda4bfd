using System.Security.Cryptography;
using Dispatch.Contracts;
using Dispatch.Forecasting.Quality;
using Dispatch.Grid;
using Dispatch.Series;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.History;

/// <summary>Reports what the checks find in a network's series, and keeps what operators decide about them.</summary>
internal sealed class QualityUseCases(
    DispatchDb db,
    HistoryLearning learning,
    MemoryShare memory,
    HeavyWork heavy,
    TimeProvider clock
)
{
    private const int MaxDecisions = 1000;

    // The stored bytes, the series, and the copies that the checks work on.
    private const double MegabytesPerStoredByte = 6.0 / (1 << 20);

    /// <param name="series">The name of the only series to report.</param>
    public async Task<Page<SeriesQuality>> ListAsync(
        string id,
        string? series,
        Paging paging,
        CancellationToken cancellation
    )
    {
        await learning.CatchUpAsync(id);
        var review = new HistoryReview(await db.ReadNetworkAsync(id), await db.ReadUnitsAsync(id));
        var rows = db
            .Series.Where(row => row.NetworkId == id && (series == null || row.Name == series))
            .Select(row => new { row.Name, row.Values.Length });
        var page = await paging.ByNameAsync(rows, row => row.Name, row => row, cancellation);
        if (series is not null && page.Items.Length == 0 && paging.Cursor is null)
        {
            throw HistoryQueries.NoSeries(id, series);
        }

        // One at a time, since together they may not fit the memory. One that is deleted meanwhile is not listed.
        await memory.DrawAsync(
            MegabytesPerStoredByte * page.Items.Select(row => row.Length).DefaultIfEmpty().Max(),
            cancellation
        );
        List<SeriesQuality> reports = [];
        foreach (var name in page.Items.Select(row => row.Name))
        {
            if (
                await db
                    .Series.AsNoTracking()
                    .FirstOrDefaultAsync(row => row.NetworkId == id && row.Name == name, cancellation) is
                { } row
            )
            {
                reports.Add(await heavy.RunAsync(() => review.Report(row.Read(), row.ReadDecisions()), cancellation));
            }
        }

        return new() { Items = [.. reports], NextCursor = page.NextCursor };
    }

    /// <summary>It replaces an earlier one about the same period or finding.</summary>
    public async Task<HistoryDecision> DecideAsync(
        string id,
        HistoryDecisionRequest request,
        Caller caller,
        CancellationToken cancellation
    )
    {
        var network = await db.ReadNetworkAsync(id);
        var finding = request.Finding is null ? null : await FindingAsync(id, network, request, cancellation);
        var (from, to) = finding is null ? PeriodOf(request, network) : (finding.From, finding.To);
        HistoryDecision decision = new()
        {
            Id = Convert.ToHexStringLower(
                SHA256.HashData(Stored.Pack(finding?.Id ?? $"{from.UtcTicks} {to.UtcTicks}"))[..8]
            ),
            Series = request.Series,
            Action = request.Action,
            Kind = finding?.Kind,
            From = from,
            To = to,
            Largest = finding?.Largest,
            Note = request.Note,
        };
        return await db.ChangeAsync(caller, clock, async () =>
        {
            var row = await db.FindSeriesAsync(id, request.Series);
            HistoryDecision[] all =
            [
                .. row.ReadDecisions()
                    .Where(other => other.Id != decision.Id)
                    .Append(decision)
                    .OrderBy(one => one.From)
                    .ThenBy(one => one.Id, StringComparer.Ordinal),
            ];
            row.WriteDecisions(
                all.Length <= MaxDecisions
                    ? all
                    : throw new DispatchException(
                        ProblemCodes.LimitExceeded,
                        $"A series can have {MaxDecisions} decisions. Delete some, or exclude longer periods."
                    )
            );
            return decision;
        });
    }

    public Task UndoAsync(string id, string series, string decision, Caller caller) =>
        db.ChangeAsync(caller, clock, async () =>
        {
            var row = await db.FindSeriesAsync(id, series);
            var all = row.ReadDecisions();
            row.WriteDecisions(
                all.Any(one => one.Id == decision)
                    ? [.. all.Where(one => one.Id != decision)]
                    : throw new DispatchException(
                        ProblemCodes.NotFound,
                        $"There is no decision \"{decision}\" about series \"{series}\"."
                    )
            );
            return row;
        });

    private static (DateTimeOffset From, DateTimeOffset To) PeriodOf(HistoryDecisionRequest request, Network network) =>
        request.FirstDay is { } first && LocalDay.FindZone(network.Zone) is { } zone
            ? (LocalDay.StartOf(first, zone), LocalDay.StartOf((request.LastDay ?? first).AddDays(1), zone))
            : (request.From!.Value, request.To!.Value);

    private async Task<HistoryFinding> FindingAsync(
        string id,
        Network network,
        HistoryDecisionRequest request,
        CancellationToken cancellation
    )
    {
        var review = new HistoryReview(network, await db.ReadUnitsAsync(id));
        var row = await db.FindSeriesAsync(id, request.Series);
        await memory.DrawAsync(MegabytesPerStoredByte * row.Values.Length, cancellation);
        return await heavy.RunAsync(
            () => review.Findings(row.Read(), row.ReadDecisions()).FirstOrDefault(one => one.Id == request.Finding),
            cancellation
        )
            ?? throw new DispatchException(
                ProblemCodes.NotFound,
                $"Series \"{request.Series}\" has no finding \"{request.Finding}\" now. New values may have changed it."
            );
    }
}
