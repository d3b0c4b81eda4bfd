using Dispatch.Contracts;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Results;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Backtesting;

/// <summary>
/// One network's day: as it was planned, as it went with setpoints, and as it would have gone without.
/// </summary>
internal sealed record NetworkDay(NetworkResult Plan, NetworkReport Controlled, NetworkReport Idle);

/// <summary>One past day under one method: the plan that its forecast gave, and its replay.</summary>
/// <param name="real">With the measured day as the one scenario, and its real prices.</param>
/// <param name="peak">At the start of the day.</param>
internal sealed class BacktestDay(
    DateOnly date,
    DispatchResult plan,
    Replay replay,
    PlanningInputs real,
    MonthPeak peak
)
{
    // What really happened is one scenario.
    private static readonly double[] Certain = [1];

    private readonly NetworkDay[] networks =
    [
        .. plan.Networks.Select(
            (planned, index) => new NetworkDay(planned, replay.Controlled[index], replay.Idle[index])
        ),
    ];

    public string? Currency => plan.Money?.Currency;

    /// <param name="real">The networks with the measured day as their one scenario.</param>
    /// <param name="charge">From the day before, if there was one.</param>
    public static BacktestDay Run(
        BacktestRequest request,
        DateOnly date,
        string method,
        PlanningInputs forecast,
        PlanningInputs real,
        BacktestState.Charge? charge,
        CancellationToken cancellation
    )
    {
        var dispatch = new DispatchRequest
        {
            Network = request.Network,
            ScenarioSet = $"{date:O}",
            Method = method,
            InitialSoc = charge?.Expected,
        };
        var peak = (charge?.Peak ?? MonthPeak.Before(request)).On(date);
        (forecast, real) = (forecast.WithPeakSoFar(peak.ExpectedKw), real.WithPeakSoFar(peak.RealKw));
        var plan = Planner.Plan(forecast, dispatch, new(request), null, cancellation);
        var tracker = new Tracker(forecast, request, plan);
        var replay = Replay.Run(tracker, real.WithInitialSoc(charge?.Real), new(request), cancellation);
        return new(date, plan, replay, real, peak);
    }

    public IEnumerable<BacktestRow> Rows(Figures figures) =>
        networks.Select((network, index) => index == 0 ? Settled(RowOf(network, figures)) : RowOf(network, figures));

    /// <summary>What the next day starts from.</summary>
    public BacktestState.Charge ChargeAtEnd() =>
        new(ByBattery(RealSoc), ByBattery(ExpectedSoc)) { Peak = plan.Money is null ? null : peak.After(networks[0]) };

    private static double RealSoc(NetworkDay network, Battery battery) =>
        network.Controlled.Result.Scenarios[0].Batteries[battery.Id].Soc[^1];

    // Tomorrow is planned at the start of today: from today's real start, and the change that today's plan expects.
    private double ExpectedSoc(NetworkDay network, Battery battery)
    {
        var ends = network.Plan.Scenarios.Select(scenario => scenario.Batteries[battery.Id].Soc[^1]);
        var plannedEnd = ends.Zip(plan.Probabilities, (soc, probability) => probability * soc).Sum();
        var plannedStart = network.Plan.Batteries!.First(planned => planned.Id == battery.Id).InitialSoc;
        return Math.Clamp(battery.InitialSoc + (plannedEnd - plannedStart), battery.MinSoc, battery.MaxSoc);
    }

    private Dictionary<string, Dictionary<string, double>> ByBattery(Func<NetworkDay, Battery, double> socOf) =>
        networks.ToDictionary(
            network => network.Plan.Network,
            network =>
                network.Controlled.Result.Batteries!.ToDictionary(
                    battery => battery.Id,
                    battery => socOf(network, battery)
                )
        );

    // Only the top network has a bill. Its runs with and without setpoints each have a month's peak of their own.
    private BacktestRow Settled(BacktestRow top)
    {
        if (plan.Money is not { } predicted)
        {
            return top;
        }

        var day = Horizon.Of(real.LeadingSet()!);
        Bill BillOf(NetworkReport[] run, double peakKw) =>
            new Billing(real.Prices! with { PeakSoFarKw = peakKw }, day).Of(networks[0].Plan.PlanKw, run);
        return top with
        {
            Controlled = Figures.Billed(top.Controlled, [BillOf(replay.Controlled, peak.RealKw)]),
            Idle = Figures.Billed(top.Idle, [BillOf(replay.Idle, peak.IdleKw)]),
            Predicted = Figures.Billed(top.Predicted, [predicted]),
        };
    }

    private BacktestRow RowOf(NetworkDay network, Figures figures)
    {
        var (planned, controlled, idle) = network;
        var expectedViolations = plan
            .Violations.Where(violation => violation.Network == planned.Network)
            .Sum(violation => plan.Probabilities[violation.Scenario]);
        return new()
        {
            Date = date,
            Method = plan.Method,
            Network = planned.Network,
            Steps = planned.PlanKw.Length,
            PlannedKwh = planned.PlanKw.Sum(Math.Abs) * figures.StepHours,
            FallbackSteps = replay.FallbackSteps,
            DoubtedSteps = replay.DoubtedSteps,
            Converged = plan.Converged,
            Controlled = figures.Of(planned.PlanKw, controlled.Result, Certain, controlled.ViolationCount),

            // An idle battery that starts outside its band stays there, which says nothing of the grid.
            Idle = figures.Of(planned.PlanKw, idle.Result, Certain, idle.Violations.Count(ViolationList.IsOfGrid)),
            Predicted = figures.Of(planned.PlanKw, planned, plan.Probabilities, expectedViolations),
        };
    }
}
