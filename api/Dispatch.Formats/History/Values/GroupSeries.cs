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
        var numbers = new Readings(timeline, decimalMark, warnings).Of(cells, unit, shared);
        (var spans, numbers) = new ColumnSpans(timeline, shared, sharedStep, options, warnings).Of(
            cells,
            unit,
            numbers
        );
        warnings.AddRange(
            unit.Price is null ? spans.Warnings : spans.Warnings.Select(warning => Restepping.ForPrices(warning, spans))
        );
        var totals = TotalColumns.Find(cells, unit, spans, numbers, options, evidence, warnings);
        if (totals is null && unit.IsEnergy)
        {
            RequireKnownStep(cells, spans);
        }

        HasIntervals |= totals is null && !(spans.AreHeld && !unit.IsEnergy);
        var (first, last) = (FromOf(spans, 0), FromOf(spans, numbers.Length - 1) + spans.LengthOf(numbers.Length - 1));
        var start = first - Seconds.Modulo(first - spans.Phase, spans.Step);
        var leastCovered = unit.Price is null ? IntervalMeans.LeastCovered : 1;
        var means = new IntervalMeans(
            budget.Take((last - start + spans.Step - 1) / spans.Step, () => timeline.LineAt(last)),
            spans.Step,
            leastCovered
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
            warnings.Add($"Steps that the readings cover by less than {100 * leastCovered} % are gaps.");
        }

        return series;
    }

    // Two or three readings may as well be of the stored step, with rows missing between them.
    private void RequireKnownStep(SeriesCells cells, Spans spans)
    {
        var (step, stored) = (spans.Step / Seconds.Minute, options.StoredPowerFor(cells.Name)?.StepMinutes);
        if (step > stored && options.StepMinutes is null && timeline is { StatedSeconds: null, Times.Length: < 4 })
        {
            throw FileFaults.Ambiguous(
                "stepMinutes",
                $"{FileFaults.Quote(cells.Name)} may have {step}-minute intervals, "
                    + $"or gaps in the stored {stored}-minute ones; set stepMinutes to their length"
            );
        }
    }

    private long FromOf(Spans spans, int place) =>
        spans.Stamps[place] - (timeline.MarksEnd ? spans.LengthOf(place) : 0);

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
