using Dispatch.Contracts;
using Refit;

namespace Dispatch.Client;

public partial interface IDispatchApi
{
    /// <summary>A top network's routine.</summary>
    [Get("/v1/networks/{id}/routine")]
    Task<Routine> GetRoutineAsync(string id, CancellationToken cancellation = default);

    /// <summary>Has a top network planned every day.</summary>
    [Put("/v1/networks/{id}/routine")]
    Task<Routine> PutRoutineAsync(
        string id,
        [Body] Routine routine,
        [Header("If-Match")] string? ifMatch = null,
        CancellationToken cancellation = default
    );

    /// <summary>Deletes a routine, and keeps its days.</summary>
    [Delete("/v1/networks/{id}/routine")]
    Task DeleteRoutineAsync(string id, CancellationToken cancellation = default);

    /// <summary>Runs the routine now for a day. An idempotency key is made if none is given.</summary>
    [Post("/v1/networks/{id}/routine/runs")]
    Task<DispatchRun> RunRoutineAsync(
        string id,
        [Body] RoutineRunRequest request,
        [Header("Idempotency-Key")] string? idempotencyKey = null,
        CancellationToken cancellation = default
    );

    /// <summary>A top network's latest reading, what is wrong now, and its plans in force.</summary>
    [Get("/v1/networks/{id}/status")]
    Task<NetworkStatus> GetStatusAsync(string id, CancellationToken cancellation = default);

    /// <summary>Stores a reading, and gives the setpoints under the plan in force. It is safe to repeat.</summary>
    [Post("/v1/networks/{id}/readings")]
    Task<Setpoints> PostReadingAsync(
        string id,
        [Body] SetpointRequest reading,
        CancellationToken cancellation = default
    );

    /// <summary>A page of stored readings, from one time and before another.</summary>
    [Get("/v1/networks/{id}/readings")]
    Task<Page<StoredReading>> ListReadingsAsync(
        string id,
        DateTimeOffset? from = null,
        [AliasAs("to")] DateTimeOffset? until = null,
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>A page of days, the oldest first. Both dates are included.</summary>
    [Get("/v1/networks/{id}/days")]
    Task<Page<DayRecord>> ListDaysAsync(
        string id,
        DateOnly? from = null,
        [AliasAs("to")] DateOnly? until = null,
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>All those days as CSV, a row each.</summary>
    [Get("/v1/networks/{id}/days")]
    [Headers("Accept: text/csv")]
    Task<string> ListDaysCsvAsync(
        string id,
        DateOnly? from = null,
        [AliasAs("to")] DateOnly? until = null,
        CancellationToken cancellation = default
    );

    /// <summary>A day's record.</summary>
    [Get("/v1/networks/{id}/days/{date}")]
    Task<DayRecord> GetDayAsync(string id, [AliasAs("date")] DateOnly day, CancellationToken cancellation = default);

    /// <summary>A day's record as CSV, a row per step.</summary>
    [Get("/v1/networks/{id}/days/{date}")]
    [Headers("Accept: text/csv")]
    Task<string> GetDayCsvAsync(string id, [AliasAs("date")] DateOnly day, CancellationToken cancellation = default);

    /// <summary>Puts a dispatch in force for the steps of a day that have not begun.</summary>
    [Put("/v1/networks/{id}/days/{date}/dispatch")]
    Task<DayRecord> PutDayDispatchAsync(
        string id,
        [AliasAs("date")] DateOnly day,
        [Body] DayDispatch dispatch,
        CancellationToken cancellation = default
    );

    /// <summary>The plan in force as XML for the upstream operator, in the format cim or ess.</summary>
    [Get("/v1/networks/{id}/days/{date}/schedule")]
    [Headers("Accept: application/xml")]
    Task<string> GetScheduleAsync(
        string id,
        [AliasAs("date")] DateOnly day,
        string? format = null,
        CancellationToken cancellation = default
    );

    /// <summary>A page of events, the oldest first.</summary>
    [Get("/v1/events")]
    Task<Page<GridEvent>> ListEventsAsync(
        string? network = null,
        string? after = null,
        string? kind = null,
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>The same, from one time and before another.</summary>
    [Get("/v1/events")]
    Task<Page<GridEvent>> ListEventsBetweenAsync(
        DateTimeOffset? from,
        [AliasAs("to")] DateTimeOffset? until,
        string? network = null,
        string? after = null,
        string? kind = null,
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>A page of webhooks.</summary>
    [Get("/v1/webhooks")]
    Task<Page<Webhook>> ListWebhooksAsync(
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>A webhook, without its secret.</summary>
    [Get("/v1/webhooks/{id}")]
    Task<Webhook> GetWebhookAsync(string id, CancellationToken cancellation = default);

    /// <summary>Has events sent to an address.</summary>
    [Put("/v1/webhooks/{id}")]
    Task<Webhook> PutWebhookAsync(
        string id,
        [Body] Webhook webhook,
        [Header("If-Match")] string? ifMatch = null,
        CancellationToken cancellation = default
    );

    /// <summary>Deletes a webhook, and what waits to be sent to it.</summary>
    [Delete("/v1/webhooks/{id}")]
    Task DeleteWebhookAsync(string id, CancellationToken cancellation = default);
}
