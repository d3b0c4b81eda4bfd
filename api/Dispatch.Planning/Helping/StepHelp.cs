using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Helping;

/// <summary>A request, and the offer that it answers.</summary>
public sealed record TakenRequest(HelpRequest Request, Quote Quote);

/// <summary>Energies summed in each direction by itself. Neither is negative.</summary>
public sealed record TwoWayKwh(double MoreKwh, double LessKwh)
{
    public static TwoWayKwh Of(IEnumerable<double> kwh) =>
        kwh.Aggregate(new TwoWayKwh(0, 0), (sum, one) =>
            new(sum.MoreKwh + Math.Max(0, one), sum.LessKwh + Math.Max(0, -one))
        );
}

/// <summary>What a participant would add to its steady course for the rest of a step.</summary>
/// <param name="OwnKw">For its error before any request.</param>
/// <param name="OwedKw">For what it has missed of the requests.</param>
public sealed record CatchUp(double OwnKw, double OwedKw);

/// <summary>One call of a participant's own SCADA.</summary>
/// <param name="StepKwh">Imported since the step began, by meter or by estimate.</param>
/// <param name="ExpectedKw">With the setpoints that it was given.</param>
public sealed record OwnCall(DateTimeOffset Time, double StepKwh, double ExpectedKw, bool IsMetered);

/// <summary>
/// The help of one participant in one step, as both sides store it. Only the participant has calls and a quote.
/// </summary>
/// <param name="CarriedKw">What it is taken to import until the first call.</param>
public sealed record StepHelp(DateTimeOffset Start, int Minutes, double PlanKw, double CarriedKw)
{
    // The aggregator has already priced the participant's costs, so they must not keep it from a request. The prices of
    // its limits rise with this weight.
    private const double RequestWeight = 20;

    // Of its reach. To make up for more is in vain, and an aim far away would pull harder than a limit holds.
    private const double MostStretch = 2;

    // Calls overtake each other by less than this. One that goes further back starts the step over, as a replay does.
    private static readonly TimeSpan Disorder = TimeSpan.FromSeconds(30);

    /// <summary>How far the clocks of two owners' SCADA systems may differ.</summary>
    public static TimeSpan Skew { get; } = TimeSpan.FromMinutes(5);

    /// <summary>In the order of their times, as the calls are.</summary>
    public TakenRequest[] Requests { get; init; } = [];

    public OwnCall[] Calls { get; init; } = [];

    /// <summary>The latest offer, which a request must answer.</summary>
    public Quote? Quote { get; init; }

    /// <summary>The latest call in full.</summary>
    public KeptReading? Reading { get; init; }

    /// <summary>Whether it was recorded while it ran by the clock. It never starts over then.</summary>
    public bool IsLive { get; init; }

    public DateTimeOffset End => Start.AddMinutes(Minutes);

    /// <summary>Each request's move, for as long as it holds.</summary>
    public TwoWayKwh? Asked => Requests.Length == 0 ? null : TwoWayKwh.Of(AskedUntil(End));

    /// <summary>
    /// The import beyond its own course while each request holds, where the last setpoints stay until the step ends.
    /// </summary>
    public TwoWayKwh? Given => Requests.Length == 0 ? null : TwoWayKwh.Of(GivenUntil(End));

    /// <summary>What a call of its own SCADA finds. One that goes back starts the step over from there.</summary>
    public StepHelp ForCallAt(DateTimeOffset time) =>
        Calls is [.., var last] && last.Time > time + Disorder ? Before(time) : this;

    /// <summary>The same for a call of the aggregator's.</summary>
    public StepHelp ForOfferAt(DateTimeOffset time) =>
        Requests is [.., var last] && last.Request.Time > time + Disorder ? Before(time) : this;

    /// <summary>The latest request, but for one that lies further ahead than clocks differ.</summary>
    public TakenRequest? InForceAt(DateTimeOffset time) =>
        Requests.LastOrDefault(taken => taken.Request.Time <= time + Skew);

    /// <param name="trusted">What is believed of the top network's meters.</param>
    public StepHelp WithCall(DateTimeOffset time, Measurements trusted, double expectedKw)
    {
        OwnCall[] before = Array.FindAll(Calls, call => call.Time < time);
        var last = before.LastOrDefault() ?? new(Start, 0, CarriedKw, IsMetered: true);
        var meanKw = (last.ExpectedKw + (trusted.ConnectionKw ?? last.ExpectedKw)) / 2;
        var kwh = trusted.StepEnergyKwh ?? last.StepKwh + (meanKw * (time - last.Time).TotalHours);
        var made = new OwnCall(time, kwh, expectedKw, IsMetered: trusted.StepEnergyKwh is not null);
        return this with { Calls = [.. before, made, .. Calls.Where(call => call.Time > time)] };
    }

    /// <summary>The request that comes last is the one that holds, so any of a later time gives way.</summary>
    public StepHelp With(TakenRequest taken) => this with { Requests = [.. RequestsBefore(taken.Request.Time), taken] };

    /// <summary>Help that it has given is no error.</summary>
    public CatchUp CatchUpAt(DateTimeOffset time)
    {
        var first = Requests is [var taken, ..] && taken.Request.Time < time ? taken.Request.Time : time;
        var ownKwh = Calls.Any(call => call.IsMetered) ? (PlanKw * (first - Start).TotalHours) - ImportedBy(first) : 0;
        var madeUpKwh = HeldUntil(time)
            .Sum(held =>
                (held.Taken.Quote.CentreKw - held.Taken.Quote.SteadyKw)
                * (held.End - held.Taken.Request.Time).TotalHours
            );
        return new(
            SpreadOverRest(ownKwh - madeUpKwh, time),
            SpreadOverRest(AskedUntil(time).Sum() - (GivenUntil(time).Sum() - madeUpKwh), time)
        );
    }

    /// <summary>In kWh, for each request before some time.</summary>
    public IEnumerable<double> AskedUntil(DateTimeOffset time) =>
        HeldUntil(time).Select(held => held.Taken.Request.AskedKw * (held.End - held.Taken.Request.Time).TotalHours);

    /// <summary>
    /// The latest request is for a mean from its time on, so a call that comes later makes up for the time between.
    /// </summary>
    /// <param name="maxKw">The owner's cap on the move.</param>
    internal Aim? AimAt(DateTimeOffset time, Measurements trusted, double? maxKw)
    {
        if (InForceAt(time) is not var (request, quote))
        {
            return null;
        }

        var (known, since) = (WithCall(time, trusted, 0), request.Time < time ? request.Time : time);
        var missingKwh =
            (request.ConnectionKw * (time - since).TotalHours) - (known.ImportedBy(time) - known.ImportedBy(since));
        var import = new Complex(request.ConnectionKw + SpreadOverRest(missingKwh, time), request.ConnectionKvar);
        return new(quote.Bounded(import, MostStretch, maxKw) / GridModel.BaseKva, RequestWeight, quote.Reserve);
    }

    private double SpreadOverRest(double kwh, DateTimeOffset time) =>
        StepTarget.SpreadOverRest(kwh * 60 / Minutes, (time - Start) / (End - Start));

    private StepHelp Before(DateTimeOffset time) =>
        IsLive
            ? this
            : this with
            {
                Calls = Array.FindAll(Calls, call => call.Time < time),
                Requests = RequestsBefore(time),
                Reading = null,
            };

    private TakenRequest[] RequestsBefore(DateTimeOffset time) =>
        Array.FindAll(Requests, taken => taken.Request.Time < time);

    private IEnumerable<double> GivenUntil(DateTimeOffset time) =>
        from held in HeldUntil(time)
        let since = held.Taken.Request.Time
        select ImportedBy(held.End) - ImportedBy(since) - (held.Taken.Quote.SteadyKw * (held.End - since).TotalHours);

    private IEnumerable<(TakenRequest Taken, DateTimeOffset End)> HeldUntil(DateTimeOffset time)
    {
        var before = RequestsBefore(time);
        return before.Zip(before.Skip(1).Select(next => next.Request.Time).Append(time));
    }

    // Straight between calls, and after the last as it was ordered.
    private double ImportedBy(DateTimeOffset time)
    {
        var before = Calls.LastOrDefault(call => call.Time <= time) ?? new(Start, 0, CarriedKw, IsMetered: true);
        return Calls.FirstOrDefault(call => call.Time > time) is { } after
            ? double.Lerp(before.StepKwh, after.StepKwh, (time - before.Time) / (after.Time - before.Time))
            : before.StepKwh + (before.ExpectedKw * (time - before.Time).TotalHours);
    }
}
