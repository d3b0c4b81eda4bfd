using System.Globalization;
using System.Xml;
using Dispatch.Contracts;

namespace Dispatch.Formats.History.Market;

/// <summary>A price from a position on, which counts from 1. NaN if the point has none.</summary>
internal readonly record struct PricePoint(int Position, double Price, string? Category, int Line);

/// <summary>A document's Period: equal steps, and the points that it gives for them.</summary>
/// <param name="Start">In Unix minutes.</param>
/// <param name="Points">By position.</param>
internal sealed record PricePeriod(long Start, int StepMinutes, int Steps, List<PricePoint> Points, int Line)
{
    private const int FirstYear = 1900,
        LastYear = 2199;
    private static readonly string[] TimeFormats = ["yyyy-MM-dd'T'HH:mmzzz", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz"];

    /// <summary>Whether a point holds until the next one, as under the curve type A03.</summary>
    public bool PointsHold { get; init; }

    /// <summary>The name of its file in a ZIP.</summary>
    public string? File { get; init; }

    public long End => Start + ((long)Steps * StepMinutes);

    public string Place => $"line {Line}{(File is null ? "" : $" of {FileFaults.Quote(File)}")}";

    /// <param name="amount">The name of the element that has a point's price.</param>
    public static PricePeriod Read(ElementCursor cursor, string amount)
    {
        var (line, points, interval) = (cursor.Line, new List<PricePoint>(), new Dictionary<string, Field>());
        var fields = cursor.Fields(name =>
        {
            if (name == "Point")
            {
                points.Add(PointOf(cursor.Line, cursor.Fields(), amount));
            }

            interval = name == "timeInterval" ? cursor.Fields() : interval;
            return name is "Point" or "timeInterval";
        });
        var (start, end) = (Required(interval, "start", line), Required(interval, "end", line));
        var (minutes, step) = (MinuteOf(end) - MinuteOf(start), StepOf(Required(fields, "resolution", line)));
        if (minutes <= 0 || minutes % step != 0)
        {
            throw end.Fault($"is no whole number of {step}-minute steps after the start");
        }

        var steps = (int)(minutes / step);
        return points.Find(point => point.Position > steps) is { Position: > 0 } beyond
            ? throw FileFaults.Unreadable(
                $"line {beyond.Line}",
                $"position {beyond.Position} lies beyond the {steps} steps of its period"
            )
            : new(MinuteOf(start), step, steps, [.. points.OrderBy(point => point.Position)], line);
    }

    /// <summary>Each step that has a price, by its start in Unix minutes.</summary>
    public IEnumerable<(long Start, double Price)> Prices()
    {
        foreach (var (index, point) in Points.Index().Where(one => !double.IsNaN(one.Item.Price)))
        {
            var next = index + 1 < Points.Count ? Points[index + 1].Position : Steps + 1;
            var last = PointsHold ? Math.Max(point.Position, next - 1) : point.Position;
            for (var position = point.Position; position <= last; position++)
            {
                yield return (Start + ((position - 1L) * StepMinutes), point.Price);
            }
        }
    }

    private static Field Required(Dictionary<string, Field> fields, string name, int line) =>
        fields.TryGetValue(name, out var field) ? field : throw FileFaults.Unreadable($"line {line}", $"has no {name}");

    private static PricePoint PointOf(int line, Dictionary<string, Field> fields, string amount)
    {
        var position = Required(fields, "position", line);
        return new(
            int.TryParse(position.Text, CultureInfo.InvariantCulture, out var number) && number > 0
                ? number
                : throw position.Fault("is no whole number from 1"),
            fields.TryGetValue(amount, out var price) ? PriceOf(price) : double.NaN,
            fields.GetValueOrDefault("imbalance_Price.category").Text,
            line
        );
    }

    // XML has no thousands marks, so "1,234" is refused and not guessed at.
    private static double PriceOf(Field price) =>
        (price.Text.Contains(',') ? null : Numbers.Parse(price.Text, '.'))
        ?? throw price.Fault("is no number with a decimal point");

    private static long MinuteOf(Field time) =>
        DateTimeOffset.TryParseExact(
            time.Text.Replace("Z", "+00:00", StringComparison.Ordinal),
            TimeFormats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var moment
        ) && moment is { Year: >= FirstYear and <= LastYear, Second: 0 }
            ? moment.ToUnixTimeSeconds() / 60
            : throw time.Fault($"is no time such as 2025-03-29T23:00Z, from {FirstYear} to {LastYear}");

    private static int StepOf(Field resolution)
    {
        DispatchException Fault() => resolution.Fault("is no step from a minute to a day, such as PT15M");
        try
        {
            var minutes = XmlConvert.ToTimeSpan(resolution.Text).TotalMinutes;
            return minutes is >= 1 and <= 1440 && double.IsInteger(minutes) ? (int)minutes : throw Fault();
        }
        catch (Exception exception) when (exception is FormatException or OverflowException)
        {
            throw Fault();
        }
    }
}
