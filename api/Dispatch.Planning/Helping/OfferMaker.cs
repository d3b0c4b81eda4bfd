using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Revising;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Helping;

/// <summary>
/// Makes a participant's offer: its own course for the rest of the day, and how far that can be moved.
/// </summary>
public sealed class OfferMaker
{
    private readonly DispatchedDay dispatched;
    private readonly LaterReach later;
    private readonly Outlook outlook;
    private readonly Tariff? tariff;
    private readonly Tariff push;

    private OfferMaker(DispatchedDay dispatched, SetpointRequest request, EarlierReadings earlier, bool isForRevision)
    {
        this.dispatched = dispatched;
        var isPlain = dispatched.IsPlain && !isForRevision;
        outlook = new(dispatched, request, earlier, isPlain);
        var objective = isForRevision ? RevisionProblem.ObjectiveOf(dispatched) : dispatched.Options.Objective;
        tariff = dispatched.TariffFrom(outlook.Now.Step, [], objective);
        push = dispatched.TariffFrom(outlook.Now.Step, [], Objectives.Imbalance)!;
        later = new(dispatched, request, earlier, isPlain, push);
    }

    /// <summary>With what it can draw for the rest of the step.</summary>
    /// <param name="reading">A fresh one.</param>
    /// <param name="catchUp">What it would add to its own course in this step.</param>
    public static (Offer Offer, Quote Quote) ForSetpoints(
        DispatchedDay dispatched,
        KeptReading reading,
        DateTimeOffset time,
        CatchUp catchUp,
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
        var (offer, quote) = maker.Make(time, catchUp, caps, cancellation);
        return (
            offer with
            {
                Drawn = reading.DrawnAt(time) ?? offer.Drawn,
                DrawnIsOld = time - reading.Request.Time > TimeSpan.FromMinutes(1),
            },
            quote!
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
        return maker.Make(state.Time, catchUp: null, new(capKw, double.PositiveInfinity), cancellation).Offer with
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

    /// <param name="catchUp">Null for a revision, which asks nothing of the present step.</param>
    private (Offer Offer, Quote? Quote) Make(
        DateTimeOffset time,
        CatchUp? catchUp,
        HelpCaps caps,
        CancellationToken cancellation
    )
    {
        var present = outlook.Present(cancellation);
        var drawn = present.Top.Connection[Point.Present];
        var blocks = outlook.BlocksOf(present, tariff, standsAlone: _ => false, cancellation);
        var future = new PredictiveControl(dispatched, tariff).Apply(present, outlook, blocks, cancellation);
        var (steady, course, spanPu) = (present.Top.Connection[Point.Present], new LaterCourse(future), SpanOf(future));
        var (lowest, highest) = (
            later.Furthest(present, blocks, -spanPu, cancellation),
            later.Furthest(present, blocks, spanPu, cancellation)
        );

        var (own, quote) = (steady, (Quote?)null);
        if (catchUp is not null)
        {
            var reserve = LimitReserve.Find(dispatched, outlook, present, blocks, course, cancellation);
            var corners = new PresentReach(dispatched, outlook, present, blocks, reserve).Find(
                push,
                spanPu,
                cancellation
            );

            // The cap bounds the aggregator's requests and what is owed on them, and not the owner's own correction.
            var (centre, capPu) = (
                Towards(steady, corners, catchUp.OwnKw / GridModel.BaseKva),
                caps.MaxKw / GridModel.BaseKva
            );
            corners =
            [
                .. corners
                    .Append(steady)
                    .Select(corner => centre + PresentReach.Within(corner - centre, capPu, capPu, capPu)),
            ];
            own = Towards(centre, corners, catchUp.OwedKw / GridModel.BaseKva);
            var reach = ReachOf(own, corners, caps.Kwh / future.Horizon.HoursOf(Point.Present));
            quote = new(
                time,
                own.InKw(),
                steady.Real * GridModel.BaseKva,
                centre.Real * GridModel.BaseKva,
                reach,
                reserve
            );
        }

        var shiftedKwh = (own - steady).Real * GridModel.BaseKva * future.Horizon.HoursOf(Point.Present);
        var planKw = dispatched.PlanKwOf(dispatched.Inputs.Top)[outlook.Now.Step..];
        var laterKw = caps.KwFor(dispatched.Day.StepHours);
        var terms = new OwnersTerms(course, dispatched, tariff, future.Top);
        var offer = new Offer
        {
            Drawn = drawn.InKw(),
            Own = own.InKw(),
            Reach = quote?.Reach,
            TargetKw = ConnectionPowers.ToWatts(planKw[0] + (catchUp?.OwnKw + catchUp?.OwedKw ?? 0)),
            PlanKw = planKw,
            OwnKw = course.OwnKw(planKw),
            LessKw = course.RangeKw(lowest, -1, laterKw),
            MoreKw = course.RangeKw(highest, 1, laterKw),
            LessKwh = course.RoomKwh(-1, shiftedKwh, caps.Kwh),
            MoreKwh = course.RoomKwh(1, shiftedKwh, caps.Kwh),
            CurtailableKw = course.CurtailableKw(laterKw),
            PlannedLessKwh = catchUp is null ? PlannedRoomKwh(course) : null,
            Weight = terms.Weight,
            Effort = terms.Effort,
            MovePrice = terms.MovePrice,
            CurtailmentPrice = terms.CurtailmentPrice,
        };
        return (offer, quote);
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

    private static ConnectionPower[] ReachOf(Complex own, Complex[] corners, double askableKw)
    {
        var active = askableKw / GridModel.BaseKva;
        return
        [
            .. corners
                .Select(corner =>
                    (own + PresentReach.Within(corner - own, active, active, double.PositiveInfinity)).InKw()
                )
                .DistinctBy(corner => (corner.ActiveKw, corner.ReactiveKvar))
                .Where(corner => corner.InPu() != own.InKw().InPu()),
        ];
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
