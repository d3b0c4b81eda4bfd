using Dispatch.Formats.History.Values;

namespace Dispatch.Formats.History.Paces;

/// <summary>
/// Readings mostly on a grid: with a step that changes or is not the one asked for, or with extra readings between.
/// </summary>
internal static class ChangingSteps
{
    private const double LeastOnGrid = 0.6;

    public static Spans? Of(Pace pace, List<StepRun> runs)
    {
        var times = pace.Times;
        runs = runs.Count > 0 ? runs : [new(0, 0, pace.Usual)];
        int[] steps = [.. runs.Select(run => run.Step).Distinct()];
        if (steps[0] is 0 or > Seconds.Day || times.Length < 3)
        {
            return null;
        }

        var unit = Seconds.CommonStep(steps);
        var (phase, slack) = (Seconds.Phase(times, unit), Math.Min(Seconds.Minute, unit / 4));
        var stamps = Snapped(times, time => Seconds.OffGrid(time - phase, unit), slack);
        bool IsOnGrid(long stamp) => (stamp - phase) % unit == 0;
        var local = LocalSteps(stamps, runs, pace.MarksEnd);
        var onGrid = Array.FindAll(stamps, IsOnGrid);
        var lengths = new int[stamps.Length];
        var regular = 0;
        for (var place = 0; place < stamps.Length; place++)
        {
            // A reading reaches to its neighbour, unless a gap lies between.
            var neighbour = pace.MarksEnd ? place - 1 : place + 1;
            var room = (uint)neighbour < stamps.Length ? Math.Abs(stamps[neighbour] - stamps[place]) : long.MaxValue;
            var toGrid = IsOnGrid(stamps[place])
                ? local[place]
                : Seconds.Modulo((pace.MarksEnd ? 1 : -1) * (stamps[place] - phase), unit);
            lengths[place] = (int)(room < 1.5 * local[place] ? room : toGrid);
            regular += room == local[place] ? 1 : 0;
        }

        // Extra readings cut intervals in two, so it is enough if those on the grid follow each other closely.
        regular = Math.Max(
            regular,
            Seconds.Distances(onGrid).Count(distance => distance == unit && unit > Seconds.Minute)
        );
        if (onGrid.Length < LeastOnGrid * stamps.Length || regular < 2 || 2 * regular < onGrid.Length - 1)
        {
            return null;
        }

        var step = pace.GivenStep ?? unit;
        var extra = Enumerable.Range(0, stamps.Length).FirstOrDefault(place => !IsOnGrid(stamps[place]), -1);
        string?[] warnings =
        [
            runs.FindIndex(run => run.Step != steps[0]) is > 0 and var change
                ? $"The step changes from {steps[0] / Seconds.Minute} to {runs[change].Step / Seconds.Minute} minutes "
                    + $"near line {pace.LineOf(runs[change].First)}."
                : null,
            extra < 0
                ? null
                : $"Readings off the {unit / Seconds.Minute}-minute grid, as on line {pace.LineOf(extra)}, "
                    + "count for the time that they cover.",
            Restepping.Warning(steps, step),
        ];
        return new(stamps, lengths, step, unit % step == 0 ? phase : pace.Midnight())
        {
            LongestStep = steps.Max(),
            Warnings = [.. warnings.OfType<string>()],
        };
    }

    // Only a stamp that has its point of the grid to itself is moved there.
    private static long[] Snapped(long[] times, Func<long, long> offGrid, int slack)
    {
        bool IsAlone(int place, int other) =>
            (uint)other >= times.Length || Math.Abs(times[other] - times[place] + offGrid(times[place])) >= slack;
        return
        [
            .. times.Select(
                (time, place) =>
                    Math.Abs(offGrid(time)) < slack && IsAlone(place, place - 1) && IsAlone(place, place + 1)
                        ? time - offGrid(time)
                        : time
            ),
        ];
    }

    /// <summary>The step in force at each reading.</summary>
    private static int[] LocalSteps(long[] stamps, List<StepRun> runs, bool marksEnd)
    {
        // A distance belongs to the reading before it, or for end stamps to the one after.
        var (steps, shift) = (new int[stamps.Length], marksEnd ? 1 : 0);
        Array.Fill(steps, runs[0].Step);
        for (var index = 1; index < runs.Count; index++)
        {
            var (before, run) = (runs[index - 1], runs[index]);

            // The new step reaches back over gaps, as far as the distances show it.
            var start = run.First;
            for (var place = run.First - 1; place >= before.Last; place--)
            {
                var distance = stamps[place + 1] - stamps[place];
                if (distance == before.Step || distance % run.Step != 0)
                {
                    break;
                }

                start = distance == run.Step ? place : start;
            }

            // The reading before a gap shows no distance of its own, but for an end stamp it is the one after.
            Array.Fill(steps, before.Step, before.First + shift, start - before.First);
            var isAfterGap = marksEnd && start > 0 && stamps[start] - stamps[start - 1] != before.Step;
            var from = start + (isAfterGap ? 0 : shift);
            Array.Fill(steps, run.Step, from, (index + 1 < runs.Count ? run.Last + shift : steps.Length) - from);
        }

        return steps;
    }
}
