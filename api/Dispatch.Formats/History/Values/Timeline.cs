using Dispatch.Formats.History.Layouts;
using NodaTime;

namespace Dispatch.Formats.History.Values;

/// <summary>The different instants at which a group has readings, in order, and which reading is at which.</summary>
internal sealed class Timeline
{
    /// <summary>The place of a reading at a time that the clocks skipped.</summary>
    public const int Skipped = -1;

    /// <summary>The place of a row that sums up shorter ones.</summary>
    public const int Subtotal = -2;

    // Null while each reading is at the place of its own number.
    private readonly int[]? places;

    public Timeline(RowGroup group, DateTimeZone zone, bool marksEnd)
    {
        (Group, Zone, MarksEnd) = (group, zone, marksEnd);
        var instants = Instants.Of(group, zone, marksEnd);
        var isInOrder =
            instants[0] != Instants.Skipped && instants.Zip(instants.Skip(1)).All(pair => pair.First < pair.Second);
        Times = isInOrder ? instants : Sorted(instants);
        places = isInOrder
            ? null
            : Array.ConvertAll(instants, instant => Math.Max(Skipped, Array.BinarySearch(Times, instant)));
        if (2 * Enumerable.Range(0, group.Count).Count(index => group.MomentAt(index).Seconds > 0) > group.Count)
        {
            StatedSeconds = ShortestLengths();
        }
    }

    public RowGroup Group { get; }

    public DateTimeZone Zone { get; }

    /// <summary>Whether a stamp marks the end of its interval.</summary>
    public bool MarksEnd { get; }

    /// <summary>In Unix seconds.</summary>
    public long[] Times { get; }

    /// <summary>By time, the length that the file gives its interval, or 0. Null if it gives hardly any.</summary>
    public int[]? StatedSeconds { get; }

    /// <summary>A reading's place among the times, or else <see cref="Skipped"/> or <see cref="Subtotal"/>.</summary>
    public int PlaceOf(int reading) => places?[reading] ?? reading;

    /// <summary>The line of the first reading at an instant, or nearest after it.</summary>
    public int LineAt(long time)
    {
        var place =
            Array.BinarySearch(Times, time) is var found && found < 0 ? Math.Min(~found, Times.Length - 1) : found;
        return Group.LineAt(places is null ? place : Array.IndexOf(places, place));
    }

    /// <summary>Seconds since the local midnight.</summary>
    public int TimeOfDay(long time) => (int)Seconds.Modulo(time + Instants.OffsetAt(time, Zone), Seconds.Day);

    private static long[] Sorted(long[] instants)
    {
        long[] sorted = [.. instants];
        Array.Sort(sorted);
        var count = 0;
        foreach (var instant in sorted)
        {
            if (instant != Instants.Skipped && (count == 0 || instant != sorted[count - 1]))
            {
                sorted[count++] = instant;
            }
        }

        Array.Resize(ref sorted, count);
        return sorted;
    }

    // Of rows that share a stamp, the longer ones are the sums of the shorter.
    private int[] ShortestLengths()
    {
        var shortest = new int[Times.Length];
        var readings = Enumerable.Range(0, Group.Count).Where(reading => PlaceOf(reading) >= 0);
        foreach (var reading in readings)
        {
            var (place, length) = (PlaceOf(reading), Group.MomentAt(reading).Seconds);
            shortest[place] =
                shortest[place] == 0 || (length > 0 && length < shortest[place]) ? length : shortest[place];
        }

        foreach (var reading in places is null ? [] : readings)
        {
            var isLonger =
                shortest[places![reading]] is > 0 and var least && Group.MomentAt(reading).Seconds > 1.9 * least;
            places[reading] = isLonger ? Subtotal : places[reading];
        }

        return shortest;
    }
}
