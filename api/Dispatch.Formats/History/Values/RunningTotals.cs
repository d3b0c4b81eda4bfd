namespace Dispatch.Formats.History.Values;

/// <summary>Finds the energy from each reading of a meter's running total to the next.</summary>
/// <param name="readings">By time; NaN where there is none.</param>
internal sealed class RunningTotals(long[] times, double[] readings, Trend trend)
{
    // A change of this many times a large one is no energy, but another meter or a bad reading.
    private const double JumpFactor = 100;

    /// <summary>How often the register ran over, once <see cref="Differences"/> has been gone through.</summary>
    public int RollOvers { get; private set; }

    /// <summary>The places after which the total was reset, fell or jumped, likewise.</summary>
    public List<int> Breaks { get; } = [];

    /// <summary>Between neighbouring readings, where it is known.</summary>
    public IEnumerable<(int From, int To, double Energy)> Differences()
    {
        // A meter that cannot be read may show 0 for a while, and then goes on where it was.
        List<(int, int, double)> pending = [];
        var beforeFall = double.NaN;
        foreach (var (from, to) in Trend.Pairs(readings))
        {
            var (before, after) = (trend.Sign * readings[from], trend.Sign * readings[to]);
            var (rise, most) = (after - before, trend.LargeRate * (times[to] - times[from]));
            if (rise < 0 && RolledOver(before, after, most) is { } energy)
            {
                (rise, RollOvers) = (energy, RollOvers + 1);
            }

            var isBack = after >= beforeFall && rise > 4 * most;
            var isJump = most > 0 && Math.Abs(rise) > JumpFactor * most && Math.Abs(rise) > before / 10;
            if (isBack || isJump || (rise < 0 && !trend.RunsBothWays))
            {
                Breaks.Add(from);
                beforeFall = rise < 0 ? before : double.NaN;
                pending.RemoveAll(_ => isBack);
            }
            else
            {
                pending.Add((from, to, 0 + (trend.Sign * rise)));
                if (rise == 0 && !double.IsNaN(beforeFall))
                {
                    continue;
                }

                beforeFall = double.NaN;
            }

            foreach (var difference in pending)
            {
                yield return difference;
            }

            pending.Clear();
        }

        foreach (var difference in pending)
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
            .Where(size => after >= 0 && size > before && size >= 50 * most && size - before + after <= 4 * most)
            .Select(size => (double?)(size - before + after))
            .FirstOrDefault();
    }
}
