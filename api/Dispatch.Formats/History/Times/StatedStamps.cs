using System.Text.RegularExpressions;

namespace Dispatch.Formats.History.Times;

/// <summary>What the times of day in a file have in common.</summary>
/// <param name="AreHeaders">Whether they head the columns of a row per day.</param>
internal readonly record struct ClockFacts(Clock? First, bool Has0000, bool Has2400, bool AreHeaders)
{
    public static ClockFacts Of(IEnumerable<Clock?> clocks, bool areHeaders) =>
        clocks.Aggregate(new ClockFacts(null, false, false, areHeaders), (facts, clock) => facts.With(clock));

    public ClockFacts With(Clock? clock) =>
        new(First ?? clock, Has0000 || clock?.Time.Ticks == 0, Has2400 || clock?.Time.TotalHours == 24, AreHeaders);
}

/// <summary>What a file itself says of whether its stamps mark the start or the end of their intervals.</summary>
/// <param name="Stamps">start or end; null if it does not say.</param>
/// <param name="Certain">Whether it leaves no room for the other, so that not even the user can overrule it.</param>
internal sealed partial record StatedStamps(string? Stamps, bool Certain)
{
    /// <param name="headers">Of the columns that the time was read from.</param>
    /// <param name="furtherHeaders">Of any other columns of times.</param>
    public static StatedStamps Of(ClockFacts clocks, string[] headers, string[] furtherHeaders)
    {
        // Periods and ranges are read by their start.
        if (clocks.First is null or { IsRange: true })
        {
            return new("start", Certain: true);
        }

        var header = string.Join(' ', headers);
        if (NamedBy(header) is { } named)
        {
            var hasOtherEnd = furtherHeaders.Any(other => StartWord().IsMatch(other) || EndWord().IsMatch(other));
            return new(named, hasOtherEnd);
        }

        // Days that run to 24:00 and have no 00:00 are stamped by their ends.
        if (clocks.Has2400 && !clocks.Has0000)
        {
            return new("end", Certain: false);
        }

        return new(clocks.AreHeaders && clocks.First?.Time.Ticks == 0 ? "start" : null, Certain: false);
    }

    /// <summary>start or end, if a header names just one of them.</summary>
    public static string? NamedBy(string header) =>
        (StartWord().IsMatch(header), EndWord().IsMatch(header)) switch
        {
            (true, false) => "start",
            (false, true) => "end",
            _ => null,
        };

    [GeneratedRegex(
        @"(?<![a-z])(start|starting|from|begin|beginning|von|beginn|ab|d\u00e9but|debut|van|desde)(?![a-z])"
            + "|start(time|date)|begin(time|date)|(interval|period)start",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex StartWord();

    [GeneratedRegex(
        @"(?<![a-z])(end|ending|to|until|bis|ende|fin|tot|hasta)(?![a-z])|end(time|date)|(interval|period)end",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex EndWord();
}
