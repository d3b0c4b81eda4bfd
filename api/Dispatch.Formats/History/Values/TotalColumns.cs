using Dispatch.Contracts;
using Dispatch.Formats.History.Layouts;
using Dispatch.Formats.History.Paces;

namespace Dispatch.Formats.History.Values;

/// <summary>
/// Decides whether a column is a running total: by the user's word, what is stored, its own trend, or the rest of the
/// upload.
/// </summary>
internal static class TotalColumns
{
    private const double LeastIdleKwh = 500;

    public static RunningTotals? Find(
        SeriesCells cells,
        Unit unit,
        Spans spans,
        double[] numbers,
        HistoryOptions options,
        Evidence evidence,
        List<string> warnings
    )
    {
        var (name, given) = (FileFaults.Quote(cells.Name), options.Readings);
        if (given == ReadingKinds.Interval || cells.ArePerInterval || !(unit.IsEnergy || unit == Unit.Unknown))
        {
            if (given == ReadingKinds.Total)
            {
                warnings.Add($"{name} is no register of energy, so it was not read as a running total.");
            }

            return null;
        }

        // Beside a total, a large column that never falls is an idle register.
        var trend = new Trend(spans.Stamps, numbers);
        var idleLevel =
            trend.MayBeIdle && unit.IsEnergy && trend.Level * unit.Factor >= LeastIdleKwh
                ? trend.Level * unit.Factor
                : 0;
        var byStored =
            trend.IsBrief && unit.IsEnergy ? ByStored(trend, unit, spans, options.StoredPowerFor(cells.Name)) : null;
        var isEvident =
            (trend.IsTotal(cells.Name) && (unit.IsEnergy || !trend.IsBrief))
            || (evidence.IsSecondReading && idleLevel > evidence.RegisterLevel);
        if (given == ReadingKinds.Total || (byStored ?? isEvident))
        {
            evidence.RegisterLevel = Math.Max(evidence.RegisterLevel ?? 0, 10 * trend.RegisterLevel * unit.Factor);
            return new(spans.Stamps, numbers, trend);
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

    // Taken as each interval's energy, the readings are either of the stored size, or vastly larger. Else it is null.
    private static bool? ByStored(Trend trend, Unit unit, Spans spans, SeriesSummary? stored) =>
        (
            unit.ToStored(trend.Level, spans.LengthOf(0) is > 0 and var seconds ? seconds : spans.Step)
            / Math.Abs(stored?.Mean ?? double.NaN)
        ) switch
        {
            > 0.1 and < 10 => false,
            > 500 and < double.PositiveInfinity when trend.NeverFalls => true,
            _ => null,
        };
}
