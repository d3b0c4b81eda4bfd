using Dispatch.Formats.History.Values;

namespace Dispatch.Formats.History.Paces;

/// <summary>Readings at one distance, from the place of the first to that of the last.</summary>
internal readonly record struct StepRun(int First, int Last, int Step);

/// <summary>Finds the stretches that show a step of their own, as missing readings would not by chance.</summary>
internal static class StepRuns
{
    // How many equal distances that takes: within a file, at one of its ends, and as all of it.
    private const int Within = 6,
        AtEnd = 4,
        Whole = 3;

    public static List<StepRun> Find(long[] times)
    {
        List<StepRun> runs = [];
        long DistanceAt(int place) => Seconds.ToMinute(times[place + 1] - times[place]);
        for (int first = 0, last = 1; last < times.Length; first = last++)
        {
            var step = DistanceAt(first);
            while (last + 1 < times.Length && DistanceAt(last) == step)
            {
                last++;
            }

            var needed = (first == 0, last == times.Length - 1) switch
            {
                (true, true) => Whole,
                (false, false) => Within,
                _ => AtEnd,
            };
            if (last - first >= needed && step > 0 && Seconds.Day % step == 0)
            {
                runs.Add(new(first, last, (int)step));
            }
        }

        return runs;
    }

    /// <summary>
    /// Without the runs whose readings hold no more energy than those at the shortest step, and so are those with gaps
    /// between. A run at an end of the file, or of days, stands in any case, since the load may differ there.
    /// </summary>
    /// <param name="doubtsAll">Not even those, where the table has rows in between or the user names a step.</param>
    public static List<StepRun> Find(long[] times, double[] energies, bool doubtsAll)
    {
        var runs = Find(times);
        var shortest = runs.Select(run => run.Step).DefaultIfEmpty().Min();
        double MeanOf(IEnumerable<StepRun> some) =>
            some.SelectMany(run => new ArraySegment<double>(energies, run.First, run.Last - run.First))
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .Average(Math.Abs);
        var usual = MeanOf(runs.Where(run => run.Step == shortest));
        bool MayBeGaps(StepRun run) =>
            run.Step > shortest
            && (
                doubtsAll
                || (
                    run.First > 0 && run.Last < times.Length - 1 && times[run.Last] - times[run.First] < 2 * Seconds.Day
                )
            );
        return runs.FindAll(run => !MayBeGaps(run) || MeanOf([run]) >= usual * Math.Sqrt((double)run.Step / shortest));
    }
}
