using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Results;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Helping;

/// <summary>
/// Finds imports that a participant can hold for the rest of the step, each checked by its AC power flow. Its limits
/// are nearly convex, so it can hold any mix of them too.
/// </summary>
/// <param name="present">With the schedules that it would have unasked. They are overwritten.</param>
internal sealed class PresentReach(
    DispatchedDay dispatched,
    Outlook outlook,
    Area present,
    Blocks blocks,
    ChargeBand[] reserve
)
{
    // An octagon misses 8 % of a converter's circle at most, and nothing along its axes.
    private const int Directions = 8;

    // Of a limit that cannot hold anyway: no more than the AC check's own margin.
    private const double AllowedWorsening = 1e-3;

    private readonly Complex steady = present.Top.Connection[Point.Present];
    private readonly Schedule[] schedules = present.CopySchedules();
    private readonly Complex[] imports = [.. present.Networks.Select(network => network.Connection[Point.Present])];
    private readonly List<Violation> violations = [.. LimitCheck.ViolationsIn(present, checksFinalState: false)];

    /// <param name="push">A tariff under which any distance from an aim costs the same for each kW.</param>
    /// <param name="spanPu">Further than its devices can move it.</param>
    public Complex[] Find(Tariff push, double spanPu, CancellationToken cancellation)
    {
        // At a constant price it goes all the way, and curtails too. A distance that is squared stops short of both.
        Complex Furthest(int direction) =>
            Try(() =>
                new PredictiveControl(dispatched, push, new(steady + (direction * spanPu), 1, reserve)).Apply(
                    present,
                    outlook,
                    blocks,
                    cancellation
                )
            );
        Complex Towards(int direction)
        {
            var aim = new Aim(
                steady + Complex.FromPolarCoordinates(spanPu, Math.Tau * direction / Directions),
                1,
                reserve
            );
            return Try(() =>
            {
                ReturnToSteady(cancellation);
                new PredictiveControl(dispatched, tariff: null, aim).Approach(present, cancellation);
            });
        }

        var (least, most) = (Furthest(-1), Furthest(1));
        var (less, more) = (Math.Max(0, (steady - least).Real), Math.Max(0, (most - steady).Real));
        return
        [
            least,
            most,
            .. Enumerable
                .Range(0, Directions)
                .Select(direction => steady + Within(Towards(direction) - steady, less, more, double.PositiveInfinity)),
        ];
    }

    /// <summary>A move, shortened until its parts are within bounds.</summary>
    public static Complex Within(Complex move, double less, double more, double reactive)
    {
        // A trace of active power, as from losses, must not undo a reactive move.
        const double Trace = 0.1 / GridModel.BaseKva;
        static double Share(double part, double bound) => Math.Abs(part) > bound ? bound / Math.Abs(part) : 1;
        var bound = move.Real < 0 ? less : more;
        var within = move * Math.Min(Share(move.Real, bound + Trace), Share(move.Imaginary, reactive));
        return new(Math.Clamp(within.Real, -less, more), within.Imaginary);
    }

    private void ReturnToSteady(CancellationToken cancellation)
    {
        present.MoveTowards(schedules, share: 1);
        foreach (var (network, import) in present.Networks.Zip(imports))
        {
            network.ModelledConnection[Point.Present] = import;
            network.DeadBand.Forget(Point.Present);
        }

        present.Flow(cancellation);
    }

    // Where a move fails or harms a limit, there is none in that direction.
    private Complex Try(Action move)
    {
        try
        {
            move();
        }
        catch (DispatchException exception)
            when (exception.Code is ProblemCodes.SolverFailed or ProblemCodes.PowerFlowDiverged)
        {
            return steady;
        }

        bool IsNoWorse(Violation found) =>
            violations.Exists(known =>
                (known.Network, known.Element, known.Kind) == (found.Network, found.Element, found.Kind)
                && ViolationList.ExcessOf(found) <= ViolationList.ExcessOf(known) + AllowedWorsening
            );
        return LimitCheck.ViolationsIn(present, checksFinalState: false).Where(ViolationList.IsOfGrid).All(IsNoWorse)
            ? present.Top.Connection[Point.Present]
            : steady;
    }
}
