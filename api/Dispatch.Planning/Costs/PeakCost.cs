using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>In each scenario: peakPerKw max(0, max over steps of P0 - peakSoFarKw).</summary>
internal sealed class PeakCost : IPricedCost
{
    public void AddTo(ProgramBuilder program, NetworkVariables network, Tariff tariff)
    {
        if (tariff.Peak == 0)
        {
            return;
        }

        var (horizon, paidFor) = (network.Horizon, tariff.PeakSoFarKw * ProgramRows.PuPerKw);
        var rises = new Affine[horizon.Scenarios];
        program.Stage = Stage.Global;
        for (var scenario = 0; scenario < rises.Length; scenario++)
        {
            rises[scenario] = program.NewVariable();
            program.RequireNonnegative(rises[scenario]);
            program.AddLinearCost(horizon.WeightOf(scenario) * tariff.Weigh(tariff.Peak), rises[scenario]);
        }

        foreach (var point in horizon.AllPoints())
        {
            program.Stage = horizon.StageOf(point);
            var catchUp = point.Step == 0 ? network.Goal.CatchUp : 0;
            program.RequireNonnegative(
                paidFor + rises[point.Scenario] + catchUp - network.Active[horizon.DecidedAt(point)]
            );
        }
    }
}
