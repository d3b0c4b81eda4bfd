using Dispatch.Contracts;
using Dispatch.Planning.Backtesting;
using Dispatch.Server.Configuration;
using Dispatch.Server.Dispatches;
using Dispatch.Server.ScenarioSets;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Backtests;

/// <summary>What a request for a backtest must hold, as far as that shows without its networks.</summary>
internal sealed class BacktestRules : Rules<BacktestRequest>
{
    public BacktestRules(Limits limits)
    {
        Include(new PlanningRules());
        Id(request => request.Network)
            .Within(request => request.ToleranceKw, 0, Rules.LargestKw)
            .Holds(
                request => request.BatteryScale,
                scale => scale is null or 0 or (>= 1e-3 and <= 1e3),
                "must be 0, or from 0.001 to 1000"
            )
            .Holds(request => request.PlanAt, (request, _) => request.PlanningTime is not null, Rules.TimeOfDayForm)
            .Part(request => request.Revisions, new RevisionOptionRules())
            .Part(request => request.Scenarios, new ScenarioOptionRules(limits))
            .Holds(
                request => request.Methods,
                methods => methods.Length > 0 && methods.Distinct().Count() == methods.Length,
                "must name at least one method, and each once"
            )
            .Finds(request =>
                Rules.If(
                    request is { Objective: Objectives.Cost, Scenarios: null or { Prices: null } },
                    "scenarios.prices",
                    "is needed for the objective \"cost\""
                )
            )
            .Finds(request =>
            {
                // A date that could not be read is the first of all, and has its own fault.
                Limits.Require(
                    request.From == default ? 0 : request.To.DayNumber - request.From.DayNumber + 1,
                    "days",
                    limits.MaxBacktestDays
                );
                return Rules.If(request.To < request.From, "to", "is before from");
            });
    }
}
