using Dispatch.Contracts;

namespace Dispatch.Forecasting.Quality;

/// <summary>
/// Finds where a load steps to another level, as when a feeder is switched or a meter's ratio changes. Its nights and
/// its base load must move with its mean, as they do not under clouds, and it must keep its shape, as it does not in a
/// works' holidays. A level that lasts is followed, and one that passes is left out.
/// </summary>
internal sealed class Levels(Meter meter)
{
    private const int LeastReference = 7,
        ReferenceDays = 28,
        LongestPause = 30,
        LeastToFollow = 2,
        LastingDays = 14;

    // As a share of the old mean. Below it lies a dead or reversed meter, and nothing to follow.
    private const double LeastShare = 0.08;

    // The days that show the level in force, and the level before it.
    private List<DayLevel> known = [];
    private UsualLevel? former;

    public static void Check(Meter meter) => new Levels(meter).Check();

    private void Check()
    {
        var days =
            meter.StepMinutes > 60
                ? []
                : Enumerable
                    .Range(0, meter.DayCount)
                    .Select(day => DayLevel.Of(meter, day))
                    .OfType<DayLevel>()
                    .ToList();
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
                .TakeWhile(day => usual.Departure(day) * Math.Sign(departure) > 0.5)
                .Take(LongestPause)
                .ToList();
            next += Treat(usual, spell, days.ElementAtOrDefault(next + spell.Count), isLower: departure < 0) - 1;
        }
    }

    // Gives the number of days that are dealt with.
    private int Treat(UsualLevel usual, List<DayLevel> spell, DayLevel? after, bool isLower)
    {
        var opening = spell[..Math.Min(spell.Count, LastingDays)];
        var (mean, usualMean) = (opening.Average(day => day.Mean), opening.Average(day => usual.On(day).Mean));
        var working = opening.FindAll(day => day.Type == DayType.Working);
        if (opening.TrueForAll(day => usual.On(day).Base > 0) && mean < LeastShare * usualMean)
        {
            LeaveOut(usual, spell, after, "a fall to zero or below", "");
            known = [.. known.Select(day => day with { Day = spell[^1].Day })];
            return spell.Count;
        }

        if (isLower && !(working.Count > 0 && usual.HasShapeOf(working)))
        {
            return spell.Count;
        }

        // A return to the level before needs no second day.
        var isShown =
            (isLower ? working : opening).Count >= LeastToFollow
            || (former is not null && Math.Abs(former.Departure(spell[^1])) < 0.5 && former.Holds(spell[^1]));
        if (opening.Count == LastingDays || (after is null && isShown))
        {
            Follow(usual, opening);
            return opening.Count;
        }

        LeaveOut(
            usual,
            spell,
            after,
            "a passing change of level",
            after is null ? " If that lasts, it is followed." : " Then it returns."
        );
        return spell.Count;
    }

    // The days on which the level changed have some of each.
    private void LeaveOut(UsualLevel usual, List<DayLevel> spell, DayLevel? after, string cause, string sequel)
    {
        var first =
            meter.DayOf(meter.Day(spell[0].Day).From - 1) == known[^1].Day && !usual.Holds(known[^1])
                ? known[^1]
                : spell[0];
        var last = after?.Day == spell[^1].Day + 1 && !usual.Holds(after) ? after : spell[^1];
        meter.LeaveOut(
            FindingKinds.LevelChange,
            cause,
            [new(meter.Day(first.Day).From, meter.Day(last.Day).To)],
            (_, _) => $"It averages {Comparison(usual, spell)}.{sequel}"
        );
    }

    private void Follow(UsualLevel usual, List<DayLevel> spell)
    {
        var (slope, offset) = usual.LineTo(spell);
        var shown = new Run(meter.Day(spell[0].Day).From, meter.Day(spell.Take(LeastToFollow).Last().Day).To);
        var message =
            $"It has changed its level since {meter.DateOf(spell[0].Day):O}, to a mean of {Comparison(usual, spell)}.";
        former = usual;
        if (!meter.Correct(FindingKinds.LevelChange, shown, message, "Earlier days are scaled to the new level."))
        {
            known = spell;
            return;
        }

        foreach (ref var value in meter.ValuesOf(new(0, shown.From)))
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

        known = [.. scaled, .. spell];
    }

    private string Comparison(UsualLevel usual, List<DayLevel> spell) =>
        $"{meter.Amount(spell.Average(day => day.Mean))}, "
        + $"where {meter.Amount(spell.Average(day => usual.On(day).Mean))} was usual";
}
