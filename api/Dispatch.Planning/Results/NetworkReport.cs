using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Series;

namespace Dispatch.Planning.Results;

/// <summary>One network's figures, all from its last AC power flow.</summary>
internal sealed record NetworkReport(
    NetworkResult Result,
    double CostKw2,
    IReadOnlyList<Violation> Violations,
    int ViolationCount
)
{
    /// <summary>Null for a remote participant.</summary>
    public GridModel? Grid { get; init; }

    public static NetworkReport Of(Goal goal) => Of(goal, checksFinalState: true);

    public static NetworkReport Of(Goal goal, bool checksFinalState)
    {
        var network = goal.Network;
        var check = new LimitCheck(network, checksFinalState);
        var grid = Flows(network.Id, network.Horizon, network.Connection, goal.Tariff, check.Violations.Count == 0) with
        {
            TimeZone = LocalDay.IanaName(network.Grid.Network.Zone),
            MaxImportKw = ByStep(network.Contract.ImportKw, network.Horizon),
            MaxExportKw = ByStep(network.Contract.ExportKw, network.Horizon),
            MinVoltagePu = check.LowestByStep,
            MaxVoltagePu = check.HighestByStep,
            MaxLoadingPercent = check.LoadingByStep,
            Buses = check.Buses,
            Branches = check.Branches,
            Batteries = [],
            CurtailedKwh = 0,
        };
        var result = network.Devices.Aggregate(WithTaps(grid, network), (before, device) => device.Report(before));
        var cost = CostTerms.Squared.Sum(term => term.Evaluate(goal, result));
        return new(result, cost, check.Violations.Kept, check.Violations.Count) { Grid = network.Grid };
    }

    /// <summary>A participant on another server: its connection flows and nothing from inside.</summary>
    public static NetworkReport OfRemote(
        string id,
        Horizon horizon,
        ByPoint<Complex> connection,
        Tariff? tariff,
        bool withinLimits
    ) => new(Flows(id, horizon, connection, tariff, withinLimits) with { Remote = true }, 0, [], 0);

    /// <summary>
    /// The normalised sum of absolute deviations, 100 sum |P - plan| / sum |plan|. It is null for a plan that is all
    /// zero, to within a watt.
    /// </summary>
    public static double? Nsad(double errorKw, double plannedKw, int steps) =>
        plannedKw < 1e-3 * steps ? null : 100 * errorKw / plannedKw;

    private static double?[]? ByStep(Func<int, double?> limitAt, Horizon horizon)
    {
        double?[] limits = [.. Enumerable.Range(0, horizon.Steps).Select(limitAt)];
        return limits.Any(limit => limit is not null) ? limits : null;
    }

    private static NetworkResult WithTaps(NetworkResult result, LocalNetwork network)
    {
        static TapCourse CourseOf(TapState[] steps) =>
            new() { Position = [.. steps.Select(tap => tap.Position)], AtEnd = [.. steps.Select(tap => tap.AtEnd)] };
        Dictionary<string, TapCourse> TapsIn(Complex[][] states) =>
            network.Grid.Taps.ToDictionary(
                one => one.Tap.Id,
                one => CourseOf(Array.ConvertAll(states, state => one.Tap.StateAt(one.Regulation.BoostIn(state))))
            );
        return network.Grid.Taps.Length == 0
            ? result
            : result with
            {
                Scenarios =
                [
                    .. result.Scenarios.Select(
                        (flow, index) => flow with { Taps = TapsIn(network.Voltages.InScenario(index)) }
                    ),
                ],
            };
    }

    // The plan that minimises the squared error is the mean of the flows.
    private static NetworkResult Flows(
        string id,
        Horizon horizon,
        ByPoint<Complex> connection,
        Tariff? tariff,
        bool withinLimits
    )
    {
        var kw = connection.Map(power => power.Real * GridModel.BaseKva);
        var kvar = connection.Map(power => power.Imaginary * GridModel.BaseKva);
        var plan = tariff?.Surcharges is { } surcharges
            ? BestPlan.Of(kw, horizon, surcharges.ShortPerMwh, surcharges.LongPerMwh)
            : horizon.Mean(point => kw[point]);
        double Error(Point point) => Math.Abs(kw[point] - plan[point.Step]);
        ScenarioResult FlowIn(int scenario) =>
            new()
            {
                ConnectionKw = kw.InScenario(scenario),
                ConnectionKvar = kvar.InScenario(scenario),
                Batteries = [],
            };
        return new()
        {
            Network = id,
            Verdict = withinLimits ? Verdicts.WithinLimits : Verdicts.LimitsViolated,
            PlanKw = plan,
            PlanKvar = horizon.Mean(point => kvar[point]),
            MaxAbsErrorKw = horizon.AllPoints().Max(Error),
            NsadPercent = Nsad(horizon.Mean(Error).Sum(), plan.Sum(Math.Abs), horizon.Steps),
            Scenarios = [.. Enumerable.Range(0, horizon.Scenarios).Select(FlowIn)],
        };
    }
}
