using System.Globalization;
using Dispatch.Contracts;
using NodaTime;

namespace Dispatch.Series;

/// <summary>
/// A calendar day in a zone, cut into steps. A slot is a step by the wall clock: a clock change skips or repeats some.
/// </summary>
/// <param name="Slots">The slot of each step.</param>
/// <param name="NoonOffset">The zone's offset at noon.</param>
public sealed record LocalDay(DateOnly Date, DateTimeOffset Start, int StepMinutes, int[] Slots, TimeSpan NoonOffset)
{
    /// <summary>Fewer or more than <see cref="SlotCount"/> on a day when the clocks change.</summary>
    public int Steps => Slots.Length;

    public int SlotCount => 1440 / StepMinutes;

    public DateTimeOffset End => Start.AddMinutes(Steps * StepMinutes);

    /// <summary>By its IANA or Windows name; null if there is none such.</summary>
    public static DateTimeZone? FindZone(string id) =>
        DateTimeZoneProviders.Tzdb.GetZoneOrNull(id)
        ?? (
            NodaTime.TimeZones.TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.TryGetValue(id, out var name)
                ? DateTimeZoneProviders.Tzdb[name]
                : null
        );

    /// <summary>
    /// A zone's IANA name, which is the only one that browsers know. An offset such as UTC+05:30 has none, and stays as
    /// it is.
    /// </summary>
    public static string? IanaName(string id) =>
        FindZone(id) switch
        {
            // The names of fixed offsets have the POSIX sign: UTC+01 is Etc/GMT-1.
            {
                Id: ['U', 'T', 'C', '+' or '-', _, _],
                MinOffset.Seconds: >= -12 * 3600 and <= 14 * 3600 and var seconds
            } => FormattableString.Invariant($"Etc/GMT{-seconds / 3600:+0;-0}"),
            var zone => zone?.Id,
        };

    public static DateTimeOffset InZone(DateTimeOffset time, string zone) =>
        Instant.FromDateTimeOffset(time).InZone(FindZone(zone)!).ToDateTimeOffset();

    public static DateOnly DateAt(DateTimeOffset time, string zone) =>
        DateOnly.FromDateTime(InZone(time, zone).DateTime);

    /// <summary>A time of day that is written as HH:mm, or else null.</summary>
    public static TimeOnly? ParseTime(string text) =>
        TimeOnly.TryParseExact(text, "HH:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? time
            : null;

    /// <summary>Midnight, or the first moment of a day whose midnight the clocks skip.</summary>
    public static DateTimeOffset StartOf(DateOnly date, DateTimeZone zone) => At(date, TimeOnly.MinValue, zone);

    /// <summary>A time that the clocks repeat is its first, and one that they skip moves on with them.</summary>
    public static DateTimeOffset At(DateOnly date, TimeOnly time, DateTimeZone zone) =>
        zone.AtLeniently(LocalDateTime.FromDateTime(date.ToDateTime(time))).ToDateTimeOffset();

    public static LocalDay Of(DateOnly date, DateTimeZone zone, int stepMinutes)
    {
        var start = StartOf(date, zone);
        var minutes = (int)(StartOf(date.AddDays(1), zone) - start).TotalMinutes;
        var (first, steps) = (Instant.FromDateTimeOffset(start), (minutes + stepMinutes - 1) / stepMinutes);
        int[] slots =
        [
            .. Enumerable
                .Range(0, steps)
                .Select(step =>
                    minutes == 1440
                        ? step
                        : (int)(
                            first.Plus(Duration.FromMinutes(step * stepMinutes)).InZone(zone).TickOfDay
                            / TimeSpan.TicksPerMinute
                        ) / stepMinutes
                ),
        ];
        return new(date, start, stepMinutes, slots, zone.GetUtcOffset(first.Plus(Duration.FromHours(12))).ToTimeSpan());
    }

    /// <summary>As a day to be planned, which must be a whole number of steps.</summary>
    public static LocalDay Target(DateOnly date, DateTimeZone zone, int stepMinutes) =>
        Of(date, zone, stepMinutes) is { Steps: > 0 } day && day.End == StartOf(date.AddDays(1), zone)
            ? day
            : throw new DispatchException(
                ProblemCodes.InvalidRequest,
                [
                    (
                        "stepMinutes",
                        $"the clocks change on {date:O}, so that day is no whole number of {stepMinutes}-minute steps"
                    ),
                ]
            );

    /// <summary>
    /// A repeated slot gets the mean of its steps, and a skipped one the line between its neighbours.
    /// </summary>
    public double[] ToSlots(double[] bySteps)
    {
        if (Steps == SlotCount && Slots[^1] == Steps - 1)
        {
            return bySteps;
        }

        var steps = Slots.Index().ToLookup(step => step.Item, step => bySteps[step.Index]);
        double[] slots =
        [
            .. Enumerable.Range(0, SlotCount).Select(slot => steps[slot].DefaultIfEmpty(double.NaN).Average()),
        ];
        Gaps.Bridge(slots, int.MaxValue);
        var known = slots.Where(double.IsFinite).DefaultIfEmpty().ToList();
        return
        [
            .. slots.Select(
                (value, slot) =>
                    double.IsFinite(value) ? value
                    : slot < SlotCount / 2 ? known[0]
                    : known[^1]
            ),
        ];
    }

    /// <summary>Each step takes its slot's value, so a repeated hour has the same values twice.</summary>
    public double[] ToSteps(double[] bySlots) => [.. Slots.Select(slot => bySlots[slot])];
}
