using Dispatch.Formats.History.Values;

namespace Dispatch.Formats.History.Paces;

/// <summary>Readings of one step on one grid, with or without gaps.</summary>
internal static class EvenSteps
{
    private const int EnoughToJudge = 12;

    /// <param name="mayHaveManyGaps">Whether the user has ruled out that they were written on change.</param>
    public static Spans? Of(Pace pace, List<StepRun> runs, bool mayHaveManyGaps)
    {
        var (times, step) = (pace.Times, pace.GivenStep ?? pace.Usual);
        if (step == 0 || runs.Exists(run => run.Step != step))
        {
            return null;
        }

        // A logger's stamps may be seconds off the grid, so the grid is put on the minute that most of them share.
        var phase = Seconds.Phase(times, step);
        long Off(long time) => Seconds.OffGrid(time - phase, step);
        if (Array.Exists(times, time => Math.Abs(Off(time)) >= Seconds.Minute))
        {
            return null;
        }

        var moved = Array.FindIndex(times, time => Off(time) != 0);
        var stamps = moved < 0 ? times : Array.ConvertAll(times, time => time - Off(time));

        // Any times at all lie near a grid of a minute or two.
        var inARow = Seconds.Distances(stamps).Count(distance => distance == step);
        var isSparse = !mayHaveManyGaps && 2 * inARow < times.Length - 1;
        if (
            Seconds.Distances(stamps).Contains(0)
            || (
                isSparse
                && step <= 2 * Seconds.Minute
                && (moved >= 0 || (times.Length >= EnoughToJudge && 4 * inARow < times.Length))
            )
        )
        {
            return null;
        }

        string?[] warnings =
        [
            moved < 0
                ? null
                : $"Stamps that are less than a minute off, as on line {pace.LineOf(moved)}, "
                    + $"were moved onto the {step / Seconds.Minute}-minute grid.",
            isSparse && times.Length >= EnoughToJudge
                ? "Most readings are followed by a gap. If a value holds until the next one, "
                    + "set \"readings\" to onChange."
                : null,
        ];
        return new(stamps, null, step, phase) { Warnings = [.. warnings.OfType<string>()] };
    }
}
