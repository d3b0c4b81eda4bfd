namespace Dispatch.Series;

/// <summary>What sets a series of prices apart from measurements.</summary>
public static class PriceSeries
{
    /// <summary>Per MWh or per kW. It leaves room for currencies whose unit is small.</summary>
    public const double LargestPrice = 1e9;

    /// <summary>Between an hour's price and the mean of its quarters, when each is rounded to cents.</summary>
    public const double Rounding = 0.011;

    extension(TimeSeries series)
    {
        /// <summary>
        /// Null unless it holds prices. Release 0.1.0 kept a price's unit as it was written, or only in the name.
        /// </summary>
        public PriceUnit? PriceUnit =>
            series.Unit == TimeSeries.UnknownUnit
                ? PriceUnit.InHeader(series.Name) ?? PriceUnit.HintedBy(series.Name)
                : PriceUnit.Parse(series.Unit);

        public bool HoldsPrices => series.PriceUnit is not null;

        /// <summary>Prices in the unit in which they are stored today. Any other series stays as it is.</summary>
        public TimeSeries WithStoredPriceUnit() =>
            series.PriceUnit is { } unit && unit.Stored != series.Unit
                ? series with
                {
                    Unit = unit.Stored,
                    Values = unit.IsComplete
                        ? Array.ConvertAll(series.Values, value => value * unit.Factor!.Value)
                        : series.Values,
                }
                : series;
    }

    /// <summary>
    /// A market's prices are rarely corrected, so other ones for the same time may be of another area.
    /// </summary>
    internal static string[] WarnOfChanges(TimeSeries before, TimeSeries after)
    {
        var former = before.Resample(after.Start, after.StepMinutes, after.Values.Length);
        var changed = Enumerable
            .Range(0, former.Length)
            .Where(index => Math.Abs(former[index] - after.Values[index]) > Rounding)
            .ToList();
        return changed.Count == 0 || before.Unit != after.Unit
            ? []
            :
            [
                $"The upload changes {changed.Count} stored prices of \"{before.Name}\", the first at "
                    + $"{after.StartOf(changed[0]):yyyy-MM-ddTHH:mmzzz}. "
                    + "Another area's prices need a name of their own in \"series\".",
            ];
    }

    /// <summary>
    /// Readies stored prices for newer ones, so that none is averaged away: in a step that divides both, and without
    /// the stretches of one price that a longer interval replaces.
    /// </summary>
    internal static TimeSeries MakeRoom(TimeSeries stored, TimeSeries newer)
    {
        var step = (int)System.Numerics.BigInteger.GreatestCommonDivisor(stored.StepMinutes, newer.StepMinutes);
        stored = stored.OnGridOf(stored with { StepMinutes = step })!;
        var (parts, offset) = (newer.StepMinutes / step, (long)(newer.Start - stored.Start).TotalMinutes / step);
        if (parts == 1 || stored.Unit != newer.Unit)
        {
            return stored;
        }

        double[] values = [.. stored.Values];
        foreach (var (index, price) in newer.Values.Index())
        {
            var first = offset + ((long)index * parts);
            var own = first >= 0 && first + parts <= values.Length ? values.AsSpan((int)first, parts) : [];
            if (!double.IsNaN(price) && own.Length > 0 && !own.ContainsAnyExcept(own[0]))
            {
                own.Fill(double.NaN);
            }
        }

        return stored with
        {
            Values = values,
        };
    }
}
