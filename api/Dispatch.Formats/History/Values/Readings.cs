using Dispatch.Formats.History.Layouts;
using Dispatch.Formats.History.Paces;

namespace Dispatch.Formats.History.Values;

/// <summary>Reads the numbers of a series, as written, into the places of its timeline.</summary>
internal sealed class Readings(Timeline timeline, char decimalMark, List<string> warnings)
{
    private bool? hasSeconds;

    /// <summary>NaN where there is none.</summary>
    public double[] Of(SeriesCells cells, Unit unit, Spans spans)
    {
        var numbers = new double[timeline.Times.Length];
        Array.Fill(numbers, double.NaN);
        List<(int Reading, double Number)> atMidnight = [];
        int? skipped = null,
            subtotal = null,
            sentinel = null,
            replaced = null;
        for (var reading = 0; reading < timeline.Group.Count; reading++)
        {
            var text = cells.TextAt(reading);
            if (Numbers.IsMissing(text))
            {
                continue;
            }

            var (number, place) = (NumberOf(text, cells, reading), timeline.PlaceOf(reading));
            // Markets do reach -999, but hardly these others.
            sentinel ??= number is -9999 or -99999 || (number is -999 && unit.Price is null) ? reading : null;
            skipped ??= place == Timeline.Skipped ? reading : null;
            subtotal ??= place == Timeline.Subtotal ? reading : null;

            // Overlapping exports repeat readings, which does no harm while they agree.
            if (place < 0 || numbers[place] == number)
            {
                continue;
            }

            if (double.IsNaN(numbers[place]) || ChangesWithinASecond(spans))
            {
                replaced ??= double.IsNaN(numbers[place]) ? null : reading;
                numbers[place] = number;
                continue;
            }

            atMidnight.Add(
                timeline.TimeOfDay(timeline.Times[place]) == 0
                    ? (reading, number)
                    : throw Repeats.Fault(timeline, cells, reading)
            );
        }

        foreach (var (reading, number) in atMidnight)
        {
            var place = timeline.PlaceOf(reading);
            numbers[place] = Repeats.WithoutSubtotal(timeline, numbers, place, number)
                ?? throw Repeats.Fault(timeline, cells, reading);
            subtotal ??= reading;
        }

        Warn(skipped, line =>
            $"Values at times that do not exist in {timeline.Zone.Id}, as on line {line}, were dropped. "
            + "If the file's clock has no summer time, set \"timeZone\"."
        );
        Warn(subtotal, line => $"Subtotals that share their stamp with a reading, as at line {line}, were left out.");
        Warn(replaced, line => $"Of several values within one second, as on line {line}, the last was taken.");
        Warn(sentinel, line =>
            $"Line {line} has a value like -999, which was stored as a number. If it means a gap, empty such cells."
        );
        return numbers;
    }

    // Stamps are read to the second, and a historian may write more often. Whole minutes are no such stamps.
    private bool ChangesWithinASecond(Spans spans) =>
        spans.AreHeld && (hasSeconds ??= Array.Exists(timeline.Times, time => time % Seconds.Minute != 0));

    private double NumberOf(string text, SeriesCells cells, int reading) =>
        Numbers.Parse(text, decimalMark)
        ?? throw FileFaults.Unreadable(
            $"line {timeline.Group.LineAt(reading)}, {cells.ColumnAt(reading)}",
            $"{FileFaults.Quote(text)} is no number"
                + (Numbers.IsNumber(text) ? $" with the decimal mark \"{decimalMark}\"" : "")
        );

    private void Warn(int? reading, Func<int, string> atLine)
    {
        if (reading is { } found)
        {
            warnings.Add(atLine(timeline.Group.LineAt(found)));
        }
    }
}
