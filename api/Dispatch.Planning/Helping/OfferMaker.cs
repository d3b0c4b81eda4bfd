using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Revising;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Helping;

/// <summary>How far an owner lets its import be moved, in kW.</summary>
/// <param name="PresentKw">For the rest of the step.</param>
/// <param name="LaterKw">In later steps.</param>
/// <param name="Kvar">The reactive import, now.</param>
/// <param name="Kwh">All that is left to be asked.</param>
public sealed record HelpCaps(double PresentKw, double LaterKw, double Kvar, double Kwh = double.PositiveInfinity);

/// <summary>Makes a participant's offer: its own course for the rest of the day, and how far that can be moved.</summary>
public sealed class OfferMaker
{
    // More than a day at full power, in either direction.
    private const double EndlessHours = 60;

    private readonly DispatchedDay dispatched;
    private readonly SetpointRequest request;
    private readonly Outlook outlook;
    private readonly Tariff? tariff;
    private readonly Tariff push;
    private readonly EarlierReadings earlier;
    private readonly bool isPlain;

    private OfferMaker(DispatchedDay dispatched, SetpointRequest request, EarlierReadings earlier, bool isForRevision)
    {
        (this.dispatched, this.request, this.earlier) = (dispatched, request, earlier);
        isPlain = dispatched.IsPlain && !isForRevision;
        outlook = new(dispatched, request, earlier, isPlain) { JoinsSteps = true };
        var objective = isForRevision ? RevisionProblem.ObjectiveOf(dispatched) : dispatched.Options.Objective;
        tariff = dispatched.TariffFrom(outlook.Now.Step, [], objective);
        push = dispatched.TariffFrom(outlook.Now.Step, [], Objectives.Imbalance)!;
    }

    /// <summary>With what it can draw for the rest of the step.</summary>
    /// <param name="reading">A fresh one.</param>
    /// <param name="catchUpKw">What it would add to its own course in this step.</param>
    public static (Offer Offer, Quote Quote) ForSetpoints(
        DispatchedDay dispatched,
        KeptReading reading,
        DateTimeOffset time,
        double catchUpKw,
        HelpCaps caps,
        CancellationToken cancellation
    )
    {
        var maker = new OfferMaker(
            dispatched,
            reading.At(time, dispatched),
            new(dispatched, [], time),
            isForRevision: false
        );
        var (offer, steadyKw) = maker.Make(catchUpKw, caps, cancellation);
        return (
            offer with
            {
                Drawn = reading.DrawnAt(time) ?? offer.Drawn,
                DrawnIsOld = time - reading.Request.Time > TimeSpan.FromMinutes(1),
            },
            new(time, offer.Own, steadyKw, offer.Reach!)
        );
    }

    /// <summary>With the room that its plan intends.</summary>
    /// <param name="state">The participant's own readings, as for a revision of its own.</param>
    /// <param name="maxKw">The owner's cap.</param>
    public static Offer ForRevision(
        DispatchedDay dispatched,
        RevisionRequest state,
        double? maxKw,
        CancellationToken cancellation
    )
    {
        var (readings, capKw) = (new RevisionReadings(dispatched, state), maxKw ?? double.PositiveInfinity);
        var maker = new OfferMaker(dispatched, readings.Present, readings.Earlier, isForRevision: true);
        return maker.Make(catchUpKw: null, new(capKw, capKw, capKw), cancellation).Offer with
        {
            MaxRevisionKw = maxKw,
            WithinLimits = new Reviser(dispatched).Foresee(state, cancellation).Verdict == Verdicts.WithinLimits,
        };
    }

    private static double SpanOf(Area area) =>
        2
        * area.Networks.Sum(network =>
            network.Baseline!.SizeKva
            + network
                .Grid.Network.LoadsAndGenerators.OfType<Generator>()
                .Sum(unit => unit.Curtailable == true ? unit.ScaledKw : 0)
        )
        / GridModel.BaseKva;

    /// <param name="catchUpKw">Null for a revision, which asks nothing of the present step.</param>
    private (Offer Offer, double SteadyKw) Make(double? catchUpKw, HelpCaps caps, CancellationToken cancellation)
    {
        var present = outlook.Present(cancellation);
        var drawn = present.Top.Connection[Point.Present];
        var blocks = outlook.BlocksOf(present, tariff, standsAlone: _ => false, cancellation);
        var future = new PredictiveControl(dispatched, tariff).Apply(present, outlook, cancellation, blocks);
        var (steady, course, spanPu) = (present.Top.Connection[Point.Present], new LaterCourse(future), SpanOf(future));
        var (lowest, highest) = (
            Furthest(present, blocks, -spanPu, cancellation),
            Furthest(present, blocks, spanPu, cancellation)
        );

        var corners = catchUpKw is null
            ? null
            : new PresentReach(dispatched, outlook, present, blocks).Find(push, spanPu, cancellation);
        var own = corners is null ? steady : Towards(steady, corners, catchUpKw!.Value / GridModel.BaseKva);
        var shiftedKwh = (own - steady).Real * GridModel.BaseKva * future.Horizon.HoursOf(Point.Present);
        var planKw = dispatched.PlanKwOf(dispatched.Inputs.Top)[outlook.Now.Step..];
        var terms = new OwnersTerms(course, dispatched, tariff, future.Top);
        var offer = new Offer
        {
            Drawn = drawn.InKw(),
            Own = own.InKw(),
            Reach = corners is null ? null : ReachOf(own, [steady, .. corners], caps),
            TargetKw = ConnectionPowers.ToWatts(planKw[0] + (catchUpKw ?? 0)),
            PlanKw = planKw,
            OwnKw = course.OwnKw(planKw),
            LessKw = course.RangeKw(lowest, -1, caps.LaterKw),
            MoreKw = course.RangeKw(highest, 1, caps.LaterKw),
            LessKwh = course.RoomKwh(-1, shiftedKwh, caps.Kwh),
            MoreKwh = course.RoomKwh(1, shiftedKwh, caps.Kwh),
            CurtailableKw = course.CurtailableKw(caps.LaterKw),
            PlannedLessKwh = catchUpKw is null ? PlannedRoomKwh(course) : null,
            Weight = terms.Weight,
            Effort = terms.Effort,
            MovePrice = terms.MovePrice,
            CurtailmentPrice = terms.CurtailmentPrice,
        };
        return (offer, steady.Real * GridModel.BaseKva);
    }

    // It stays within its reach on the way to the corner that lies most nearly in that direction.
    private static Complex Towards(Complex steady, Complex[] corners, double movePu)
    {
        var ahead = corners.Select(corner => corner - steady).Where(move => move.Real * movePu > 0).ToList();
        if (ahead.Count == 0)
        {
            return steady;
        }

        var nearest = ahead.MaxBy(move =>
            Math.Min(Math.Abs(move.Real), Math.Abs(movePu)) * Math.Abs(move.Real) / move.Magnitude
        );
        return steady + (nearest * Math.Min(1, movePu / nearest.Real));
    }

    private static ConnectionPower[] ReachOf(Complex own, Complex[] corners, HelpCaps caps)
    {
        var (active, reactive) = (caps.PresentKw / GridModel.BaseKva, caps.Kvar / GridModel.BaseKva);
        return
        [
            .. corners
                .Select(corner => (own + PresentReach.Within(corner - own, active, active, reactive)).InKw())
                .DistinctBy(corner => (corner.ActiveKw, corner.ReactiveKvar))
                .Where(corner => corner.InPu() != own.InKw().InPu()),
        ];
    }

    // What ratings and grid limits allow at each step by itself, if charge were no concern.
    private Area Furthest(Area present, Blocks blocks, double movePu, CancellationToken cancellation)
    {
        static Battery Endless(Battery battery) =>
            battery with
            {
                CapacityKwh = EndlessHours * battery.RatedKva,
                MinSoc = 0,
                MaxSoc = 1,
            };
        var networks = dispatched.Inputs.Networks.ToDictionary(
            network => network.Key,
            network => network.Value with { Batteries = network.Value.Batteries?.Select(Endless).ToArray() }
        );
        var halfFull = request.Networks.ToDictionary(
            network => network.Key,
            network => network.Value with { Soc = network.Value.Soc?.ToDictionary(soc => soc.Key, _ => 0.5) }
        );
        var endless = new Outlook(
            dispatched with
            {
                Inputs = dispatched.Inputs with { Networks = networks },
            },
            request with
            {
                Networks = halfFull,
            },
            earlier,
            isPlain
        );
        var area = endless.Future(present, blocks, cancellation);
        area.Linearize(cancellation);
        Goal Pushed(Goal goal) =>
            goal.Network == area.Top
                ? goal with
                {
                    TrackingWeight = 1,
                    FixedPlan = [.. goal.FixedPlan!.Select(plan => plan + movePu)],
                }
                : goal;
        new AreaSolver(new(dispatched.Options), push.In(blocks), isCoordinated: true).Solve(
            area,
            goal => Pushed(endless.Promised(goal)),
            cancellation
        );
        return area;
    }

    private double[] PlannedRoomKwh(LaterCourse course)
    {
        var charges = dispatched.PlannedCharges();
        double RoomAt(int step) =>
            course.Batteries.Sum(device =>
                device.Battery.CapacityKwh
                * Math.Max(
                    0,
                    (charges.GetValueOrDefault((device.Network.Id, device.Id))?[step] ?? device.Battery.MiddleSoc)
                        - device.LowestSoc
                )
            );
        return
        [
            .. Enumerable
                .Range(0, dispatched.Day.Steps)
                .Skip(outlook.Now.Step)
                .Select(step => ConnectionPowers.ToWatts(RoomAt(step))),
        ];
    }
}
