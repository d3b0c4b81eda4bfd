using Dispatch.Contracts;
using Dispatch.Formats.History.Values;

namespace Dispatch.Formats.History.Paces;

/// <summary>
/// Some readings' times, with what is known of their step, to be tried against each way of spacing them.
/// </summary>
internal sealed class Pace
{
    private readonly Timeline timeline;

    /// <param name="times">The timeline's, or some of them.</param>
    /// <param name="sharedStep">Gives the step of the whole table, for times too few to show their own.</param>
    private Pace(Timeline timeline, long[] times, HistoryOptions options, Func<long?> sharedStep)
    {
        (this.timeline, Times, GivenStep) = (timeline, times, options.StepMinutes * Seconds.Minute);
        Stated = times == timeline.Times ? timeline.StatedSeconds : null;
        var usual = (times.Length > 2 ? UsualDistance(Seconds.Distances(times)) : sharedStep())
            ?? GivenStep
            ?? Stated?.Select(length => Seconds.ToMinute(length)).Max()
            ?? throw FileFaults.Ambiguous(
                timeline.Group.Count > 2 ? "file" : "stepMinutes",
                timeline.Group.Count > 2
                    ? "all rows have one stamp, and no column gives a time of day or a period"
                    : "a single time does not show how long an interval is; set stepMinutes"
            );
        Usual = (int)Math.Min(usual, int.MaxValue / 2);
        if (Usual == Seconds.Day && GivenStep is null or Seconds.Day)
        {
            Times = AsWholeDays(times);
        }
    }

    /// <summary>In Unix seconds and in order.</summary>
    public long[] Times { get; }

    /// <summary>The commonest distance, in whole minutes.</summary>
    public int Usual { get; }

    public int? GivenStep { get; }

    /// <inheritdoc cref="Timeline.StatedSeconds"/>
    public int[]? Stated { get; }

    public bool MarksEnd => timeline.MarksEnd;

    public NodaTime.DateTimeZone Zone => timeline.Zone;

    /// <summary>The ways are tried one by one. The last takes any times.</summary>
    /// <param name="runs">Where more than the times was known to find them by.</param>
    public static Spans SpansOf(
        Timeline timeline,
        long[] times,
        HistoryOptions options,
        Func<long?> sharedStep,
        List<StepRun>? runs = null
    )
    {
        var pace = new Pace(timeline, times, options, sharedStep);
        var spans =
            options.Readings == ReadingKinds.OnChange
                ? HeldReadings.Of(pace, mayBePolled: false)
                : StatedIntervals.Of(pace) ?? pace.FromDistances(options, runs ?? StepRuns.Find(pace.Times));
        return pace.Times == times
            ? spans
            : spans with
            {
                Warnings =
                [
                    .. spans.Warnings,
                    "Days are stored as 24 hours each, so beyond a clock change they lie an hour off midnight.",
                ],
            };
    }

    /// <summary>In whole minutes; null if there is none. A day counts as one also when the clocks change.</summary>
    public static long? UsualDistance(IEnumerable<long> distances) =>
        distances.Any()
            ? Seconds.Commonest(
                distances.Select(distance =>
                    Math.Abs(distance - Seconds.Day) == Seconds.Hour ? Seconds.Day : Seconds.ToMinute(distance)
                )
            )
            : null;

    public int LineOf(int place) => timeline.LineAt(Times[place]);

    public int TimeOfDay(int place) => timeline.TimeOfDay(Times[place]);

    /// <summary>A point of the grid that starts at the local midnight.</summary>
    public long Midnight() => Times[0] - TimeOfDay(0);

    /// <summary>How far a reading reaches at most: to the next one, or for an end stamp to the one before.</summary>
    public long? RoomOf(int place) =>
        MarksEnd ? (place > 0 ? Times[place] - Times[place - 1] : null)
        : place + 1 < Times.Length ? Times[place + 1] - Times[place]
        : null;

    private static long[] AsWholeDays(long[] times)
    {
        var shifts = Array.ConvertAll(times, time => Seconds.OffGrid(time - times[0], Seconds.Day));
        var whole = times.Zip(shifts, (time, shift) => time - shift).ToArray();
        return
            shifts.Any(shift => Math.Abs(shift) >= Seconds.Hour / 2)
            && shifts.All(shift => Math.Abs(shift) <= Seconds.Hour + Seconds.Minute)
            && Seconds.Distances(whole).All(distance => distance > 0)
            ? whole
            : times;
    }

    private Spans FromDistances(HistoryOptions options, List<StepRun> runs)
    {
        if (Usual > Seconds.Day && GivenStep is null)
        {
            throw FileFaults.Unreadable(
                "file",
                $"its readings are {FileFaults.Figure(Math.Round((double)Usual / Seconds.Day, 1))} days apart, "
                    + "and may be a day at most"
            );
        }

        return EvenSteps.Of(this, runs, mayHaveManyGaps: options.Readings is not null)
            ?? ChangingSteps.Of(this, runs)
            ?? HeldReadings.Of(this, mayBePolled: true);
    }
}
