using System.Buffers.Text;
using System.Globalization;
using System.Linq.Expressions;
using System.Text;
using Dispatch.Contracts;
using Dispatch.Grid;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Storage;

/// <summary>
/// Cuts a list into pages by the key of the last item, so that changes in between neither skip nor repeat any.
/// </summary>
internal sealed record Paging(int? Limit, string? Cursor)
{
    private const int DefaultLimit = 100,
        LargestLimit = 1000;

    public Task<Page<TItem>> ByNameAsync<TRow, TItem>(
        IQueryable<TRow> rows,
        Expression<Func<TRow, string>> name,
        Func<TRow, TItem> show,
        CancellationToken cancellation
    )
    {
        if (After() is { } after)
        {
            var compare = Expression.Call(
                name.Body,
                typeof(string).GetMethod(nameof(string.CompareTo), [typeof(string)])!,
                ((Expression<Func<string>>)(() => after)).Body
            );
            rows = rows.Where(
                Expression.Lambda<Func<TRow, bool>>(
                    Expression.GreaterThan(compare, Expression.Constant(0)),
                    name.Parameters
                )
            );
        }

        return TakeAsync(rows.OrderBy(name), row => name.Compile(preferInterpretation: true)(row), show, cancellation);
    }

    public Task<Page<TItem>> NewestFirstAsync<TRow, TItem>(
        IQueryable<TRow> rows,
        Func<TRow, TItem> show,
        CancellationToken cancellation
    )
        where TRow : NumberedRow
    {
        var before = AfterNumber() ?? long.MaxValue;
        return TakeAsync(
            rows.Where(row => row.Number < before).OrderByDescending(row => row.Number),
            row => $"{row.Number}",
            show,
            cancellation
        );
    }

    /// <param name="after">The rows past a key in its order, or all for null.</param>
    public Task<Page<TItem>> OldestFirstAsync<TRow, TItem>(
        Func<long?, IQueryable<TRow>> after,
        Func<TRow, long> keyOf,
        Func<TRow, TItem> show,
        CancellationToken cancellation,
        long highestKey = long.MaxValue
    ) =>
        AfterNumber() is var key && (key < 0 || key > highestKey)
            ? throw BadCursor()
            : TakeAsync(after(key), row => $"{keyOf(row)}", show, cancellation);

    private static DispatchException BadCursor() =>
        new Fault("cursor", "is not the nextCursor of this list").ToException(ProblemCodes.InvalidRequest);

    private long? AfterNumber() =>
        After() is not { } after ? null
        : long.TryParse(after, CultureInfo.InvariantCulture, out var number) ? number
        : throw BadCursor();

    private string? After() =>
        string.IsNullOrEmpty(Cursor) ? null
        : Base64Url.IsValid(Cursor)
        && Encoding.UTF8.GetString(Base64Url.DecodeFromChars(Cursor)) is ['>', .. var key]
        && !key.Contains('\0')
            ? key
        : throw BadCursor();

    private async Task<Page<TItem>> TakeAsync<TRow, TItem>(
        IQueryable<TRow> rows,
        Func<TRow, string> keyOf,
        Func<TRow, TItem> show,
        CancellationToken cancellation
    )
    {
        var limit = Limit is null or > 0
            ? Math.Min(Limit ?? DefaultLimit, LargestLimit)
            : throw new Fault("limit", "must be at least 1").ToException(ProblemCodes.InvalidRequest);
        var found = await rows.Take(limit + 1).ToListAsync(cancellation);
        return new()
        {
            Items = [.. found.Take(limit).Select(show)],
            NextCursor =
                found.Count > limit
                    ? Base64Url.EncodeToString(Encoding.UTF8.GetBytes($">{keyOf(found[limit - 1])}"))
                    : null,
        };
    }
}
