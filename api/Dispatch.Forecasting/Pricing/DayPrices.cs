using System.Globalization;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Series;

namespace Dispatch.Forecasting.Pricing;

/// <summary>The prices of one day by step: those to plan with, and those that it is settled at.</summary>
internal sealed class DayPrices(NetworkHistory top, PriceOptions options, LocalDay day)
{
    private readonly PriceSources sources = PriceSources.Require(top, options);
    private readonly List<Fault> faults = [];

    /// <summary>The day's own prices of energy, which are known ahead, and the mean surcharges of the past.</summary>
    public Prices ToPlanWith(DateTimeOffset knownUntil, List<string> warnings)
    {
        MeanSurcharge means = new(EnergyOver, knownUntil < day.Start ? knownUntil : day.Start, top.Network.Zone);
        return Assemble((source, sign) => Constant(means.Of(source, sign, faults, warnings)));
    }

    /// <summary>A real surcharge is negative where the imbalance helped the system.</summary>
    public Prices AsSettled()
    {
        var energy = EnergyOver(day.Start, day.StepMinutes, day.Steps);
        return Assemble((source, sign) => [.. OnDay(source).Zip(energy, (price, own) => sign * (price - own))]);
    }

    // short = price − energy, and long = energy − price.
    private Prices Assemble(Func<PriceSource, int, double[]> surchargesOf)
    {
        Prices prices = new()
        {
            Currency = sources.Currency,
            EnergyPerMwh = sources.Energy is { } energy ? OnDay(energy) : Constant(options.EnergyPerMwh),
            ShortPerMwh = sources.Short is { } lack ? surchargesOf(lack, 1) : Constant(options.ShortPerMwh),
            LongPerMwh = sources.Long is { } surplus ? surchargesOf(surplus, -1) : Constant(options.LongPerMwh),
            PeakPerKw = options.PeakPerKw,
            PeakSoFarKw = options.PeakSoFarKw,
        };
        double[] all = [.. prices.EnergyPerMwh, .. prices.ShortPerMwh, .. prices.LongPerMwh];
        if (Array.Exists(all, price => Math.Abs(price) > PriceSeries.LargestPrice))
        {
            faults.Add(
                new("prices", $"those of {day.Date:O} go beyond {PriceSeries.LargestPrice:0} per MWh; check their unit")
            );
        }

        faults.ThrowIfAny(ProblemCodes.InsufficientHistory);
        return prices;
    }

    private double[] Constant(double? price) => [.. Enumerable.Repeat(price!.Value, day.Steps)];

    private double[] EnergyOver(DateTimeOffset start, int stepMinutes, int steps) =>
        sources.Energy?.Series.Resample(start, stepMinutes, steps)
        ?? [.. Enumerable.Repeat(options.EnergyPerMwh!.Value, steps)];

    private double[] OnDay(PriceSource source)
    {
        var prices = source.Series.Resample(day.Start, day.StepMinutes, day.Steps);

        // Steps in a row share the difference between their number and their place among the missing.
        var missing = Enumerable
            .Range(0, day.Steps)
            .Where(step => double.IsNaN(prices[step]))
            .Index()
            .GroupBy(step => step.Item - step.Index, step => step.Item)
            .Select(run => $"{ClockAt(run.First())} to {ClockAt(run.Last() + 1)}")
            .ToList();
        if (missing.Count > 0)
        {
            faults.Add(
                new(
                    source.Path,
                    $"{Sources.LabelOf(source.Series)} has no price on {day.Date:O} from "
                        + $"{ShortList.Of(missing, named: 24)} ({top.Network.Zone})"
                )
            );
        }

        return prices;
    }

    // On the day on which an hour comes twice, only the offset tells which is meant.
    private string ClockAt(int step) =>
        step == day.Steps
            ? "24:00"
            : LocalDay
                .InZone(day.Start.AddMinutes(step * day.StepMinutes), top.Network.Zone)
                .ToString(day.Steps > day.SlotCount ? "HH:mmzzz" : "HH:mm", CultureInfo.InvariantCulture);
}
