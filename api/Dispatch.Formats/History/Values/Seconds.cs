namespace Dispatch.Formats.History.Values;

/// <summary>Arithmetic on times and lengths in whole seconds.</summary>
internal static class Seconds
{
    public const int Minute = 60,
        Hour = 3600,
        Day = 86_400;

    /// <summary>Never negative.</summary>
    public static long Modulo(long seconds, long step) => ((seconds % step) + step) % step;

    /// <summary>From the nearest point of a grid through 0.</summary>
    public static long OffGrid(long seconds, long step) => Modulo(seconds + (step / 2), step) - (step / 2);

    public static long ToMinute(long seconds) => seconds - OffGrid(seconds, Minute);

    /// <summary>The longest step that divides all these.</summary>
    public static int CommonStep(IEnumerable<int> lengths) =>
        (int)
            lengths
                .Select(length => (System.Numerics.BigInteger)length)
                .Aggregate(System.Numerics.BigInteger.GreatestCommonDivisor);

    /// <summary>The value that most have, and of several the least.</summary>
    public static long Commonest(IEnumerable<long> values) =>
        values.CountBy(value => value).MaxBy(same => (same.Value, -same.Key)).Key;

    /// <summary>From each time to the next.</summary>
    public static IEnumerable<long> Distances(long[] times) =>
        Enumerable.Range(1, Math.Max(0, times.Length - 1)).Select(place => times[place] - times[place - 1]);

    /// <summary>The minute of a step's cycle at which most times lie.</summary>
    public static long Phase(long[] times, int step) => Commonest(times.Select(time => Modulo(ToMinute(time), step)));
}
