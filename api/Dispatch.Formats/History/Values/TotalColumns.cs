using Dispatch.Contracts;
using Dispatch.Formats.History.Layouts;

namespace Dispatch.Formats.History.Values;

/// <summary>
/// Decides whether a column is a running total: by the user's word, its own trend, or the rest of the upload.
/// </summary>
internal static class TotalColumns
{
    /// <param name="given">What the user says that the readings are.</param>
    public static RunningTotals? Find(
        SeriesCells cells,
        Unit unit,
        long[] times,
        double[] numbers,
        string? given,
        Evidence evidence,
        List<string> warnings
    )
    {
        var name = FileFaults.Quote(cells.Name);
        if (given == ReadingKinds.Interval || cells.ArePerInterval || !(unit.IsEnergy || unit == Unit.Unknown))
        {
            if (given == ReadingKinds.Total)
            {
                warnings.Add($"{name} is no register of energy, so it was not read as a running total.");
            }

            return null;
        }

        // Beside a total, a large column that never falls is an idle register.
        var trend = new Trend(times, numbers);
        var idleLevel = trend.NeverFalls && unit.IsEnergy ? trend.Level * unit.Factor : 0;
        if (
            given == ReadingKinds.Total
            || trend.IsTotal(cells.Name)
            || (evidence.IsSecondReading && idleLevel > evidence.RegisterLevel)
        )
        {
            evidence.RegisterLevel = Math.Max(evidence.RegisterLevel ?? 0, trend.RegisterLevel * unit.Factor);
            return new(times, numbers, trend);
        }

        evidence.DoubtedLevel = Math.Max(evidence.DoubtedLevel, idleLevel);
        if (unit.IsEnergy && trend.IsSuspect(cells.Name))
        {
            warnings.Add(
                $"{name} may be a running total, but does not show it clearly. "
                    + "Each value was taken as one interval's energy. \"readings\" settles it."
            );
        }

        return null;
    }
}
