using Dispatch.Series;

namespace Dispatch.Formats.History.Values;

/// <summary>Refuses an upload that spans too much, before its values take the memory.</summary>
internal sealed class IntervalBudget
{
    private const long MaxInAll = 40_000_000;
    private long taken;

    /// <param name="lastLine">Gives the line of the series' latest reading.</param>
    public int Take(long intervals, Func<int> lastLine) =>
        intervals > TimeSeries.MaxIntervals
            ? throw FileFaults.Unreadable(
                $"line {lastLine()}",
                $"its time is more than {TimeSeries.MaxIntervals} intervals after the first"
            )
            : Take(intervals);

    public int Take(long intervals) =>
        (taken += intervals) <= MaxInAll
            ? (int)intervals
            : throw FileFaults.Unreadable(
                "file",
                $"spans more than {MaxInAll} intervals, gaps included; "
                    + "check its first and last dates, or upload it in parts"
            );
}
