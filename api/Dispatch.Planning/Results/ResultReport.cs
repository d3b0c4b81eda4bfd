using Dispatch.Contracts;
using Dispatch.Planning.Model;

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
            Passes = ending.Passes,
            AcGapKva = ending.AcGapKva,
            Converged = ending.Converged,
            Verdict = networks.All(network => network.Result.Verdict == Verdicts.WithinLimits)
                ? Verdicts.WithinLimits
                : Verdicts.LimitsViolated,
            Violations = [.. ViolationList.Worst(networks.SelectMany(network => network.Violations))],
            ViolationCount = networks.Sum(network => network.ViolationCount),
            Admm = ending.Admm,
            Warnings = Given([ending.Warning, .. UncheckedLimits.Warnings(networks), .. furtherWarnings]),
            SolverSeconds = run.SolverSeconds,
            Networks = [.. networks.Select(network => network.Result)],
        };

    private static string[]? Given(string?[] warnings) =>
        warnings.OfType<string>().ToArray() is [_, ..] given ? given : null;
}
