using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Alerts;
using Dispatch.Server.Metering;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Readings;

/// <summary>
/// Judges a reading's time. One that lies ahead may rehearse a day, but in a grid that is running it comes from a wrong
/// clock, and would stand in the record as a fact.
/// </summary>
internal static class ReadingTimes
{
    private const int MostDaysAhead = 400,
        FirstYear = 2000,
        RunningDays = 7;

    // A rehearsal passes the present in less than this.
    private static readonly TimeSpan LeastRunning = TimeSpan.FromMinutes(10);

    public static async Task RequirePlausibleAsync(DispatchDb db, string top, DateTimeOffset time, DateTimeOffset now)
    {
        var shown = $"the server's clock, which shows {Wording.Minute(now)}";
        var cause =
            time.Year < FirstYear ? $"is before the year {FirstYear}, as that of a clock which has been reset"
            : time > now.AddDays(MostDaysAhead) ? $"is over {MostDaysAhead} days ahead of {shown}"
            : IsAhead(time, now) && await IsRunningAsync(db, top, now)
                ? $"is ahead of {shown}, as earlier readings were not; check its clock and offset"
            : null;
        if (cause is not null)
        {
            throw new Fault("time", cause).ToException(ProblemCodes.InvalidRequest);
        }
    }

    public static bool IsAhead(DateTimeOffset time, DateTimeOffset receivedAt) =>
        time > receivedAt + ReadingQueries.Skew;

    /// <summary>Whether a later one has come before it. Those of a rehearsal make none late that is on time.</summary>
    public static async Task<bool> IsLateAsync(DispatchDb db, string top, DateTimeOffset time, DateTimeOffset now)
    {
        var later = db.ReadingsOf(top, time.AddTicks(1), (time > now ? time : now) + ReadingQueries.Skew);
        var isOnTime = (time - now).Duration() <= ReadingQueries.Skew;
        return await (isOnTime ? later.Where(row => row.ReceivedAt >= time - ReadingQueries.Skew) : later).AnyAsync();
    }

    private static async Task<bool> IsRunningAsync(DispatchDb db, string top, DateTimeOffset now)
    {
        var recent = await db.ReadingsOf(top, now.AddDays(-RunningDays), now + ReadingQueries.Skew)
            .Select(row => new { row.Time, row.ReceivedAt })
            .ToListAsync();
        var onTime = recent.FindAll(row => (row.ReceivedAt - row.Time).Duration() <= ReadingQueries.Skew);
        return onTime.Count > 0
            && onTime.Max(row => row.ReceivedAt) - onTime.Min(row => row.ReceivedAt) >= LeastRunning;
    }
}
