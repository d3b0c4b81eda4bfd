using Dispatch.Contracts;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Pricing;

/// <summary>
/// What one network pays in the solve under the objectives imbalance and cost. All prices are per MWh, and by step.
/// </summary>
internal sealed record Tariff(Surcharges Surcharges)
{
    /// <summary>What <see cref="Surcharges.ScalePerMwh"/> counts in a program, in kW² per kW.</summary>
    public const double ScaleKw2PerKw = 100;

    // Under imbalance the surcharges have no unit. Batteries go before curtailment, and that before an error.
    private const double NominalSurcharge = 100;
    private const double NominalLostEnergy = 50;
    private const double NominalMostWear = 10;

    /// <summary>On its import. Null where the bill is the top network's, or there is none.</summary>
    public double[]? Energy { get; init; }

    /// <summary>The worth of energy that it curtails, where no price on an import accounts for that.</summary>
    public double[]? LostEnergy { get; init; }

    /// <summary>The peak charge, as a price on the energy of the one step that sets the peak.</summary>
    public double Peak { get; init; }

    public double PeakSoFarKw { get; init; }

    /// <summary>Where the plan comes before money, wear counts only up to this.</summary>
    public double MostWear { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Whether its import, and so each loss, is paid for in the solve: by itself, or by a network above.
    /// </summary>
    public bool FollowsEnergyPrice { get; init; }

    /// <summary>The top network's, or a participant's. Null under tracking.</summary>
    public static Tariff? Of(PlanningInputs inputs, string? objective, Horizon horizon) =>
        objective switch
        {
            Objectives.Imbalance => OfImbalance(horizon),
            Objectives.Cost when inputs.Surcharges is { } told => new(told) { FollowsEnergyPrice = true },
            Objectives.Cost => OfCost(inputs.Prices!, horizon),
            _ => null,
        };

    /// <summary>For a network below this one that is planned with it.</summary>
    public Tariff Downstream() => this with { Energy = null, Peak = 0 };

    /// <summary>
    /// For a network below this one that plans alone, and so learns of no bill through its connection.
    /// </summary>
    public Tariff DownstreamAlone() =>
        Downstream() with
        {
            LostEnergy = LostEnergy ?? Energy?.Select(price => Math.Max(price, 0)).ToArray(),
            FollowsEnergyPrice = false,
        };

    /// <summary>Until a solve has found their prices, losses cost what energy does.</summary>
    public void StartLossPrices(IEnumerable<Goal> goals)
    {
        foreach (var goal in goals.Where(goal => goal.Tariff!.FollowsEnergyPrice && Energy is not null))
        {
            goal.Network.LossPrices.Start(step => Weigh(Energy![step]));
        }
    }

    /// <summary>A price in a program's unit, kW² per kW.</summary>
    public double Weigh(double perMwh) => perMwh * ScaleKw2PerKw / Surcharges.ScalePerMwh;

    private static Tariff OfImbalance(Horizon horizon)
    {
        double[] Every(double price) => [.. Enumerable.Repeat(price, horizon.Steps)];
        var surcharges = new Surcharges
        {
            ShortPerMwh = Every(NominalSurcharge),
            LongPerMwh = Every(NominalSurcharge),
            ScalePerMwh = NominalSurcharge,
            CeilingPerMwh = NominalSurcharge,
        };
        return new(surcharges) { LostEnergy = Every(NominalLostEnergy), MostWear = NominalMostWear };
    }

    // The scale and the ceiling go to participants, so they are rounded to powers of two.
    private static Tariff OfCost(Prices prices, Horizon horizon)
    {
        var peak = (prices.PeakPerKw ?? 0) * Billing.KwhPerMwh / horizon.StepHours;
        var steps = prices.EnergyPerMwh.Zip(prices.ShortPerMwh, prices.LongPerMwh).ToList();
        var usual = steps.Average(step => Math.Abs(step.First) + ((step.Second + step.Third) / 2));
        var most = steps.Max(step => Math.Abs(step.First) + Math.Max(step.Second, step.Third)) + peak;
        var scale = Math.Pow(2, Math.Round(Math.Log2(most == 0 ? 1 : Math.Max(usual, Math.Max(most * 1e-4, 1e-3)))));
        var surcharges = new Surcharges
        {
            ShortPerMwh = prices.ShortPerMwh,
            LongPerMwh = prices.LongPerMwh,
            ScalePerMwh = scale,
            CeilingPerMwh = Math.Pow(2, Math.Ceiling(Math.Log2(Math.Max(most, scale)))),
        };
        return new(surcharges)
        {
            Energy = prices.EnergyPerMwh,
            Peak = peak,
            PeakSoFarKw = prices.PeakSoFarKw ?? 0,
            FollowsEnergyPrice = true,
        };
    }
}
