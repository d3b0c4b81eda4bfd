using System.Globalization;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Access;
using Dispatch.Server.Days;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Events;

/// <summary>Which events to list. Null stands for any.</summary>
/// <param name="After">The id of the last one that the caller has.</param>
/// <param name="To">Only those before this time.</param>
internal sealed record EventFilter(
    string? Network,
    string? Kind,
    string? After,
    DateTimeOffset? From,
    DateTimeOffset? To
);

/// <summary>Lists events.</summary>
internal sealed class EventUseCases(DispatchDb db, RunEndings runs)
{
    private static readonly string[] Kinds =
    [
        .. typeof(EventKinds).GetFields().Select(field => (string)field.GetValue(null)!),
    ];

    public async Task<Page<GridEvent>> ListAsync(
        EventFilter filter,
        Paging paging,
        Caller caller,
        CancellationToken cancellation
    )
    {
        var (network, kind, after, from, to) = filter;
        Rules.RequireOrder(isReversed: from > to);
        Rules.RequireOneOf("kind", kind, Kinds);
        caller.Require(network is null ? [] : [network]);
        if (
            !long.TryParse(
                after is null or "" ? "0" : after,
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out var known
            )
        )
        {
            throw new Fault("after", "must be the id of an event").ToException(ProblemCodes.InvalidRequest);
        }

        await runs.CatchUpAsync(network);
        var scope = caller.Key.Networks;
        var rows = db
            .Events.AsNoTracking()
            .Where(row => (network == null || row.NetworkId == network) && (kind == null || row.Kind == kind))
            .Where(row => (from == null || row.Time >= from) && (to == null || row.Time < to))
            .Where(row => row.Number > known && (scope == null || scope.Contains(row.NetworkId)));
        return await paging.OldestFirstAsync(
            cursor => rows.Where(row => row.Number > (cursor ?? 0)).OrderBy(row => row.Number),
            row => row.Number,
            row => Stored.Unpack<GridEvent>(row.Body),
            cancellation
        );
    }
}
