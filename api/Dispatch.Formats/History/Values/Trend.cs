using System.Text.RegularExpressions;

namespace Dispatch.Formats.History.Values;

/// <summary>How a column of energy moves from reading to reading, and whether that makes it a running total.</summary>
internal sealed partial class Trend
{
    // Some thousand changes show their size.
    private const int MostSampled = 10_000;

    private readonly int rises,
        falls,
        resets,
        count;
    private readonly long risingSeconds,
        span;
    private readonly double level,
        largeChange,
        leastRate;

    /// <param name="readings">By time; NaN where there is none.</param>
    public Trend(long[] times, double[] readings)
    {
        var stride = 1 + (readings.Length / MostSampled);
        level = Quantile([.. readings.Where((value, place) => place % stride == 0 && !double.IsNaN(value))], 0.5);
        Sign = level < 0 ? -1 : 1;
        List<double> rates = [],
            changes = [];
        foreach (var (from, to) in Pairs(readings))
        {
            var (rise, seconds) = (Sign * (readings[to] - readings[from]), times[to] - times[from]);
            (count, span) = (count + 1, span + seconds);
            (rises, risingSeconds) = rise > 0 ? (rises + 1, risingSeconds + seconds) : (rises, risingSeconds);
            falls += rise < 0 ? 1 : 0;
            resets += rise < 0 && Sign * readings[to] < Sign * readings[from] / 4 ? 1 : 0;
            if (rise > 0 && (rises - 1) % stride == 0)
            {
                rates.Add(rise / seconds);
                changes.Add(rise);
            }
        }

        (leastRate, LargeRate, largeChange) = (Quantile(rates, 0), Quantile(rates, 0.8), Quantile(changes, 0.8));
    }

    /// <summary>-1 for a register that counts exports below zero.</summary>
    public int Sign { get; }

    /// <summary>Per second: what one rise in five exceeds.</summary>
    public double LargeRate { get; }

    /// <summary>The size of its median reading.</summary>
    public double Level => Math.Abs(level);

    /// <summary>A level that no interval's energy has, where a total rises as this one does.</summary>
    public double RegisterLevel => 20 * largeChange;

    /// <summary>Whether it falls as a matter of course, as the balance of imports and exports does.</summary>
    public bool RunsBothWays => falls - resets > 2 + (rises / 10);

    /// <summary>Whether it is not zero and never falls, as a register may in a short file or on an idle day.</summary>
    public bool NeverFalls => falls == 0 && count > 0 && level != 0;

    /// <summary>Whether they last too briefly to be sure of, as those of a script's hourly upload do.</summary>
    public bool IsBrief => span < 23 * Seconds.Hour;

    /// <summary>Whether it never falls, and that is no mere morning's rise.</summary>
    public bool MayBeIdle => NeverFalls && (rises == 0 || !IsBrief);

    public bool IsSuspect(string name) =>
        (NeverFalls && (rises >= 3 || (rises > 0 && Level >= 300 * largeChange)))
        || (falls > 0 && falls == resets && rises >= 4 * resets)
        || (count > 0 && level != 0 && TotalWord().IsMatch(name));

    /// <summary>Whether the readings cannot be one interval's energy each.</summary>
    public bool IsTotal(string name) => IsNamed(name) || Creeps() || RisesForLong();

    /// <summary>The places of neighbouring readings.</summary>
    public static IEnumerable<(int From, int To)> Pairs(double[] readings)
    {
        for (int from = -1, to = 0; to < readings.Length; to++)
        {
            if (!double.IsNaN(readings[to]))
            {
                if (from >= 0)
                {
                    yield return (from, to);
                }

                from = to;
            }
        }
    }

    private static double Quantile(List<double> values, double share)
    {
        values.Sort();
        return values.Count == 0 ? 0 : values[(int)(share * (values.Count - 1))];
    }

    // Some publishers call each interval's energy a meter reading, too.
    private bool IsNamed(string name)
    {
        var word = TotalWord().Match(name);
        var mostlyRises = !RunsBothWays && falls <= rises / 4;
        return word.Success
            && count > 0
            && (
                word.Groups["weak"].Success
                    ? mostlyRises && (rises >= 7 || (rises > 0 && Level >= 1000 * largeChange))
                    : (mostlyRises && (rises >= 3 || (level != 0 && Level >= RegisterLevel)))
                        || (rises > 0 && Level >= 200 * largeChange)
            );
    }

    // A load falls about as often as it rises, and by more than ever so small a part of itself. A city's may creep up
    // for an hour or two.
    private bool Creeps() =>
        rises >= 20
            ? !RunsBothWays && falls <= rises / 4 && Level >= 300 * largeChange
            : rises >= 7 && falls == resets && Level >= 2000 * largeChange;

    // A load rises for a morning, or for some days in autumn. One that is switched on and off falls to nothing once a
    // day as a day's counter does, but rises only briefly. An exactly even rise is as likely a made-up ramp.
    private bool RisesForLong()
    {
        var isDaily = span >= (long)count * 23 * Seconds.Hour;
        return LargeRate > 1.001 * leastRate
            && falls - resets <= rises / 50
            && rises >= (isDaily ? 20 : 8) + (4 * resets)
            && risingSeconds >= 5L * Seconds.Hour * resets
            && resets <= 2 + (1.1 * span / Seconds.Day)
            && (span >= 23 * Seconds.Hour || (rises >= 24 && risingSeconds >= 10 * Seconds.Hour));
    }

    [GeneratedRegex(
        @"(?<![a-z])[ck]umul|accumulated|z\u00e4hlerstand|zaehlerstand|meterstand|\b[12]\.8\.[0-9]\b|register(?!ed)"
            + @"|counter|(?<weak>meter.?read"
            + @"|today|daily.?yield|tagesertrag|(?<![a-z])index)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TotalWord();
}
