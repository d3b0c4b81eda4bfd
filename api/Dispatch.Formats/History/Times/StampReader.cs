namespace Dispatch.Formats.History.Times;

/// <summary>
/// Reads the stamps or the times of one column. Its rows repeat a few dates and times, so each is parsed only once.
/// </summary>
internal sealed class StampReader
{
    private const int MostRemembered = 100_000;
    private readonly Dictionary<string, Clock?> clocks = [];
    private string lastDate = "";
    private Stamp lastStamp;

    /// <inheritdoc cref="Stamps.Parse(string)"/>
    public Stamp? Stamp(string cell)
    {
        if (lastDate.Length > 0 && cell.StartsWith(lastDate, StringComparison.Ordinal))
        {
            if (cell.Length == lastDate.Length)
            {
                return lastStamp with { Clock = null };
            }

            // After a date that was all of its cell, more digits would belong to the date.
            if (lastStamp.Clock is not null && Clock(cell.AsSpan(lastDate.Length)) is { } clock)
            {
                return lastStamp with { Clock = clock };
            }
        }

        var stamp = Stamps.Parse(cell, out var dateLength);
        (lastDate, lastStamp) = stamp is null ? (lastDate, lastStamp) : (cell[..dateLength], stamp.Value);
        return stamp;
    }

    /// <summary>Bare digits count as a time.</summary>
    public Clock? Clock(ReadOnlySpan<char> text)
    {
        if (!clocks.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var clock))
        {
            if (clocks.Count == MostRemembered)
            {
                clocks.Clear();
            }

            var key = text.ToString();
            clocks[key] = clock = Stamps.ParseClock(key, compact: true);
        }

        return clock;
    }
}
