using Dispatch.Contracts;
using Dispatch.Formats.History.Layouts;
using Dispatch.Formats.History.Values;

namespace Dispatch.Formats.History.Paces;

/// <summary>Finds where one column's readings stand for other stretches of time than its table's rows do.</summary>
/// <param name="shared">Those of the rows.</param>
internal sealed class ColumnSpans(
    Timeline timeline,
    Spans shared,
    Func<long?> sharedStep,
    HistoryOptions options,
    List<string> warnings
)
{
    /// <summary>The column's spans, with a number for each.</summary>
    public (Spans Spans, double[] Numbers) Of(SeriesCells cells, Unit unit, double[] numbers)
    {
        if (unit.IsEnergy)
        {
            return ByEnergy(cells, numbers);
        }

        if (unit.Price is not null && !shared.AreHeld && WithOwnStep(cells, numbers, arePrices: true) is { } own)
        {
            return own;
        }

        if (unit.Price is not null && WithoutDoubtfulSteps(PriceRuns) is { } gappy)
        {
            return (gappy, numbers);
        }

        if (shared.AreOnChange && timeline.Group.HasSeveralColumns)
        {
            HoldOverEmptyCells(cells, numbers);
        }

        return (shared, numbers);
    }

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
        if (WithOwnStep(cells, numbers, arePrices: false) is { } own)
        {
            return own;
        }

        var spans = WithoutDoubtfulSteps(times =>
            StepRuns.Find(times, numbers, doubtsAll: options.StepMinutes is not null)
        );
        return (spans ?? shared, numbers);
    }

    // Null unless some of the rows' longer steps are taken for missing rows instead.
    private Spans? WithoutDoubtfulSteps(Func<long[], List<StepRun>> findTrusted)
    {
        if (shared.Lengths is null || shared.AreHeld || timeline.StatedSeconds is not null)
        {
            return null;
        }

        var runs = findTrusted(timeline.Times);
        return runs.Count < StepRuns.Find(timeline.Times).Count
            ? Pace.SpansOf(timeline, timeline.Times, options, sharedStep, runs)
            : null;
    }

    // Longer steps between shorter ones, or beyond an hour, are more likely to be prices that are missing.
    private static List<StepRun> PriceRuns(long[] times)
    {
        var runs = StepRuns.Find(times);
        var shortest = runs.Select(run => run.Step).DefaultIfEmpty().Min();
        var (first, last) = (
            runs.FindIndex(run => run.Step == shortest),
            runs.FindLastIndex(run => run.Step == shortest)
        );
        return
        [
            .. runs.Where(
                (run, place) => run.Step == shortest || (run.Step <= Seconds.Hour && (place < first || place > last))
            ),
        ];
    }

    // Null unless the column's empty cells show a step of its own, as hourly prices beside quarter hours do.
    private (Spans Spans, double[] Numbers)? WithOwnStep(SeriesCells cells, double[] numbers, bool arePrices)
    {
        if (!numbers.AsSpan().Contains(double.NaN))
        {
            return null;
        }

        var filled = Array.FindAll(numbers, number => !double.IsNaN(number));
        long[] times = [.. timeline.Times.Where((_, place) => !double.IsNaN(numbers[place]))];
        return OwnSpans(cells, times, arePrices ? null : filled) is { } own ? (own, filled) : null;
    }

    /// <param name="energies">Null for prices, whose size says nothing of their step.</param>
    private Spans? OwnSpans(SeriesCells cells, long[] times, double[]? energies)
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

        var runs = energies is null ? PriceRuns(times) : StepRuns.Find(times, energies, doubtsAll: true);
        var longer = runs.FindAll(run => run.Step > shared.LongestStep);
        if (longer.Count == 0)
        {
            return null;
        }

        // Where the file gives each row's length, only a column that keeps to another throughout has one of its own.
        if (
            timeline.StatedSeconds is not null
            && energies is not null
            && Seconds.Distances(times).Any(distance => distance % longer[0].Step != 0)
        )
        {
            return null;
        }

        // An hour's energy stands at its full hour. Anywhere else, it may as well be that of one short interval.
        var (name, quantity) = (FileFaults.Quote(cells.Name), energies is null ? "price" : "energy");
        if (longer.Find(run => timeline.TimeOfDay(times[run.First]) % run.Step != 0) is { Step: > 0 } odd)
        {
            warnings.Add(
                $"{name} has a value only every {odd.Step / Seconds.Minute} minutes from line "
                    + $"{timeline.LineAt(times[odd.First])} on. "
                    + $"Each was taken as the {quantity} of its own row's interval."
            );
            return null;
        }

        warnings.Add(
            $"{name} has a value only every {longer[0].Step / Seconds.Minute} minutes from line "
                + $"{timeline.LineAt(times[longer[0].First])} on. Each was taken as the {quantity} of that time."
        );
        return Pace.SpansOf(timeline, times, options, sharedStep, runs);
    }
}
