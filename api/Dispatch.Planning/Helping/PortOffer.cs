using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Helping;

/// <summary>A participant's offer, by the points of one area and in per unit.</summary>
/// <param name="plan">The participant's plan by block, as the aggregator has it.</param>
internal sealed class PortOffer(Offer offer, Horizon horizon, Blocks blocks, Complex[] plan)
{
    public Offer Terms => offer;

    /// <summary>The size of its flows, as a network's is taken.</summary>
    public double SizeKva { get; } =
        1 + offer.OwnKw.Max(Math.Abs) + (offer.LessKw.Zip(offer.MoreKw, (less, more) => less + more).Max() / 2);

    /// <summary>All that it can shift, in MW for one step.</summary>
    public double Band => EnergyOf(offer.LessKwh[0] + offer.MoreKwh[0]);

    /// <summary>What it would draw unasked.</summary>
    public Complex OwnAt(Point point) =>
        IsPresent(point) ? offer.Own.InPu() : new(MeanAt(offer.OwnKw, point), plan[point.Step].Imaginary);

    /// <summary>What it aims at.</summary>
    public Complex AimAt(Point point) =>
        IsPresent(point) ? new(offer.TargetKw / GridModel.BaseKva, plan[0].Imaginary) : plan[point.Step];

    /// <summary>Null where only its active power moves, within <see cref="RangeAt"/>.</summary>
    public ConnectionPower[]? ReachAt(Point point) => IsPresent(point) ? offer.Reach : null;

    public (double Less, double More) RangeAt(Point point) =>
        (MeanAt(offer.LessKw, point), MeanAt(offer.MoreKw, point));

    /// <summary>By the point's end, in MW for one step.</summary>
    public (double Less, double More) RoomAt(Point point) =>
        (EnergyOf(In(offer.LessKwh, point)[^1]), EnergyOf(In(offer.MoreKwh, point)[^1]));

    public double CurtailableAt(Point point) => offer.CurtailableKw is { } kw ? MeanAt(kw, point) : 0;

    /// <summary>The room for less that its plan intends at a block's end.</summary>
    public double PlannedRoomAt(int block) =>
        offer.PlannedLessKwh is { } kwh ? EnergyOf(In(kwh, new(0, block))[^1]) : Band / 2;

    private bool IsPresent(Point point) => point.Step == 0 && horizon.PresentShare is not null;

    private double EnergyOf(double kwh) => kwh / GridModel.BaseKva / horizon.StepHours;

    private double MeanAt(double[] kw, Point point) => In(kw, point).Average() / GridModel.BaseKva;

    private ArraySegment<double> In(double[] series, Point point) =>
        new(series, (point.Scenario * offer.PlanKw.Length) + blocks.FirstStepOf(point.Step), blocks.SpanOf(point.Step));
}
