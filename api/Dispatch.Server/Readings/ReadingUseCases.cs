using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Planning.Metering;
using Dispatch.Server.Access;
using Dispatch.Server.Alerts;
using Dispatch.Server.Configuration;
using Dispatch.Server.Days;
using Dispatch.Server.Metering;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Readings;

/// <summary>Stores a top network's readings with their answers, and lists them.</summary>
internal sealed class ReadingUseCases(
    DispatchDb db,
    ReadingAnswers answers,
    RunEndings runs,
    Limits limits,
    TimeProvider clock
)
{
    private const int KeptViolations = 10;
    private const string LateWarning = "A later reading has come before this one, so do not follow these setpoints.";

    /// <summary>The first reading of a time is the one that stays.</summary>
    public async Task<Setpoints> PostAsync(string id, SetpointRequest request, Caller caller)
    {
        var now = clock.GetUtcNow();
        await ReadingTimes.RequirePlausibleAsync(db, id, request.Time, now);
        await runs.CatchUpAsync(id);
        var (bounded, rounded) = ReadingFit.WithChargesInRange(request);
        var isLate = await ReadingTimes.IsLateAsync(db, id, request.Time, now);
        var answer = await answers.AnswerAsync(id, bounded, isLate, caller);
        var remarks = await db.RecordAsync(clock, () => StoreAsync(id, request, answer, now));
        string[] ahead = ReadingTimes.IsAhead(request.Time, now)
            ? [$"Its time is ahead of the server's clock, which shows {Wording.Minute(now)}."]
            : [];
        return answer.Setpoints with
        {
            Late = remarks.Contains(LateWarning) ? true : null,
            Warnings = [.. remarks, .. ahead, .. rounded, .. answer.Observation.Warnings, .. answer.Setpoints.Warnings],
        };
    }

    /// <summary>From one time, and before another.</summary>
    public async Task<Page<StoredReading>> ListAsync(
        string id,
        DateTimeOffset? from,
        DateTimeOffset? to,
        Paging paging,
        Caller caller,
        CancellationToken cancellation
    )
    {
        Rules.RequireOrder(isReversed: from > to);
        await db.RequireScopeOverTreeAsync(id, caller, limits);
        IQueryable<ReadingRow> After(long? ticks)
        {
            var (after, end) = (new DateTimeOffset(ticks ?? 0, TimeSpan.Zero), to ?? DateTimeOffset.MaxValue);
            var first = from > after ? from.Value : after;
            return db.ReadingsOf(id, first, end)
                .Where(row => row.Time != after && row.Time != end)
                .OrderBy(row => row.Time);
        }

        return await paging.OldestFirstAsync(
            After,
            row => row.Time.UtcTicks,
            row => row.Read(),
            cancellation,
            DateTimeOffset.MaxValue.UtcTicks
        );
    }

    private static StoredReading Shown(SetpointRequest request, ReadingAnswer answer, bool isLate, DateTimeOffset now)
    {
        var estimates =
            from value in answer.Observation.Values
            let channel = Channel.Parse(value.Key)
            where channel.Quantity == Quantity.EstimatedKw
            group (channel.Name, value.Value) by channel.Network;
        var estimatedKw = estimates.ToDictionary(network => network.Key, network => network.ToDictionary());
        return new()
        {
            Time = request.Time,
            ReceivedAt = now,
            Networks = request.Networks,
            Doubted = answer.Setpoints.Doubted,
            EstimatedKw = estimatedKw.Count == 0 ? null : estimatedKw,
            Late = isLate,
            Dispatch = answer.Setpoints.Dispatch,
            Setpoints = answer.Setpoints.Networks,
            Fallback = answer.Setpoints.Fallback,
            Verdict = answer.Setpoints.Verdict,
            Violations = answer.Setpoints.Violations is []
                ? null
                : [.. answer.Setpoints.Violations.Take(KeptViolations)],
        };
    }

    // Returns what the caller should know of it.
    private async Task<string[]> StoreAsync(
        string id,
        SetpointRequest request,
        ReadingAnswer answer,
        DateTimeOffset now
    )
    {
        var isLate = await ReadingTimes.IsLateAsync(db, id, request.Time, now);
        string[] late = isLate ? [LateWarning] : [];
        if (await db.ReadingsOf(id, request.Time, request.Time).FirstOrDefaultAsync() is { } first)
        {
            var isSame = JsonElement.DeepEquals(
                JsonElement.Parse(Stored.Pack(first.Read().Networks)),
                JsonElement.Parse(Stored.Pack(request.Networks))
            );
            return isSame
                ? late
                :
                [
                    .. late,
                    "A reading of this time is stored with other values. It stays, and this one is not stored.",
                ];
        }

        // The network may have been deleted meanwhile.
        await db.RequireNetworkAsync(id);
        var row = new ReadingRow
        {
            NetworkId = id,
            Time = request.Time,
            ReceivedAt = now,
            StepMinutes = answer.Day.StepMinutes,
            Values = Stored.Pack(answer.Observation.With(answer.Setpoints, areOrders: !isLate)),
            Body = Stored.Pack(Shown(request, answer, isLate, now)),
        };
        db.AddRange(row, BacklogRow.Of(row, BacklogRow.Days), BacklogRow.Of(row, BacklogRow.History));
        var isSlip = ReadingTimes.IsAhead(request.Time, now) && await db.HasPresentReadingAsync(id, now);
        await (isLate || isSlip ? Task.CompletedTask : ReadingAlerts.FollowAsync(db, row, answer, clock));
        return late;
    }
}
