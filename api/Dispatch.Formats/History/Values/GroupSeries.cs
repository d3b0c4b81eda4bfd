using Dispatch.Contracts;
using Dispatch.Formats.History.Layouts;
using Dispatch.Formats.History.Paces;
using Dispatch.Series;

namespace Dispatch.Formats.History.Values;

/// <summary>Makes the series of one group of readings: means over equal intervals, in the stored unit.</summary>
/// <param name="sharedStep">Gives the step of the whole table, for a group too small to show its own.</param>
internal sealed class GroupSeries(
    Timeline timeline,
    Func<long?> sharedStep,
    HistoryOptions options,
    IntervalBudget budget,
    Evidence evidence,
    List<string> warnings
)
{
    private readonly Spans shared = Pace.SpansOf(timeline, timeline.Times, options, sharedStep);

    /// <summary>Whether a series so far depends on which end of an interval the stamps mark.</summary>
    public bool HasIntervals { get; private set; }

    public TimeSeries Of(SeriesCells cells, Unit unit, char decimalMark)
    {
        var numbers = new Readings(timeline, decimalMark, warnings).Of(cells, shared);
        var spans = shared;
        if (unit.IsEnergy)
        {
            (spans, numbers) = ByEnergy(cells, numbers);
        }
        else if (shared.AreOnChange && timeline.Group.HasSeveralColumns)
        {
            HoldOverEmptyCells(cells, numbers);
        }

        warnings.AddRange(spans.Warnings);
        var totals = TotalsIn(cells, unit, spans, numbers);
        HasIntervals |= totals is null && !(spans.AreHeld && !unit.IsEnergy);
        var (first, last) = (FromOf(spans, 0), FromOf(spans, numbers.Length - 1) + spans.LengthOf(numbers.Length - 1));
        var start = first - Seconds.Modulo(first - spans.Phase, spans.Step);
        var means = new IntervalMeans(
            budget.Take((last - start + spans.Step - 1) / spans.Step, () => timeline.LineAt(last)),
            spans.Step
        );
        foreach (var (from, to, number) in totals is null ? AsIntervals(spans, numbers) : AsDifferences(spans, totals))
        {
            means.Add(from - start, to - start, unit.ToStored(number, to - from));
        }

        var series = new TimeSeries(
            cells.Name,
            unit.Stored,
            DateTimeOffset.FromUnixTimeSeconds(start),
            spans.Step / Seconds.Minute,
            means.Finish()
        );
        warnings.AddRange(totals is null ? [] : [TotalsWarning(cells, spans, totals)]);
        if (means.TooThin > 0)
        {
            warnings.Add(
                $"Intervals that the readings cover by less than {100 * IntervalMeans.LeastCovered} % were left as "
                    + "gaps."
            );
        }

        return series;
    }

    private long FromOf(Spans spans, int place) =>
        spans.Stamps[place] - (timeline.MarksEnd ? spans.LengthOf(place) : 0);

    // A historian leaves a cell empty while only other columns change. A word such as "Bad" is a gap.
    private void HoldOverEmptyCells(SeriesCells cells, double[] numbers)
    {
        var isWritten = new bool[numbers.Length];
        foreach (
            var reading in Enumerable.Range(0, timeline.Group.Count).Where(reading => timeline.PlaceOf(reading) >= 0)
        )
        {
            isWritten[timeline.PlaceOf(reading)] |= cells.TextAt(reading).Length > 0;
        }

        for (int place = 1, written = 0; place < numbers.Length; place++)
        {
            written = isWritten[place] ? place : written;
            numbers[place] =
                timeline.Times[place] - timeline.Times[written] <= HeldReadings.LongestSilence
                    ? numbers[written]
                    : double.NaN;
        }
    }

    // A column of energy may have a longer step than its table, and its size tells a longer step from missing rows.
    private (Spans Spans, double[] Numbers) ByEnergy(SeriesCells cells, double[] numbers)
    {
        if (numbers.AsSpan().Contains(double.NaN))
        {
            var energies = Array.FindAll(numbers, number => !double.IsNaN(number));
            if (
                OwnSpans(cells, [.. timeline.Times.Where((_, place) => !double.IsNaN(numbers[place]))], energies) is
                { } own
            )
            {
                return (own, energies);
            }
        }

        var mayHaveChanged = shared is { Lengths: not null, AreHeld: false } && timeline.StatedSeconds is null;
        var runs = mayHaveChanged ? StepRuns.Find(timeline.Times, numbers, haveRows: false) : null;
        return runs?.Count < StepRuns.Find(mayHaveChanged ? timeline.Times : []).Count
            ? (Pace.SpansOf(timeline, timeline.Times, options, sharedStep, runs), numbers)
            : (shared, numbers);
    }

    private Spans? OwnSpans(SeriesCells cells, long[] times, double[] energies)
    {
        if (shared.AreHeld)
        {
            var held = options with { Readings = ReadingKinds.OnChange, StepMinutes = shared.Step / Seconds.Minute };
            return times.Length > 0 && shared.AreOnChange && timeline.Group.HasSeveralColumns
                ? Pace.SpansOf(timeline, times, held, sharedStep) with
                {
                    Warnings = shared.Warnings,
                }
                : null;
        }

        var runs = StepRuns.Find(times, energies, haveRows: true);
        var longer = runs.FindAll(run => run.Step > shared.LongestStep);
        if (longer.Count == 0)
        {
            return null;
        }

        // Where the file gives each row's length, only a column that keeps to another throughout has one of its own.
        if (
            timeline.StatedSeconds is not null
            && Seconds.Distances(times).Any(distance => distance % longer[0].Step != 0)
        )
        {
            return null;
        }

        // An hour's energy stands at its full hour. Anywhere else, it may as well be that of one short interval.
        var name = FileFaults.Quote(cells.Name);
        if (longer.Find(run => timeline.TimeOfDay(times[run.First]) % run.Step != 0) is { Step: > 0 } odd)
        {
            warnings.Add(
                $"{name} has a value only every {odd.Step / Seconds.Minute} minutes from line "
                    + $"{timeline.LineAt(times[odd.First])} on. Each was taken as the energy of its own row's interval."
            );
            return null;
        }

        warnings.Add(
            $"{name} has a value only every {longer[0].Step / Seconds.Minute} minutes from line "
                + $"{timeline.LineAt(times[longer[0].First])} on. Each was taken as the energy of that time."
        );
        return Pace.SpansOf(timeline, times, options, sharedStep, runs);
    }

    private RunningTotals? TotalsIn(SeriesCells cells, Unit unit, Spans spans, double[] numbers)
    {
        var name = FileFaults.Quote(cells.Name);
        if (
            options.Readings == ReadingKinds.Interval
            || cells.ArePerInterval
            || !(unit.IsEnergy || unit == Unit.Unknown)
        )
        {
            warnings.AddRange(
                options.Readings == ReadingKinds.Total
                    ? [$"{name} is no register of energy, so it was not read as a running total."]
                    : (string[])[]
            );
            return null;
        }

        // Beside a total, a column that never falls is an idle register.
        var trend = new Trend(spans.Stamps, numbers);
        var mayBeIdle = trend.NeverFalls && unit.IsEnergy;
        if (
            options.Readings == ReadingKinds.Total
            || trend.IsTotal(cells.Name)
            || (mayBeIdle && evidence is { IsSecondReading: true, HasTotals: true })
        )
        {
            evidence.HasTotals = true;
            return new(spans.Stamps, numbers, trend);
        }

        evidence.HasDoubtedTotals |= mayBeIdle;
        if (unit.IsEnergy && trend.IsSuspect(cells.Name))
        {
            warnings.Add(
                $"{name} may be a running total, but does not show it clearly. "
                    + "Each value was taken as one interval's energy. \"readings\" settles it."
            );
        }

        return null;
    }

    private IEnumerable<(long From, long To, double Number)> AsIntervals(Spans spans, double[] numbers) =>
        Enumerable
            .Range(0, numbers.Length)
            .Where(place => !double.IsNaN(numbers[place]) && spans.LengthOf(place) > 0)
            .Select(place => (FromOf(spans, place), FromOf(spans, place) + spans.LengthOf(place), numbers[place]));

    // A total is read at its stamp, or at the end of an interval that the file spells out. How the energy across a
    // missing reading was spread is not known, so that stays a gap.
    private IEnumerable<(long From, long To, double Number)> AsDifferences(Spans spans, RunningTotals totals)
    {
        var isAtEnd = timeline.MarksEnd || (timeline.StatedSeconds is not null && spans == shared && !spans.AreHeld);

        // A register goes on counting while a poll is late, so its stamp is not moved onto the grid.
        long Delay(int place) =>
            spans == shared
            && place > 0
            && place < spans.Stamps.Length - 1
            && timeline.Times[place] - spans.Stamps[place] is var delay
            && Math.Abs(delay) is > 5 and < Seconds.Minute
            && 4 * Math.Abs(delay) < spans.LengthOf(place)
                ? delay
                : 0;
        foreach (var (earlier, later, energy) in totals.Differences())
        {
            var place = isAtEnd ? later : earlier;
            var (from, length) = (FromOf(spans, place), spans.LengthOf(place));
            if (later == earlier + 1 && FromOf(spans, earlier) + spans.LengthOf(earlier) == FromOf(spans, later))
            {
                yield return (from + Delay(earlier), from + length + Delay(later), energy);
            }
        }
    }

    private string TotalsWarning(SeriesCells cells, Spans spans, RunningTotals totals) =>
        $"{FileFaults.Quote(cells.Name)} was read as a meter's running total, and its differences were stored."
        + (totals.RollOvers > 0 ? $" Roll-overs of the register: {totals.RollOvers}." : "")
        + (
            totals.Breaks is [var first, ..]
                ? $" Resets and jumps, which leave a gap: {totals.Breaks.Count}, "
                    + $"as after line {timeline.LineAt(spans.Stamps[first])}."
                : ""
        )
        + (options.Readings is null ? " \"readings\" overrules that." : "");
}
