using System.Text.RegularExpressions;
using Dispatch.Formats.History.Tables;

namespace Dispatch.Formats.History.Times;

/// <summary>Reads how long each interval is, from the columns that give its other end or its duration.</summary>
internal sealed partial class OtherEnd
{
    private readonly Table table;
    private readonly StampReader reader = new();
    private readonly int[] columns;
    private readonly bool isStart;

    /// <param name="own">start or end: what the table's stamps are known to be, if anything.</param>
    /// <param name="further">The columns of times beside those of the stamps.</param>
    public OtherEnd(Table table, string? own, List<int> further, List<int> others)
    {
        (this.table, isStart) = (table, own == "end");
        Durations =
        [
            .. others.Where(column => Duration().IsMatch(table.Headers[column]) && table.IsNumeric(column)).Take(1),
        ];
        columns =
        [
            .. further
                .Where(column =>
                    own is not null && StatedStamps.NamedBy(table.Headers[column]) == (isStart ? "start" : "end")
                )
                .Take(2),
        ];
    }

    /// <summary>The column of durations, if there is one.</summary>
    public int[] Durations { get; }

    /// <summary>By the wall clock, unless both ends have offsets. It is 0 where the row does not tell.</summary>
    public int SecondsOf(int row, Moment own, string order)
    {
        if (
            Durations is [var durations]
            && int.TryParse(table[row][durations], out var length)
            && length is > 0 and <= 90_000
        )
        {
            return Duration().Match(table.Headers[durations]).Groups["minutes"].Success ? 60 * length : length;
        }

        var (date, clock) = ((DateTime?)null, (Clock?)null);
        foreach (var column in columns)
        {
            var cell = table[row][column];
            var stamp = reader.Stamp(cell) ?? table.NumberAsStamp(cell);
            date ??= stamp?.Date(order);
            clock = stamp is null ? reader.Clock(cell) ?? clock : clock ?? stamp?.Clock;
        }

        if (date is null)
        {
            return clock is not { Time: var time } ? 0
                : isStart ? Moment.SecondsBetween(time, own.Wall.TimeOfDay)
                : Moment.SecondsBetween(own.Wall.TimeOfDay, time);
        }

        var span = date.Value + (clock?.Time ?? default) - own.Wall - ((clock?.Offset - own.Offset) ?? default);
        return (int)Math.Clamp(isStart ? -span.TotalSeconds : span.TotalSeconds, 0, int.MaxValue / 2);
    }

    [GeneratedRegex(
        @"^(?:interval\W?)?(?:duration|length|dauer)[\W_]+(?:(?<minutes>min\p{L}*)|s|sec\p{L}*)\W*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Duration();
}
