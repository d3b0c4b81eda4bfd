using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Helping;

/// <summary>
/// One participant's offer in one program. A move of its import is curtailed or shifted, and what is shifted adds up
/// within its room. So help now is weighed against help later, as the charge of the aggregator's own batteries is.
/// </summary>
internal sealed class OfferedMoves(
    PortOffer offer,
    ProgramBuilder program,
    NetworkVariables variables,
    Input active,
    Input reactive
)
{
    // Bounds that meet leave an interior point method no interior.
    private const double Leeway = 1e-6;

    private readonly Horizon horizon = variables.Horizon;
    private readonly OfferCost cost = new(offer, program, variables.Goal);

    public void Add()
    {
        // Its room for less, as a battery's charge.
        var held = new ByPoint<Affine>(horizon);
        var shifted = new ByPoint<Affine>(horizon);
        foreach (var point in variables.EachPoint())
        {
            var (import, reactiveImport) = (variables[active, point], variables[reactive, point]);
            LimitMove(point, import, reactiveImport);
            if (variables.Goal.IsCorrection)
            {
                var schedule = variables.Network.Schedule;
                cost.AddCorrection(point, import - schedule[active, point], reactiveImport - schedule[reactive, point]);
                continue;
            }

            var curtailed = Curtail(point);
            var shift = import - offer.OwnAt(point).Real - curtailed;
            var before = point.Previous is { } previous ? shifted[horizon.DecidedAt(previous)] : 0;
            var (less, more) = offer.RoomAt(point);
            shifted[point] = program.NewVariable();
            program.RequireEqual(before + (horizon.HoursOf(point) / horizon.StepHours * shift), shifted[point]);
            RequireWithin(shifted[point], less, more);
            held[point] = shifted[point] + less;
            cost.AddDistance(point, import, reactiveImport);
            cost.AddWork(point, shift, reactiveImport - offer.OwnAt(point).Imaginary, curtailed);
        }

        variables.Stores.Add(
            new(held, 0, offer.Band, checkpoint => offer.PlannedRoomAt(checkpoint.Step))
            {
                OwnersWeight = offer.Terms.Weight,
            }
        );
    }

    private void LimitMove(Point point, Affine import, Affine reactiveImport)
    {
        var own = offer.OwnAt(point);
        if (offer.ReachAt(point) is not { } reach)
        {
            var (less, more) = offer.RangeAt(point);
            RequireWithin(import - own.Real, less, more);
        }
        else if (reach.Length > 0)
        {
            KeepInHull(import - own.Real, reactiveImport - own.Imaginary, own, reach);
        }
    }

    // move = sum of share (corner - own), with shares that are not negative and sum to at most 1
    private void KeepInHull(Affine move, Affine reactiveMove, Complex own, ConnectionPower[] reach)
    {
        Affine rest = 1;
        foreach (var corner in reach.Select(power => power.InPu() - own))
        {
            var share = program.NewVariable();
            program.RequireNonnegative(share);
            (move, reactiveMove) = (move - (corner.Real * share), reactiveMove - (corner.Imaginary * share));
            rest -= share;
        }

        program.RequireNonnegative(rest);
        program.RequireZero(move);
        program.RequireZero(reactiveMove);
    }

    private Affine Curtail(Point point)
    {
        if (offer.CurtailableAt(point) <= Leeway)
        {
            return 0;
        }

        var curtailed = program.NewVariable();
        program.RequireNonnegative(curtailed);
        program.RequireNonnegative(offer.CurtailableAt(point) - curtailed);
        return curtailed;
    }

    private void RequireWithin(Affine value, double below, double above)
    {
        program.RequireNonnegative(value + below + Leeway);
        program.RequireNonnegative(above + Leeway - value);
    }
}
