using System.Text.RegularExpressions;

namespace Dispatch.Formats.History.Values;

/// <summary>Recognises a meter's running total, and finds the energy from each of its readings to the next.</summary>
internal sealed partial class RunningTotals
{
    // A rise of this many times a large one is no energy, but another meter or a bad reading.
    private const double JumpFactor = 100;

    private readonly long[] times;
    private readonly double[] readings;
    private readonly int rises,
        resets,
        slips;
    private readonly long risingSeconds,
        span;

    // Per second.
    private readonly double leastRate,
        largeRate;
    private readonly double lowest = double.MaxValue,
        first = double.NaN,
        largeRise;

    /// <param name="readings">By time; NaN where there is none.</param>
    public RunningTotals(long[] times, double[] readings)
    {
        (this.times, this.readings) = (times, readings);
        List<double> rates = [],
            sizes = [];
        foreach (var (from, to) in Pairs())
        {
            var (rise, seconds) = (readings[to] - readings[from], times[to] - times[from]);
            (first, lowest, span) = (
                double.IsNaN(first) ? readings[from] : first,
                Math.Min(lowest, readings[to]),
                span + seconds
            );
            (rises, risingSeconds) = rise > 0 ? (rises + 1, risingSeconds + seconds) : (rises, risingSeconds);
            (resets, slips) =
                rise >= 0 ? (resets, slips)
                : readings[to] < readings[from] / 2 ? (resets + 1, slips)
                : (resets, slips + 1);

            // Some thousand rises show their size.
            if (rise > 0 && rises % (1 + (readings.Length / 10_000)) == 0)
            {
                rates.Add(rise / seconds);
                sizes.Add(rise);
            }
        }

        rates.Sort();
        sizes.Sort();
        (leastRate, largeRate, largeRise) =
            rates.Count == 0
                ? (0, 0, 0)
                : (rates[0], rates[(rates.Count - 1) * 9 / 10], sizes[(sizes.Count - 1) * 9 / 10]);
    }

    /// <summary>Whether the readings rise, but for a reset now and then and hardly any other fall.</summary>
    public bool KeepRising =>
        lowest >= 0
        && rises >= 3 * resets
        && rises > 0
        && slips <= rises / 50
        && resets <= 2 + (1.1 * span / Seconds.Day);

    /// <summary>Whether they do so often enough to doubt that each is one interval's energy.</summary>
    public bool AreSuspect => KeepRising && rises >= 3 && resets == 0;

    /// <summary>How often the register ran over, once <see cref="Differences"/> has been gone through.</summary>
    public int RollOvers { get; private set; }

    /// <summary>The places after which the total was reset, fell or jumped, likewise.</summary>
    public List<int> Breaks { get; } = [];

    /// <summary>
    /// Whether they cannot be one interval's energy each. That rises for a morning, but not for a day, nor by ever so
    /// small a part of itself. An exactly even rise is as likely a made-up ramp.
    /// </summary>
    public bool AreEvident(string name) =>
        KeepRising
        && (
            (TotalWord().IsMatch(name) && (rises >= 3 || first >= 20 * largeRise))
            || (rises >= 7 && first >= 300 * largeRise)
            || (
                largeRate > 1.001 * leastRate
                && rises >= 8 + (2 * resets)
                && (span >= 23 * Seconds.Hour || (rises >= 24 && risingSeconds >= 10 * Seconds.Hour))
            )
        );

    /// <summary>Between neighbouring readings, where it is known.</summary>
    public IEnumerable<(int From, int To, double Energy)> Differences()
    {
        // A meter that cannot be read may show 0 for a while, and then goes on where it was.
        List<(int, int, double)> sinceFall = [];
        var beforeFall = double.NaN;
        foreach (var (from, to) in Pairs())
        {
            var (rise, most) = (readings[to] - readings[from], largeRate * (times[to] - times[from]));
            if (rise < 0 && RolledOver(readings[from], readings[to], most) is { } energy)
            {
                (rise, RollOvers) = (energy, RollOvers + 1);
            }

            var isBack = readings[to] >= beforeFall && rise > 3 * most;
            if (rise < 0 || isBack || (rise > JumpFactor * most && rise > readings[from] / 10 && most > 0))
            {
                Breaks.Add(from);
                beforeFall = rise < 0 ? readings[from] : double.NaN;
                sinceFall.RemoveAll(_ => isBack);
            }
            else if (rise == 0 && !double.IsNaN(beforeFall))
            {
                sinceFall.Add((from, to, 0));
                continue;
            }
            else
            {
                sinceFall.Add((from, to, rise));
                beforeFall = double.NaN;
            }

            foreach (var difference in sinceFall)
            {
                yield return difference;
            }

            sinceFall.Clear();
        }

        foreach (var difference in sinceFall)
        {
            yield return difference;
        }
    }

    // A register ends at a power of ten, or of two in units of its last digit, and holds many intervals' energy. Of the
    // latter there are so many that a reset to 0 may pass for one.
    private static double? RolledOver(double before, double after, double most)
    {
        double[] binary = [1 << 16, 1 << 24, 1L << 31, 1L << 32];
        return (after > 0 ? binary : [])
            .SelectMany(size => (double[])[size, size / 10, size / 100, size / 1000])
            .Prepend(Math.Pow(10, Math.Floor(Math.Log10(before)) + 1))
            .Where(size => size > before && size >= 50 * most && size - before + after <= 3 * most)
            .Select(size => (double?)(size - before + after))
            .FirstOrDefault();
    }

    private IEnumerable<(int From, int To)> Pairs()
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

    [GeneratedRegex(
        @"cumul|kumul|register|counter|meter.?read|z\u00e4hlerstand|zaehlerstand|meterstand|(?<![a-z])index|\b[12]\.8\.[0-9]\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TotalWord();
}
