using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Pricing;

/// <summary>What a day costs, as far as it is measured.</summary>
public static class MeasuredBill
{
    /// <param name="wear">Each battery's price per MWh, with its kW by step in either direction.</param>
    /// <param name="curtailment">The same for each generator. A step that is NaN costs nothing.</param>
    public static DayMoney Of(
        DayRecord day,
        Prices prices,
        IEnumerable<(double PerMwh, double[] Kw)> wear,
        IEnumerable<(double PerMwh, double[] Kw)> curtailment
    )
    {
        var horizon = new Horizon(day.Start, day.StepMinutes, day.PlanKw.Length, [1]);
        double CostOf((double PerMwh, double[] Kw) use) =>
            use.PerMwh * use.Kw.Where(double.IsFinite).Sum() * horizon.StepHours / Billing.KwhPerMwh;
        double[] planKw = [.. day.PlanKw.Zip(day.MeasuredKw, (kw, measured) => measured is null ? 0 : kw)];
        var measuredKw = horizon.ByPoint(point => day.MeasuredKw[point.Step] ?? 0);
        var bill = new Billing(prices, horizon).AtConnection(planKw, measuredKw) with
        {
            Wear = wear.Sum(CostOf),
            Curtailment = curtailment.Sum(CostOf),
        };
        return new()
        {
            Currency = prices.Currency ?? NetworkDefaults.Currency,
            Cost = Billing.Total(bill),
            Provisional = day.MeasuredKw.Contains(null),
            Energy = bill.Energy,
            Imbalance = bill.Imbalance,
            Wear = bill.Wear,
            Curtailment = bill.Curtailment,
            Peak = bill.Peak,
        };
    }
}
