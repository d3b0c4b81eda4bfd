using System.Runtime.CompilerServices;
using Dispatch.Contracts;

namespace Dispatch.Client;

public sealed partial class DispatchClient
{
    /// <summary>All networks, by id.</summary>
    public IAsyncEnumerable<NetworkSummary> ListNetworksAsync(CancellationToken cancellation = default) =>
        AllAsync((cursor, token) => Api.ListNetworksAsync(null, cursor, token), cancellation);

    /// <summary>All scenario sets of a network, by name.</summary>
    public IAsyncEnumerable<ScenarioSetSummary> ListScenarioSetsAsync(
        string network,
        CancellationToken cancellation = default
    ) => AllAsync((cursor, token) => Api.ListScenarioSetsAsync(network, null, cursor, token), cancellation);

    /// <summary>All measured series of a network, by name.</summary>
    public IAsyncEnumerable<SeriesSummary> ListHistoryAsync(string network, CancellationToken cancellation = default) =>
        AllAsync((cursor, token) => Api.ListHistoryAsync(network, null, cursor, token), cancellation);

    /// <summary>The coverage, findings and decisions of all series of a network by name, or of one.</summary>
    public IAsyncEnumerable<SeriesQuality> ListHistoryQualityAsync(
        string network,
        string? series = null,
        CancellationToken cancellation = default
    ) => AllAsync((cursor, token) => Api.ListHistoryQualityAsync(network, series, null, cursor, token), cancellation);

    /// <summary>All dispatches, or those of one top network, the newest first.</summary>
    public IAsyncEnumerable<DispatchRun> ListDispatchesAsync(
        string? network = null,
        CancellationToken cancellation = default
    ) => AllAsync((cursor, token) => Api.ListDispatchesAsync(network, null, cursor, token), cancellation);

    /// <summary>The same, of one planned day or in one state too.</summary>
    public IAsyncEnumerable<DispatchRun> FindDispatchesAsync(
        string? network = null,
        DateOnly? day = null,
        string? state = null,
        CancellationToken cancellation = default
    ) => AllAsync((cursor, token) => Api.FindDispatchesAsync(network, day, state, null, cursor, token), cancellation);

    /// <summary>All revisions of a dispatch, the oldest first.</summary>
    public IAsyncEnumerable<Revision> ListRevisionsAsync(string dispatch, CancellationToken cancellation = default) =>
        AllAsync((cursor, token) => Api.ListRevisionsAsync(dispatch, null, cursor, token), cancellation);

    /// <summary>All backtests, or those of one top network, the newest first.</summary>
    public IAsyncEnumerable<Backtest> ListBacktestsAsync(
        string? network = null,
        CancellationToken cancellation = default
    ) => AllAsync((cursor, token) => Api.ListBacktestsAsync(network, null, cursor, token), cancellation);

    /// <summary>A top network's days, the oldest first. Both dates are included.</summary>
    public IAsyncEnumerable<DayRecord> ListDaysAsync(
        string network,
        DateOnly? from = null,
        DateOnly? until = null,
        CancellationToken cancellation = default
    ) => AllAsync((cursor, token) => Api.ListDaysAsync(network, from, until, null, cursor, token), cancellation);

    /// <summary>A top network's stored readings, from one time and before another.</summary>
    public IAsyncEnumerable<StoredReading> ListReadingsAsync(
        string network,
        DateTimeOffset? from = null,
        DateTimeOffset? until = null,
        CancellationToken cancellation = default
    ) => AllAsync((cursor, token) => Api.ListReadingsAsync(network, from, until, null, cursor, token), cancellation);

    /// <summary>All events, or those after one, the oldest first.</summary>
    public IAsyncEnumerable<GridEvent> ListEventsAsync(
        string? network = null,
        string? after = null,
        string? kind = null,
        CancellationToken cancellation = default
    ) => AllAsync((cursor, token) => Api.ListEventsAsync(network, after, kind, null, cursor, token), cancellation);

    /// <summary>The same, from one time and before another.</summary>
    public IAsyncEnumerable<GridEvent> ListEventsBetweenAsync(
        DateTimeOffset? from,
        DateTimeOffset? until,
        string? network = null,
        string? after = null,
        string? kind = null,
        CancellationToken cancellation = default
    ) =>
        AllAsync(
            (cursor, token) => Api.ListEventsBetweenAsync(from, until, network, after, kind, null, cursor, token),
            cancellation
        );

    /// <summary>All webhooks, by id.</summary>
    public IAsyncEnumerable<Webhook> ListWebhooksAsync(CancellationToken cancellation = default) =>
        AllAsync((cursor, token) => Api.ListWebhooksAsync(null, cursor, token), cancellation);

    /// <summary>All keys, without their secrets.</summary>
    public IAsyncEnumerable<ApiKey> ListKeysAsync(CancellationToken cancellation = default) =>
        AllAsync((cursor, token) => Api.ListKeysAsync(null, cursor, token), cancellation);

    /// <summary>All participants, by id.</summary>
    public IAsyncEnumerable<Participant> ListParticipantsAsync(CancellationToken cancellation = default) =>
        AllAsync((cursor, token) => Api.ListParticipantsAsync(null, cursor, token), cancellation);

    /// <summary>All recorded changes, the newest first.</summary>
    public IAsyncEnumerable<AuditEntry> ListAuditAsync(CancellationToken cancellation = default) =>
        AllAsync((cursor, token) => Api.ListAuditAsync(null, cursor, token), cancellation);

    private static async IAsyncEnumerable<T> AllAsync<T>(
        Func<string?, CancellationToken, Task<Page<T>>> fetch,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        string? cursor = null;
        do
        {
            var page = await fetch(cursor, cancellation).ConfigureAwait(false);
            foreach (var item in page.Items)
            {
                yield return item;
            }

            cursor = page.NextCursor;
        } while (cursor is not null);
    }
}
