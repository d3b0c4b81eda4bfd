using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;

namespace Dispatch.Planning.Results;

/// <summary>Puts the networks' reports together as the result of a dispatch.</summary>
internal static class ResultReport
{
    public static DispatchResult Of(
        string method,
        Horizon horizon,
        PlanningRun run,
        IReadOnlyList<NetworkReport> networks,
        Ending ending,
        params IEnumerable<string?> furtherWarnings
    ) =>
        new()
        {
            Method = method,
            Solver = run.SolverUsed,
            Start = horizon.Start,
            StepMinutes = horizon.StepMinutes,
            Probabilities = horizon.Probabilities,
            CostKw2 = networks.Sum(network => network.CostKw2),
            Objective = run.Objective == Objectives.Tracking ? null : run.Objective,
            Passes = ending.Passes,
            AcGapKva = ending.AcGapKva,
            Converged = ending.Converged,
            Verdict = networks.All(network => network.Result.Verdict == Verdicts.WithinLimits)
                ? Verdicts.WithinLimits
                : Verdicts.LimitsViolated,
            Violations = [.. ViolationList.Worst(networks.SelectMany(network => network.Violations))],
            ViolationCount = networks.Sum(network => network.ViolationCount),
            Admm = ending.Admm,
            Warnings = Given([
                ending.Warning,
                .. UncheckedLimits.Warnings(networks),
                .. run.Objective == Objectives.Tracking ? [] : MissedCharges.Warnings(networks, horizon.Probabilities),
                .. furtherWarnings,
            ]),
            SolverSeconds = run.SolverSeconds,
            Networks = [.. networks.Select(network => network.Result)],
        };

    /// <summary>Adds the money, if the top network has prices.</summary>
    public static DispatchResult Billed(
        this DispatchResult result,
        PlanningInputs inputs,
        Area area,
        IReadOnlyList<NetworkReport> networks
    )
    {
        var unused =
            from set in inputs.ScenarioSets
            where set.Key != inputs.Top && set.Value.Prices is not null
            select $"The prices of network \"{set.Key}\" are not used, since only the top network pays.";
        var idleKw = area.Top.Baseline!.Connection.Map(power => power.Real * GridModel.BaseKva);
        return result with
        {
            Money = inputs.Prices is { } prices ? new Billing(prices, area.Horizon).MoneyOf(networks, idleKw) : null,
            Prices = inputs.Prices,
            Warnings = Given([.. result.Warnings ?? [], .. unused]),
        };
    }

    private static string[]? Given(string?[] warnings) =>
        warnings.OfType<string>().ToArray() is [_, ..] given ? given : null;
}
