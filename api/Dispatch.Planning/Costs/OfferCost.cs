using Dispatch.Planning.Helping;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>What it costs to move a participant: the terms that its network would have on this server.</summary>
/// <param name="goal">Of the network that feeds it.</param>
internal sealed class OfferCost(PortOffer offer, ProgramBuilder program, Goal goal)
{
    // Without any, the optimum would not be unique.
    private const double LeastEffort = 1e-6;

    private readonly Horizon horizon = goal.Network.Horizon;
    private readonly double effort = Math.Max(offer.Terms.Effort, LeastEffort);

    /// <summary>The distance from its own plan.</summary>
    public void AddDistance(Point point, Affine import, Affine reactiveImport)
    {
        var (error, reactiveError) = (import - offer.AimAt(point).Real, reactiveImport - offer.AimAt(point).Imaginary);
        var weight = offer.Terms.Weight * horizon.WeightOf(point);
        if (goal.Tariff is not { } tariff)
        {
            weight *= goal.ErrorShares?[point.Step] ?? 1;
            program.AddSquareCost(weight, error);
            program.AddSquareCost(weight, reactiveError);
            return;
        }

        // In a revision's window its plan follows its import, so the distance costs what a change does.
        var share = goal.Revision is { } revision && revision.Window.Contains(point.Step) ? revision.Weight : 1;
        program.AddKinkedCost(
            share * weight * tariff.Weigh(tariff.Surcharges.ShortPerMwh[point.Step]),
            share * weight * tariff.Weigh(tariff.Surcharges.LongPerMwh[point.Step]),
            error
        );
        program.AddSquareCost(weight * ImbalanceCost.SquareSlope / (2 * offer.SizeKva), error);
        program.AddSquareCost(weight * ImbalanceCost.PromisedReactiveSlope / (2 * offer.SizeKva), reactiveError);
    }

    /// <summary>The work of its devices.</summary>
    public void AddWork(Point point, Affine shift, Affine reactiveMove, Affine curtailed)
    {
        var weight = horizon.WeightOf(point);
        var wear = Math.Min(offer.Terms.MovePrice, goal.Tariff?.Weigh(goal.Tariff.MostWear) ?? double.PositiveInfinity);
        program.AddKinkedCost(weight * wear, weight * wear, shift);
        program.AddSquareCost(weight * effort, shift);
        program.AddSquareCost(weight * effort, reactiveMove);
        program.AddLinearCost(weight * offer.Terms.CurtailmentPrice, curtailed);
    }

    /// <summary>The distance from what the solve of the whole day has chosen.</summary>
    public void AddCorrection(Point point, Affine change, Affine reactiveChange)
    {
        var weight = (offer.Terms.Weight + effort) * horizon.WeightOf(point);
        program.AddSquareCost(weight, change);
        program.AddSquareCost(weight, reactiveChange);
    }
}
