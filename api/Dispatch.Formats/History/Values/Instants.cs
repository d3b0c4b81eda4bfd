using Dispatch.Formats.History.Layouts;
using Dispatch.Formats.History.Times;
using NodaTime;

namespace Dispatch.Formats.History.Values;

/// <summary>Places the stamps of a group of readings in their zone, as Unix seconds.</summary>
internal static class Instants
{
    /// <summary>A time that the clocks skipped.</summary>
    public const long Skipped = long.MinValue;

    public static long[] Of(RowGroup group, DateTimeZone zone, bool marksEnd)
    {
        var own = Place(group, zone, TimeSpan.Zero);
        if (!marksEnd || group.MomentAt(0).Offset is not null || Misfits(own) is var misfits && misfits == 0)
        {
            return own;
        }

        // An end stamp shows either the clock of its own instant, or that of the interval that it ends. Only a clock
        // change tells which.
        var ofInterval = Place(group, zone, TimeSpan.FromMinutes(1));
        return Misfits(ofInterval) <= misfits ? ofInterval : own;
    }

    public static long OffsetAt(long instant, DateTimeZone zone) =>
        zone.GetUtcOffset(Instant.FromUnixTimeSeconds(instant)).Seconds;

    private static int Misfits(long[] instants)
    {
        long[] sorted = [.. instants];
        Array.Sort(sorted);
        return sorted
            .Where((instant, place) => instant == Skipped || (place > 0 && instant == sorted[place - 1]))
            .Count();
    }

    /// <param name="before">How long before its stamp each reading's clock is read.</param>
    private static long[] Place(RowGroup group, DateTimeZone zone, TimeSpan before)
    {
        var instants = new long[group.Count];
        var repeatedHour = new RepeatedHour();
        var (isDescending, isDaily) = (
            IsDescending(group),
            Enumerable.Range(0, group.Count).All(index => group.MomentAt(index).Wall.TimeOfDay.Ticks == 0)
        );
        for (var place = 0; place < group.Count; place++)
        {
            var index = isDescending ? group.Count - 1 - place : place;
            var moment = group.MomentAt(index);
            var offset =
                moment.Wall == Moment.Never.Wall
                    ? null
                    : moment.Offset ?? OffsetAt(moment.Wall - before, zone, repeatedHour, isDaily);
            instants[index] = offset is null
                ? Skipped
                : (moment.Wall - offset.Value - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerSecond;
        }

        return instants;
    }

    // Some files have their latest reading first.
    private static bool IsDescending(RowGroup group) =>
        Enumerable
            .Range(1, group.Count - 1)
            .Sum(index => group.MomentAt(index).Wall.CompareTo(group.MomentAt(index - 1).Wall)) < 0;

    // Null for a time that the clocks skipped. A day exists even where they skip its midnight.
    private static TimeSpan? OffsetAt(DateTime wall, DateTimeZone zone, RepeatedHour repeatedHour, bool isDaily)
    {
        var mapping = zone.MapLocal(LocalDateTime.FromDateTime(wall));
        var isLate = mapping.Count == 2 && repeatedHour.IsSecondPass(wall);
        return mapping.Count == 0 && !isDaily
            ? null
            : (isLate ? mapping.LateInterval : mapping.EarlyInterval).WallOffset.ToTimeSpan();
    }

    /// <summary>
    /// Follows the readings through the hour that comes twice. A time belongs to the second pass once it has been seen
    /// before, or the clock has gone back.
    /// </summary>
    private sealed class RepeatedHour
    {
        private readonly HashSet<DateTime> seen = [];
        private DateTime latest;
        private bool wentBack;

        public bool IsSecondPass(DateTime wall)
        {
            wentBack = wall.Date == latest.Date && (wentBack || wall < latest);
            latest = wall;
            return !seen.Add(wall) || wentBack;
        }
    }
}
