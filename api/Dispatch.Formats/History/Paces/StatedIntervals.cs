using Dispatch.Formats.History.Values;

namespace Dispatch.Formats.History.Paces;

/// <summary>Readings whose intervals the file gives by both ends, or by a number and a length.</summary>
internal static class StatedIntervals
{
    public static Spans? Of(Pace pace)
    {
        if (pace.Stated is not { } stated)
        {
            return null;
        }

        // An end may be written as the last second or the last minute of its interval.
        var places = Enumerable.Range(0, stated.Length);
        var shortfall = Seconds.Commonest(
            places.Select(place => pace.RoomOf(place) - stated[place]).OfType<long>().DefaultIfEmpty()
        );
        var added =
            shortfall == Seconds.Minute && stated.Any(length => (length + Seconds.Minute) % 300 == 0)
                ? Seconds.Minute
                : 0;
        var lengths = places
            .Select(place =>
                stated[place] == 0 ? 0 : Elapsed(pace, place, (int)Seconds.ToMinute(stated[place]) + added)
            )
            .ToArray();
        var usual = (int)
            Seconds.Commonest(lengths.Where(length => length > 0).Select(length => (long)length).DefaultIfEmpty());

        // Ends that mostly overlap, or are not in whole minutes, are those of something else.
        if (
            usual is 0 or > Seconds.Day
            || shortfall <= -Seconds.Minute
            || Array.Exists(pace.Times, time => Math.Abs(Seconds.OffGrid(time, Seconds.Minute)) > 1)
        )
        {
            return null;
        }

        var (subtotal, cut) = CutOverlaps(pace, lengths, usual);
        int[] steps =
        [
            .. lengths
                .CountBy(length => length)
                .Where(same => same.Key == usual || (same.Key > 0 && Seconds.Day % same.Key == 0 && same.Value >= 3))
                .Select(same => same.Key),
        ];
        var stamps = Array.ConvertAll(pace.Times, Seconds.ToMinute);
        var unit = Seconds.CommonStep(steps);
        var step = pace.GivenStep ?? unit;
        string?[] warnings =
        [
            subtotal < 0 ? null : $"A day's subtotal, as on line {pace.LineOf(subtotal)}, was left out.",
            cut < 0 ? null : $"An interval that overlaps the next, as on line {pace.LineOf(cut)}, was cut short.",
            Restepping.Warning(lengths.Where(length => length > 0).Distinct(), step),
        ];
        return new(stamps, lengths, step, unit % step == 0 ? Seconds.Phase(stamps, unit) : pace.Midnight())
        {
            LongestStep = lengths.Max(),
            Warnings = [.. warnings.OfType<string>()],
        };
    }

    // By the wall clock, 01:45 to 03:00 is a quarter of an hour in spring, and a day in autumn has 24 hours.
    private static int Elapsed(Pace pace, int place, int wall)
    {
        if (
            pace.Usual == Seconds.Day
            && pace.GivenStep is null or Seconds.Day
            && Math.Abs(wall - Seconds.Day) <= Seconds.Hour
        )
        {
            return Seconds.Day;
        }

        var (from, to) = pace.MarksEnd
            ? (pace.Times[place] - wall, pace.Times[place])
            : (pace.Times[place], pace.Times[place] + wall);
        var elapsed =
            wall
            - (
                Instants.OffsetAt(Math.Min(to, from + Seconds.Day), pace.Zone)
                - Instants.OffsetAt(from - (pace.MarksEnd ? 1 : 0), pace.Zone)
            );
        return (int)(
            elapsed > 0 && wall != pace.RoomOf(place) && (elapsed < wall || elapsed == pace.RoomOf(place))
                ? elapsed
                : wall
        );
    }

    // Gives the place of the first subtotal, and of the first other overlap, or -1.
    private static (int Subtotal, int Cut) CutOverlaps(Pace pace, int[] lengths, int usual)
    {
        var (subtotal, cut) = (-1, -1);
        for (var place = 0; place < lengths.Length; place++)
        {
            var room = Seconds.ToMinute(pace.RoomOf(place) ?? Seconds.Day + Seconds.Hour);
            if (lengths[place] == 0)
            {
                lengths[place] = (int)Math.Min(room, place > 0 && lengths[place - 1] > 0 ? lengths[place - 1] : usual);
            }
            else if (
                lengths[place] > room
                && lengths[place] >= Seconds.Day - Seconds.Hour
                && pace.TimeOfDay(place) == 0
                && lengths[place] % Seconds.Hour == 0
            )
            {
                (lengths[place], subtotal) = (0, subtotal < 0 ? place : subtotal);
            }
            else if (lengths[place] > room)
            {
                (lengths[place], cut) = ((int)Math.Min(room, usual), cut < 0 ? place : cut);
            }
        }

        return (subtotal, cut);
    }
}
