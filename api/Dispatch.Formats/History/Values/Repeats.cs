using Dispatch.Contracts;
using Dispatch.Formats.History.Layouts;

namespace Dispatch.Formats.History.Values;

/// <summary>
/// Explains two different values for one time: as a day's subtotal, or else in an error that names the cause.
/// </summary>
internal static class Repeats
{
    /// <summary>Of two values at a midnight, the one that is a reading, if the other is the sum of its day.</summary>
    public static double? WithoutSubtotal(Timeline timeline, double[] numbers, int place, double other)
    {
        var (times, own) = (timeline.Times, numbers[place]);
        double? Reading(int direction)
        {
            var (sum, count, day) = (
                0.0,
                0,
                Seconds.Day
                    + Instants.OffsetAt(times[place], timeline.Zone) * direction
                    - Instants.OffsetAt(times[place] + (direction * Seconds.Day), timeline.Zone) * direction
            );
            for (
                var next = place + direction;
                (uint)next < times.Length && Math.Abs(times[next] - times[place]) < day;
                next += direction
            )
            {
                (sum, count) = double.IsNaN(numbers[next]) ? (sum, count) : (sum + numbers[next], count + 1);
            }

            bool Sums(double total, double reading) =>
                count >= 3 && Math.Abs(total - sum - reading) <= 0.002 * Math.Abs(total);
            return Sums(own, other) ? other
                : Sums(other, own) ? own
                : null;
        }

        return Reading(1) ?? Reading(-1);
    }

    /// <param name="reading">The later of the two.</param>
    public static DispatchException Fault(Timeline timeline, SeriesCells cells, int reading)
    {
        var (group, place) = (timeline.Group, timeline.PlaceOf(reading));
        var moment = group.MomentAt(reading);
        var repeats =
            Enumerable.Range(0, group.Count).Count(other => timeline.PlaceOf(other) >= 0) - timeline.Times.Length;
        var (earlier, line) = (timeline.LineAt(timeline.Times[place]), group.LineAt(reading));
        var what =
            (earlier == line ? $"line {line} gives" : $"lines {earlier} and {line} give")
            + $" {FileFaults.Quote(cells.Name)} two values for one time";
        var areMany = repeats > 1 && 5 * repeats > group.Count;

        // Clocks go back on a night in autumn, in either hemisphere.
        if (
            moment
                is { Offset: null, Wall: { Hour: <= 4, Month: 3 or 4 or 9 or 10 or 11, DayOfWeek: DayOfWeek.Sunday } }
            && (moment.Wall.Hour > 0 || !areMany)
            && RepeatsAtMostAnHour(timeline, moment.Wall.Date)
        )
        {
            return FileFaults.Ambiguous(
                "timeZone",
                $"{what} in {timeline.Zone.Id}; set timeZone if the clocks changed then, or remove one"
            );
        }

        var timesOfDay = Enumerable.Range(0, group.Count).Select(other => group.MomentAt(other).Wall.TimeOfDay);
        return FileFaults.Ambiguous(
            $"line {line}",
            !areMany ? $"{what}; remove one"
                : timesOfDay.All(time => time.Ticks == 0)
                    ? $"{what}: the rows share their date, and no column gives a time of day or a period"
                : timesOfDay.All(time => time.TotalHours is >= 1 and < 13) && timesOfDay.Any(time => time.Hours == 12)
                    ? $"{what}: the clock runs from 1 to 12 without AM or PM"
                : $"{what}, as do many others: the file has several series or versions, and no column tells them apart"
        );
    }

    private static bool RepeatsAtMostAnHour(Timeline timeline, DateTime date)
    {
        var walls = Enumerable.Range(0, timeline.Group.Count).Select(reading => timeline.Group.MomentAt(reading).Wall);
        var repeated = walls
            .Where(wall => wall.Date == date)
            .CountBy(wall => wall)
            .Where(same => same.Value > 1)
            .Select(same => same.Key)
            .Order()
            .ToList();
        return repeated.Count > 0 && (repeated[^1] - repeated[0]).TotalHours <= 1;
    }
}
