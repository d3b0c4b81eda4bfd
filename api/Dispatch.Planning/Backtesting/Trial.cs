using Dispatch.Contracts;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Results;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Backtesting;

/// <summary>A past day's plan, and its replay.</summary>
internal sealed record Trial(DispatchResult Plan, Replay Replay)
{
    /// <param name="real">With the measured day as the one scenario, and its real prices.</param>
    public static Trial Run(
        DispatchRequest dispatch,
        PlanningOptions options,
        PlanningInputs forecast,
        PlanningInputs real,
        Practice practice,
        CancellationToken cancellation
    )
    {
        try
        {
            var plan = Planner.Plan(forecast, dispatch, new(options), null, cancellation);
            return new(plan, Replay.Run(new(forecast, options, plan), real, practice, cancellation));
        }
        catch (DispatchException exception) when (exception.Code == ProblemCodes.PowerFlowDiverged)
        {
            var plan = Unsolved(dispatch.Method, options, forecast, RealRun.WithoutFlow(forecast));
            var day = new DispatchedDay(forecast, options, plan);
            var failure = $"The day could not be planned. {exception.Message}";
            return new(
                plan,
                new(RealRun.Unsolved(real, day.Day), RealRun.Idle(real, day, cancellation)) { Failure = failure }
            );
        }
    }

    /// <summary>The same day in the same grids without any battery, and never revised.</summary>
    public static Trial WithoutBatteries(
        DispatchRequest dispatch,
        PlanningOptions options,
        PlanningInputs forecast,
        PlanningInputs real,
        Practice practice,
        CancellationToken cancellation
    )
    {
        (forecast, real) = (Bare(forecast), Bare(real));
        if (forecast.Networks.Values.Any(network => network.Generators?.Any(unit => unit.Curtailable == true) == true))
        {
            // ADMM would only reach the centralized plan more slowly.
            var method = dispatch.Method == DispatchMethods.Admm ? DispatchMethods.Centralized : dispatch.Method;
            var unrevised = practice with { Revisions = null };
            return Run(
                dispatch with
                {
                    Method = method,
                    InitialSoc = null,
                },
                options,
                forecast,
                real,
                unrevised,
                cancellation
            );
        }

        // With nothing to control, the plan follows from the scenarios' flows, and no setpoint is needed.
        var plan = Unsolved(dispatch.Method, options, forecast, IdleReports(forecast, new(options), cancellation));
        var idle = RealRun.Idle(real, new(forecast, options, plan), cancellation);
        return new(plan, new(idle, idle));
    }

    /// <summary>A network's plan as it stood when each step began.</summary>
    public double[] FinalPlanKw(int network) =>
        Replay.Revisions is [.., var last] ? last.Networks[network].PlanKw : Plan.Networks[network].PlanKw;

    private static PlanningInputs Bare(PlanningInputs inputs) =>
        inputs with
        {
            Networks = inputs.Networks.ToDictionary(
                network => network.Key,
                network => network.Value with { Batteries = null }
            ),
        };

    private static NetworkReport[] IdleReports(PlanningInputs forecast, PlanningRun run, CancellationToken cancellation)
    {
        var area = new Area(forecast, Horizon.Of(forecast.LeadingSet()!));
        return area.TryFlow(cancellation)
            ? [.. Goal.Alone(area, run, Tariff.Of(forecast, run.Objective, area.Horizon)).Select(NetworkReport.Of)]
            : RealRun.WithoutFlow(forecast);
    }

    // A result that no solver has had a part in.
    private static DispatchResult Unsolved(
        string method,
        PlanningOptions options,
        PlanningInputs forecast,
        NetworkReport[] reports
    ) =>
        ResultReport.Of(
            method,
            Horizon.Of(forecast.LeadingSet()!),
            new(options),
            reports,
            new(Converged: false, 0, 0, null)
        );
}
