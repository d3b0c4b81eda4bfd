using Dispatch.Planning.Costs;

namespace Dispatch.Planning.Programs;

/// <summary>
/// A limit that cannot hold gives way at a linear price, so that there is always a result. The price keeps it exactly
/// wherever it is above what keeping the plan could gain, and its size ranks the limits against each other.
/// </summary>
internal static class LimitPrices
{
    /// <summary>
    /// Of a current or connection limit, in kW² per kW: what a kW is worth against an error of 10 MW. Where a limit
    /// cannot hold, a higher price would give up the whole plan for traces of relief.
    /// </summary>
    public const double Current = 2e4;

    /// <summary>A cable is not overloaded to mend a voltage or a power factor.</summary>
    public const double VoltageShare = 0.1;

    /// <inheritdoc cref="VoltageShare"/>
    public const double PowerFactorShare = 0.1;

    /// <summary>
    /// What a device's state should be, such as a battery's final charge, ranks below any grid limit.
    /// </summary>
    public const double StateShare = 0.05;

    /// <summary>Tells a limit that cannot hold from one that is only dear.</summary>
    public const double RaisedFactor = 100;

    /// <summary>Before it is raised. The largest weight comes to a thirtieth of this.</summary>
    public const double Highest = 1e12;

    // Moving a kWh gains at most the difference of two prices, and it is moved at a loss.
    private const double GainOverPrice = 3;

    /// <summary>
    /// The price of a current limit among these goals. No weight and no money may outrank even the least of the shares.
    /// Owners tell it each other, so it goes up by whole doublings, which hide their weights and their wear.
    /// </summary>
    public static double Of(IReadOnlyList<Goal> goals) =>
        Math.Min(Highest, Current * Math.Pow(2, Math.Ceiling(Math.Log2(goals.Max(NeededBy) / Current))));

    private static double NeededBy(Goal goal) =>
        Math.Max(Current, GainOverPrice * DearestKw(goal) / StateShare) * Math.Max(1, goal.TrackingWeight);

    private static double DearestKw(Goal goal)
    {
        if (goal.Tariff is not { } tariff)
        {
            return 0;
        }

        var network = goal.Network.Grid.Network;
        var wear = Math.Min(network.Batteries?.Max(battery => battery.WearPerMwh) ?? 0, tariff.MostWear);
        var curtailment = network.Generators?.Max(generator => generator.CurtailmentPerMwh) ?? 0;
        return tariff.Weigh(tariff.Surcharges.CeilingPerMwh + Math.Max(wear, curtailment));
    }
}
