using Dispatch.Contracts;
using Dispatch.Server.Http;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Days;

/// <summary>The routes of a top network's days.</summary>
internal static class DayRoutes
{
    public const string Xml = "application/xml";

    public static void MapDays(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/v1/networks/{id}/days").WithTags("Days");
        routes
            .MapGet("", ListAsync)
            .Operation("listDays", Roles.Viewer, "List the records of days, the oldest first, as JSON or CSV")
            .AlsoForScada()
            .Produces<Page<DayRecord>>(StatusCodes.Status200OK, "application/json", "text/csv");
        routes
            .MapGet("/{date}", GetAsync)
            .Operation("getDay", Roles.Viewer, "Get a day's record, as JSON or CSV")
            .AlsoForScada()
            .Produces<DayRecord>(StatusCodes.Status200OK, "application/json", "text/csv");
        routes
            .MapPut("/{date}/dispatch", PutDispatchAsync)
            .Operation("putDayDispatch", Roles.Operator, "Put a dispatch in force for the steps that have not begun");
        routes
            .MapGet("/{date}/schedule", ScheduleAsync)
            .Operation("getSchedule", Roles.Viewer, "Get the plan in force as a schedule for the upstream operator")
            .AlsoForScada()
            .Produces<string>(contentType: Xml);
    }

    private static IResult Table(List<object?[]> rows) => Csv.Of(rows[0].Cast<string>(), rows.Skip(1));

    private static async Task<IResult> ListAsync(
        string id,
        DateOnly? from,
        DateOnly? to,
        [AsParameters] Paging paging,
        DayUseCases days,
        HttpContext context
    )
    {
        var page = await days.ListAsync(id, from, to, paging, context.Caller, context.RequestAborted);
        if (!Csv.IsWanted(context))
        {
            return TypedResults.Ok(page);
        }

        // A table has no place for a cursor, so it goes on to the end unless a limit is named.
        List<DayRecord> all = [.. page.Items];
        while (paging.Limit is null && page.NextCursor is { } cursor)
        {
            page = await days.ListAsync(id, from, to, new(null, cursor), context.Caller, context.RequestAborted);
            all.AddRange(page.Items);
        }

        return Table(DayTables.OfDays(all));
    }

    private static async Task<IResult> GetAsync(string id, DateOnly date, DayUseCases days, HttpContext context)
    {
        var (day, zone) = await days.GetAsync(id, date, context.Caller);
        return Csv.IsWanted(context) ? Table(DayTables.OfSteps(day, zone)) : TypedResults.Ok(day);
    }

    private static Task<DayRecord> PutDispatchAsync(
        string id,
        DateOnly date,
        Body<DayDispatch> body,
        DayUseCases days,
        HttpContext context
    ) => days.PutDispatchAsync(id, date, body.Value.Id, context.Caller);

    private static async Task<IResult> ScheduleAsync(
        string id,
        DateOnly date,
        string? format,
        DayUseCases days,
        HttpContext context
    ) => TypedResults.Bytes(await days.WriteScheduleAsync(id, date, format, context.Caller), $"{Xml}; charset=utf-8");
}
