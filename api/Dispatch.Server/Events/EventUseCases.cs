using System.Globalization;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Access;
using Dispatch.Server.Days;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Events;

/// <summary>Lists events.</summary>
internal sealed class EventUseCases(DispatchDb db, RunEndings runs)
{
    private static readonly string[] Kinds =
    [
        .. typeof(EventKinds).GetFields().Select(field => (string)field.GetValue(null)!),
    ];

    /// <param name="after">The id of the last one that the caller has.</param>
    public async Task<Page<GridEvent>> ListAsync(
        string? network,
        string? kind,
        string? after,
        Paging paging,
        Caller caller,
        CancellationToken cancellation
    )
    {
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
            .Where(row => row.Number > known && (scope == null || scope.Contains(row.NetworkId)));
        return await paging.OldestFirstAsync(
            cursor => rows.Where(row => row.Number > (cursor ?? 0)).OrderBy(row => row.Number),
            row => row.Number,
            row => Stored.Unpack<GridEvent>(row.Body),
            cancellation
        );
    }
}
