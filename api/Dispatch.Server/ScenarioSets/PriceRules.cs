using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Validation;

namespace Dispatch.Server.ScenarioSets;

/// <summary>
/// What the prices of a scenario set must hold. Their lengths are checked with the set's other series.
/// </summary>
internal sealed class PriceRules : Rules<Prices>
{
    public PriceRules() =>
        Holds(prices => prices.Currency, Rules.IsCurrency, Rules.CurrencyForm)
            .Within(prices => prices.PeakPerKw, 0, Rules.LargestPrice)
            .Within(prices => prices.PeakSoFarKw, 0, Rules.LargestKw);

    /// <summary>The same rule for a set's surcharges and for those that a participant is told.</summary>
    public static IEnumerable<Fault> Surcharges(string path, double[]? shortPerMwh, double[]? longPerMwh, int steps) =>
        [
            .. Rules.Series($"{path}.shortPerMwh", shortPerMwh, steps, 0, Rules.LargestPrice),
            .. Rules.Series($"{path}.longPerMwh", longPerMwh, steps, 0, Rules.LargestPrice),
        ];
}
