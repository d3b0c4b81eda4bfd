using Dispatch.Formats.History.Layouts;
using Dispatch.Formats.History.Times;
using Dispatch.Series;
using NodaTime;

namespace Dispatch.Formats.History.Values;

/// <summary>Turns numbered periods into the times at which they start, each with its length.</summary>
internal static class Periods
{
    private static readonly int[] Lengths = [60, 30, 15, 10, 5, 1];

    /// <summary>
    /// The length at which they fill a day, which may be one on which the clocks changed by an hour. The user's step
    /// counts where they do not, or where a single day may be only a part of one.
    /// </summary>
    public static int MinutesOf(IEnumerable<RowGroup> groups, int? given)
    {
        var count =
            groups.Max(group => Enumerable.Range(0, group.Count).Max(index => group.MomentAt(index).Period!.Value)) + 1;
        var filling = Array.Find(Lengths, minutes => Math.Abs((count * minutes) - 1440) is 0 or 60);
        var hasDays = groups.Any(group => group.MomentAt(0).Wall != group.MomentAt(group.Count - 1).Wall);
        return filling > 0 && (given is null || given > filling || hasDays)
            ? filling
            : given
                ?? throw FileFaults.Ambiguous(
                    "stepMinutes",
                    $"the periods run up to {count}, which is no whole day; set stepMinutes to their length"
                );
    }

    /// <param name="minutes">The length of the shortest periods.</param>
    public static RowGroup AsTimes(RowGroup group, DateTimeZone zone, int minutes)
    {
        var days = Enumerable
            .Range(0, group.Count)
            .Select(group.MomentAt)
            .AggregateBy(
                moment => moment.Wall,
                date => new Day(date, zone),
                (day, moment) => day.With(moment.Period!.Value)
            )
            .ToDictionary();

        // Hours that give way to quarter hours fill their days with fewer periods. One such day may just be cut short,
        // unless it is the first.
        var opening = days.Keys.Min();
        foreach (var (date, day) in days)
        {
            var own = day.Filling;
            var isShared = ((int[])[-1, 1]).Any(by => days.GetValueOrDefault(date.AddDays(by))?.Filling == own);
            day.Minutes =
                own > minutes && (isShared || date == opening) && days.Count > 1 && day.IsComplete(own) ? own : minutes;
        }

        return group with
        {
            MomentAt = index =>
                group.MomentAt(index) is var moment ? days[moment.Wall].TimeOf(moment.Period!.Value) : default,
        };
    }

    private sealed class Day(DateTime date, DateTimeZone zone)
    {
        private readonly DateTimeOffset start = LocalDay.StartOf(DateOnly.FromDateTime(date), zone),
            end = LocalDay.StartOf(DateOnly.FromDateTime(date).AddDays(1), zone);
        private readonly HashSet<int> numbers = [];
        private int count,
            highest;

        public int Minutes { get; set; }

        /// <summary>The length of periods that fill it, or 0.</summary>
        public int Filling =>
            Array.Find(Lengths, minutes => (highest + 1) * minutes is var all && (all == 1440 || all == Length));

        private double Length => (end - start).TotalMinutes;

        // Most files count elapsed periods. Some count by the clock, and so skip numbers in spring and repeat them in
        // autumn.
        private bool FollowsClock =>
            Length != 1440
            && (highest + 1) * Minutes == 1440
            && (Length < 1440 ? numbers.Count * Minutes == Length : count * Minutes == Length);

        public bool IsComplete(int minutes) => count * minutes >= Length;

        public Day With(int period)
        {
            _ = Length != 1440 && numbers.Add(period);
            (count, highest) = (count + 1, Math.Max(highest, period));
            return this;
        }

        public Moment TimeOf(int period)
        {
            var elapsed = TimeSpan.FromMinutes(period * Minutes);
            var moment =
                FollowsClock ? new Moment(date + elapsed, offset: null)
                : start + elapsed < end ? new((start + elapsed).DateTime, start.Offset)
                : Moment.Never;
            return moment with { Seconds = 60 * Minutes };
        }
    }
}
