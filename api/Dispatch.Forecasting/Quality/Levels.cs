using Dispatch.Contracts;

namespace Dispatch.Forecasting.Quality;

/// <summary>
/// Finds where a load steps to another level, as when a feeder is switched or a meter's ratio changes. Its nights and its
/// base load must move with its mean, as they do neither on a holiday nor under clouds. A level that lasts is followed, and one that passes is left out.
/// </summary>
internal static class Levels
{
    private const int LeastReference = 7,
        ReferenceDays = 28,
        LongestPause = 30,
        LeastToFollow = 2,
        LastingDays = 14;

    public static void Check(Meter meter)
    {
        var days =
            meter.StepMinutes > 60
                ? []
                : Enumerable
                    .Range(0, meter.DayCount)
                    .Select(day => DayLevel.Of(meter, day))
                    .OfType<DayLevel>()
                    .ToList();
        List<DayLevel> known = [];
        for (var next = 0; next < days.Count; next++)
        {
            var isStale = known.Count > 0 && days[next].Day - known[^1].Day > LongestPause;
            known.RemoveRange(0, isStale ? known.Count : Math.Max(0, known.Count - ReferenceDays));
            var usual =
                known.Count >= LeastReference && UsualLevel.MayDepart(days[next], known) ? new UsualLevel(known) : null;

            // A season creeps, so the day before last must still have been near the old level.
            var departure = usual?.Departure(days[next]) ?? 0;
            if (Math.Abs(departure) < 1 || usual!.Departure(known[^2]) / departure > 0.5)
            {
                known.Add(days[next]);
                continue;
            }

            var spell = days.Skip(next)
                .Take(LastingDays)
                .TakeWhile(day => usual.Departure(day) * Math.Sign(departure) > 0.5)
                .ToList();
            var isOpen = next + spell.Count == days.Count;
            if (spell.Count == LastingDays || (isOpen && spell.Count >= LeastToFollow))
            {
                known = Follow(meter, usual, known, spell);
            }
            else
            {
                LeaveOut(meter, usual, known[^1], spell, days.ElementAtOrDefault(next + spell.Count));
            }

            next += spell.Count - 1;
        }
    }

    // The days on which the level changed have some of each.
    private static void LeaveOut(Meter meter, UsualLevel usual, DayLevel before, List<DayLevel> spell, DayLevel? after)
    {
        var first = before.Day == spell[0].Day - 1 && !usual.Holds(before) ? before : spell[0];
        var last = after?.Day == spell[^1].Day + 1 && !usual.Holds(after) ? after : spell[^1];
        meter.LeaveOut(
            FindingKinds.LevelChange,
            "a passing change of level",
            [new(meter.Day(first.Day).From, meter.Day(last.Day).To)],
            (_, _) =>
                $"It averages {Comparison(meter, usual, spell)}{(after is null ? ". If that lasts another day, it is followed" : ", and then returns")}."
        );
    }

    // Gives the days that show the level from now on.
    private static List<DayLevel> Follow(Meter meter, UsualLevel usual, List<DayLevel> known, List<DayLevel> spell)
    {
        var (slope, offset) = usual.LineTo(spell);
        var start = meter.Day(spell[0].Day).From;
        var message =
            $"It has changed its level since {meter.DateOf(spell[0].Day):O}, to a mean of {Comparison(meter, usual, spell)}. Earlier days are scaled to the new level.";
        if (
            !meter.Report(
                FindingKinds.LevelChange,
                new(start, meter.Day(spell[LeastToFollow - 1].Day).To),
                FindingTreatments.Corrected,
                message
            )
        )
        {
            return [.. spell];
        }

        foreach (ref var value in meter.ValuesOf(new(0, start)))
        {
            value = (slope * value) + offset;
        }

        List<DayLevel> scaled = [.. known.Select(day => day.Along(slope, offset))];
        var now = new UsualLevel(scaled);
        foreach (
            var mixed in ((DayLevel[])[scaled[^1], spell[0]]).Where(day =>
                day.Day >= spell[0].Day - 1 && !now.Holds(day)
            )
        )
        {
            meter.ValuesOf(meter.Day(mixed.Day)).Fill(double.NaN);
        }

        return [.. scaled.Concat(spell).TakeLast(ReferenceDays)];
    }

    private static string Comparison(Meter meter, UsualLevel usual, List<DayLevel> spell) =>
        $"{meter.Amount(spell.Average(day => day.Mean))}, where {meter.Amount(spell.Average(day => usual.On(day).Mean))} was usual";
}
