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
}
