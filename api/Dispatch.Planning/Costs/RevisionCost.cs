using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>
/// A change of the promised plan: weight (short max(change, 0) + long max(-change, 0)). A tiny square beside it spreads
/// the change over its window.
/// </summary>
internal sealed class RevisionCost : IPricedCost
{
    // Of the price of a change: what the square adds to it, where the change is as large as the network's flow.
    private const double SquareShare = 0.05;

    public void AddTo(ProgramBuilder program, NetworkVariables network, Tariff tariff)
    {
        if (network.Goal.Revision is not { } revision)
        {
            return;
        }

        var weight = revision.Weight * network.Goal.TrackingWeight / network.Horizon.Length;
        foreach (var step in revision.Window)
        {
            var change = network.PlanChange[step];
            var (up, down) = (
                weight * tariff.Weigh(tariff.Surcharges.ShortPerMwh[step]),
                weight * tariff.Weigh(tariff.Surcharges.LongPerMwh[step])
            );
            program.Stage = new(step, Stage.All);
            program.AddKinkedCost(up, down, change);
            program.AddSquareCost(SquareShare * Math.Min(up, down) / (2 * network.SizeKva), change);

            // Setpoints would shave a promise above the peak that is paid for, so that counts as an error.
            if (tariff.Peak > 0)
            {
                var abovePeak =
                    network.Goal.FixedPlan![step].Real + change - (tariff.PeakSoFarKw * ProgramRows.PuPerKw);
                program.AddKinkedCost(up / revision.Weight, 0, abovePeak);
            }
        }
    }
}
