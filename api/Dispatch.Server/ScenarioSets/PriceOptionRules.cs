using System.Linq.Expressions;
using Dispatch.Contracts;
using Dispatch.Server.Validation;

namespace Dispatch.Server.ScenarioSets;

/// <summary>What the options for a day's prices must hold.</summary>
internal sealed class PriceOptionRules : Rules<PriceOptions>
{
    public PriceOptionRules()
    {
        Holds(prices => prices.Currency, Rules.IsCurrency, Rules.CurrencyForm)
            .Within(prices => prices.EnergyPerMwh, -Rules.LargestPrice, Rules.LargestPrice)
            .Within(prices => prices.ShortPerMwh, 0, Rules.LargestPrice)
            .Within(prices => prices.LongPerMwh, 0, Rules.LargestPrice)
            .Within(prices => prices.PeakPerKw, 0, Rules.LargestPrice)
            .Within(prices => prices.PeakSoFarKw, 0, Rules.LargestKw);
        SeriesOrNumber("energy", prices => prices.EnergySeries, prices => prices.EnergyPerMwh);
        SeriesOrNumber("short", prices => prices.ShortSeries, prices => prices.ShortPerMwh);
        SeriesOrNumber("long", prices => prices.LongSeries, prices => prices.LongPerMwh);
    }

    private void SeriesOrNumber(
        string part,
        Expression<Func<PriceOptions, string?>> series,
        Func<PriceOptions, double?> number
    ) =>
        Label(series)
            .Holds(
                series,
                (prices, name) => name is not null || number(prices) is not null,
                $"is needed, or else {part}PerMwh"
            )
            .Holds(
                series,
                (prices, name) => name is null || number(prices) is null,
                $"cannot stand beside {part}PerMwh"
            );
}
