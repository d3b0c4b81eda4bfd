using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;
using Dispatch.Planning.Results;

namespace Dispatch.Planning.Pricing;

/// <summary>Bills flows that the AC power flow has given. Each figure is the expectation over the scenarios.</summary>
internal sealed class Billing(Prices prices, Horizon horizon)
{
    public const double KwhPerMwh = 1000;

    public static double Total(Bill bill) => bill.Energy + bill.Imbalance + bill.Wear + bill.Curtailment + bill.Peak;

    /// <param name="networks">The top one first.</param>
    /// <param name="idleKw">Its import with idle devices.</param>
    public Money MoneyOf(IReadOnlyList<NetworkReport> networks, ByPoint<double> idleKw)
    {
        var bill = Of(networks[0].Result.PlanKw, networks);
        var idlePlan = BestPlan.Of(idleKw, horizon, prices.ShortPerMwh, prices.LongPerMwh);
        return new()
        {
            Currency = prices.Currency ?? NetworkDefaults.Currency,
            ExpectedCost = Total(bill),
            IdleCost = Total(AtConnection(idlePlan, idleKw)),
            Energy = bill.Energy,
            Imbalance = bill.Imbalance,
            Wear = bill.Wear,
            Curtailment = bill.Curtailment,
            Peak = bill.Peak,
        };
    }

    /// <param name="planKw">The top network's.</param>
    /// <param name="networks">The top one first. They may have several values in each step.</param>
    public Bill Of(double[] planKw, IReadOnlyList<NetworkReport> networks)
    {
        var flows = Array.ConvertAll(networks[0].Result.Scenarios, flow => horizon.StepMeans(flow.ConnectionKw));
        return AtConnection(planKw, horizon.ByPoint(point => flows[point.Scenario][point.Step])) with
        {
            Wear = networks.Sum(network => Wear(network.Result)),
            Curtailment = networks.Sum(Curtailment),
        };
    }

    /// <summary>Without wear and curtailment.</summary>
    public Bill AtConnection(double[] planKw, ByPoint<double> kw)
    {
        double Surcharge(int step, double errorKw) =>
            errorKw > 0 ? prices.ShortPerMwh[step] * errorKw : prices.LongPerMwh[step] * -errorKw;
        double PeakAbove(int scenario) => Math.Max(0, kw.InScenario(scenario).Max() - (prices.PeakSoFarKw ?? 0));
        return new()
        {
            Energy = OverDay(point => prices.EnergyPerMwh[point.Step] * kw[point]),
            Imbalance = OverDay(point => Surcharge(point.Step, kw[point] - planKw[point.Step])),
            Wear = 0,
            Curtailment = 0,
            Peak =
                (prices.PeakPerKw ?? 0)
                * horizon.Probabilities.Select((share, scenario) => share * PeakAbove(scenario)).Sum(),
        };
    }

    private double Wear(NetworkResult network) =>
        (network.Batteries ?? []).Sum(battery =>
            (battery.WearPerMwh ?? 0) * MwhOf(scenario => network.Scenarios[scenario].Batteries[battery.Id].ActiveKw)
        );

    private double Curtailment(NetworkReport network)
    {
        var flows = network.Result.Scenarios;
        return (network.Grid?.Network.Generators ?? [])
            .Where(generator => flows[0].CurtailedKw?.ContainsKey(generator.Id) == true)
            .Sum(generator =>
                (generator.CurtailmentPerMwh ?? 0) * MwhOf(scenario => flows[scenario].CurtailedKw![generator.Id])
            );
    }

    // In either direction.
    private double MwhOf(Func<int, double[]> kwIn) =>
        horizon.Probabilities.Select((share, scenario) => share * kwIn(scenario).Average(Math.Abs)).Sum()
        * horizon.Steps
        * horizon.StepHours
        / KwhPerMwh;

    // From kW, times any price per MWh.
    private double OverDay(Func<Point, double> valueAt) => horizon.Mean(valueAt).Sum() * horizon.StepHours / KwhPerMwh;
}
