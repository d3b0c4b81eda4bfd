using System.Collections.Concurrent;
using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Results;

namespace Dispatch.Planning.Tracking;

/// <summary>
/// A finished dispatch with the plans that are in force, from which setpoints and revisions start. What it learns of
/// its scenarios is kept for later calls, which may come at the same time.
/// </summary>
public sealed record DispatchedDay
{
    /// <summary>The lead time and the window of a revision that names none.</summary>
    public const int DefaultRevisionMinutes = 60;

    /// <summary>Older readings say next to nothing of the coming hours.</summary>
    public const int EarlierHours = 4;

    private readonly ConcurrentDictionary<(string Network, string? Profile), Persistence> learned = [];
    private readonly ConditionalWeakTable<Network, GridModel> grids = [];
    private readonly ConcurrentDictionary<(string Network, string Profile), PowerRange> ranges = [];
    private readonly DispatchResult dayAhead;

    public DispatchedDay(PlanningInputs inputs, PlanningOptions options, DispatchResult result)
    {
        (Inputs, Options, Result) = (inputs, options, result);
        Day = new(result.Start, result.StepMinutes, result.Networks[0].PlanKw.Length, result.Probabilities);
        dayAhead = result;
    }

    public PlanningInputs Inputs { get; internal init; }

    internal PlanningOptions Options { get; }

    /// <summary>With the plans in force.</summary>
    internal DispatchResult Result { get; private init; }

    /// <summary>The number of the revision in force, or 0.</summary>
    public int Revision => InForce?.Number ?? 0;

    /// <summary>How far the day has come by its readings and the clock, if the dispatch is in force.</summary>
    public DateTimeOffset? PassedUntil { get; init; }

    /// <summary>What participants offer at the time of one call, by their ids.</summary>
    public IReadOnlyDictionary<string, Offer> Offers { get; init; } = ReadOnlyDictionary<string, Offer>.Empty;

    /// <summary>How far the day is known to have come, by that or by its revisions.</summary>
    internal DateTimeOffset? LatestTime => new[] { InForce?.LatestTime, InForce?.Time, PassedUntil }.Max();

    /// <summary>Once the plan is being revised: the steps ahead that are beyond the help of a later revision.</summary>
    internal int? FirmSteps =>
        InForce is { } revision
            ? Day.StepsFor(revision.LeadMinutes) + Day.StepsFor(revision.WindowMinutes ?? DefaultRevisionMinutes)
            : null;

    public Horizon Day { get; }

    /// <summary>On the day, this server's networks are solved as one, also where they were planned by ADMM.</summary>
    internal bool IsCoordinated => Result.Method != DispatchMethods.Uncoordinated;

    /// <summary>
    /// Whether setpoints take every error to fade as usual. The squared error spreads any shortage that it foresees, so
    /// the forecast shapes each of its setpoints.
    /// </summary>
    internal bool IsPlain => Options.Objective is null or Objectives.Tracking && Revision == 0;

    /// <summary>The latest revision, if there is one.</summary>
    public Revision? InForce { get; private init; }

    /// <summary>The same with a revision's plans in force.</summary>
    public DispatchedDay Following(Revision revision) =>
        WithPlans(revision.Networks.ToDictionary(network => network.Network, network => network.PlanKw)) with
        {
            InForce = revision,
        };

    /// <summary>The same with other plans for some networks.</summary>
    internal DispatchedDay WithPlans(Dictionary<string, double[]> plans)
    {
        NetworkResult Revised(NetworkResult network) =>
            network with
            {
                PlanKw = plans.GetValueOrDefault(network.Network, network.PlanKw),
            };
        return this with { Result = Result with { Networks = Array.ConvertAll(Result.Networks, Revised) } };
    }

    /// <summary>A network's plan in force.</summary>
    public double[] PlanKwOf(string network) => Result.Networks.First(one => one.Network == network).PlanKw;

    /// <summary>A network's plan before any revision.</summary>
    public double[] DayAheadKwOf(string network) => dayAhead.Networks.First(one => one.Network == network).PlanKw;

    /// <summary>How far another plan lies from a network's plan in force, up or down.</summary>
    internal double RevisedKwhOf(string network, double[] planKw) =>
        planKw.Zip(PlanKwOf(network), (after, before) => Math.Abs(after - before) * Day.StepHours).Sum();

    /// <summary>The memory that a solve of the rest of the day takes, by estimate.</summary>
    public int MegabytesAt(DateTimeOffset time, string? objective) =>
        MemoryEstimate.Megabytes(
            Inputs.Networks.Values,
            Day.Scenarios,
            Day.Steps - Math.Max(0, Day.StepAt(time)),
            IsCoordinated ? DispatchMethods.Centralized : DispatchMethods.Uncoordinated,
            objective
        );

    /// <summary>The top network's tariff from a step on. Null under tracking.</summary>
    internal Tariff? TariffFrom(int step, Dictionary<string, Measurements> measured, string? objective)
    {
        // Only the day-ahead plan has weighed the charge for its peak, so a revision makes no further kW free.
        var dayAheadKw = DayAheadKwOf(Inputs.Top);
        var keptKw = Result.Networks[0].PlanKw[..step].Concat(dayAheadKw[step..]).Max();
        var paidForKw = measured.GetValueOrDefault(Inputs.Top)?.PeakSoFarKw
            ?? Math.Max(Inputs.Prices?.PeakSoFarKw ?? 0, keptKw);
        return Tariff.Of(Inputs, objective, Day)?.From(step, Math.Max(paidForKw, dayAheadKw[step..].Max()));
    }

    /// <summary>By step, for the batteries whose charge the plan means to move: to trade, or for a finalSoc.</summary>
    internal Dictionary<(string Network, string Battery), double[]> PlannedCharges()
    {
        var charges =
            from network in Result.Networks
            from battery in network.Batteries ?? []
            where Result.Objective == Objectives.Cost || battery.FinalSoc is not null
            select ((network.Network, battery.Id), MeanCharge.Of(Result, network, battery.Id));
        return charges.ToDictionary();
    }

    /// <summary>The model of one of its networks, as it was planned.</summary>
    internal GridModel GridOf(string network) => grids.GetValue(Inputs.Networks[network], planned => new(planned));

    /// <summary>What a profile spans in all scenarios and steps.</summary>
    internal PowerRange RangeOf(string network, string profile) => ranges.GetOrAdd((network, profile), _ =>
        {
            var kw = Inputs
                .ScenarioSets[network]
                .Scenarios.SelectMany(scenario => scenario.ActiveKw[profile])
                .ToArray();
            return new(kw.Min(), kw.Max());
        });

    /// <summary>That of one profile's errors.</summary>
    internal Persistence PersistenceOf(string network, string profile) =>
        learned.GetOrAdd((network, profile), _ =>
            Persistence.Learn([.. Inputs.ScenarioSets[network].Scenarios.Select(one => one.ActiveKw[profile])], Day)
        );

    /// <summary>That of the net load of a network and all below it on this server.</summary>
    internal Persistence PersistenceOf(string network) => learned.GetOrAdd((network, null), _ =>
        {
            var netKw = NetLoad.Below(network, Inputs, Day);
            return Persistence.Learn([.. Enumerable.Range(0, Day.Scenarios).Select(netKw.InScenario)], Day);
        });
}
