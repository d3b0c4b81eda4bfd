using Dispatch.Series;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Metering;

/// <summary>Reads a top network's stored readings. Each query is a short range of the table's key.</summary>
internal static class ReadingQueries
{
    /// <summary>How far SCADA's clock may run ahead of the server's.</summary>
    public static readonly TimeSpan Skew = TimeSpan.FromMinutes(5);

    /// <summary>Both ends are included.</summary>
    public static IQueryable<ReadingRow> ReadingsOf(
        this DispatchDb db,
        string top,
        DateTimeOffset from,
        DateTimeOffset to
    ) => db.Readings.AsNoTracking().Where(row => row.NetworkId == top && row.Time >= from && row.Time <= to);

    public static async Task<HeldValues> HeldAsync(this IQueryable<ReadingRow> readings) =>
        new(await SamplesAsync(readings.OrderBy(row => row.Time)));

    /// <summary>Null if there is none.</summary>
    public static async Task<Sample?> LatestAsync(this IQueryable<ReadingRow> readings) =>
        (await SamplesAsync(readings.OrderByDescending(row => row.Time).Take(1))).FirstOrDefault();

    /// <summary>Those that do not lie in the future, as those of a wrong clock may.</summary>
    public static IQueryable<ReadingRow> PresentReadingsOf(this DispatchDb db, string top, DateTimeOffset now) =>
        db.ReadingsOf(top, DateTimeOffset.MinValue, now + Skew);

    /// <summary>The newest of those.</summary>
    public static Task<Sample?> FindPresentAsync(this DispatchDb db, string top, DateTimeOffset now) =>
        db.PresentReadingsOf(top, now).LatestAsync();

    /// <summary>If it has, one that lies ahead is a slip, and no rehearsal.</summary>
    public static Task<bool> HasPresentReadingAsync(this DispatchDb db, string top, DateTimeOffset now) =>
        db.ReadingsOf(top, now.AddHours(-1), now + Skew).AnyAsync();

    /// <summary>The time of a day's latest reading. While the day or the grid runs, one ahead does not count.</summary>
    public static async Task<DateTimeOffset?> FindReadUntilAsync(this DispatchDb db, DayRow day, DateTimeOffset now)
    {
        var isBounded =
            now + Skew < day.End && (now >= day.Start || await db.HasPresentReadingAsync(day.NetworkId, now));
        var until = isBounded ? now + Skew : day.End.AddTicks(-1);
        return (await db.ReadingsOf(day.NetworkId, day.Start, until).LatestAsync())?.Time;
    }

    /// <summary>The day that holds a moment, if it is stored. Not tracked.</summary>
    public static Task<DayRow?> FindDayAtAsync(this DispatchDb db, string top, DateTimeOffset time) =>
        db.DaysAround(top, time, time).AsNoTracking().OrderBy(day => day.Date).FirstOrDefaultAsync();

    /// <summary>The stored days that reach into a span. The dates only narrow the search.</summary>
    public static IQueryable<DayRow> DaysAround(this DispatchDb db, string top, DateTimeOffset from, DateTimeOffset to)
    {
        var first = DateOnly.FromDateTime(from.UtcDateTime).AddDays(-1);
        var last = DateOnly.FromDateTime(to.UtcDateTime).AddDays(1);
        return db.Days.Where(day =>
            day.NetworkId == top && day.Date >= first && day.Date <= last && day.Start <= to && day.End > from
        );
    }

    private static async Task<List<Sample>> SamplesAsync(IQueryable<ReadingRow> ordered) =>
        (
            await ordered
                .Select(row => new
                {
                    row.Time,
                    row.StepMinutes,
                    row.Values,
                })
                .ToListAsync()
        ).ConvertAll(row => ReadingRow.SampleOf(row.Time, row.StepMinutes, row.Values));
}
