using System.Linq.Expressions;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Configuration;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Dispatches;

/// <summary>What the options must hold that dispatches, backtests and coordinations share.</summary>
internal sealed class PlanningRules : Rules<PlanningOptions>
{
    public PlanningRules() =>
        Within(options => options.DownstreamWeight, 0, 1e6)
            .Within(options => options.BatteryEffort, 0, 1e6)
            .Positive(options => options.RelaxationWeight, 1e6);
}

/// <summary>What a request for a dispatch must hold, as far as that shows without its networks.</summary>
internal sealed class DispatchRules : Rules<DispatchRequest>
{
    public DispatchRules(Limits limits)
    {
        Include(new PlanningRules());
        Id(request => request.Network)
            .Id(request => request.ScenarioSet)
            .Runs(request => request.MaxPasses, request => request.TimeLimitSeconds, request => request.Admm, limits)
            .Finds(request =>
                (request.InitialSoc ?? []).SelectMany(network =>
                    network
                        .Value.Where(soc => soc.Value is < 0 or > 1)
                        .Select(soc => new Fault($"initialSoc.{network.Key}.{soc.Key}", "must be from 0 to 1"))
                )
            );
    }
}

/// <summary>The rules of the options by which a dispatch runs, which a routine has too.</summary>
internal static class RunRules
{
    public static Rules<T> Runs<T>(
        this Rules<T> rules,
        Expression<Func<T, int?>> maxPasses,
        Expression<Func<T, double?>> timeLimitSeconds,
        Expression<Func<T, AdmmOptions?>> admm,
        Limits limits
    )
    {
        var secondsOf = timeLimitSeconds.Compile();
        return rules
            .Within(maxPasses, 1, 1000)
            .Positive(timeLimitSeconds, 1e9)
            .Part(
                admm,
                new Rules<AdmmOptions>()
                    .Within(options => options.Rho, 1e-6, 1e6)
                    .Within(options => options.MaxIterations, 1, 100_000)
                    .Positive(options => options.ToleranceKw, 1e6)
            )
            .Finds(request =>
            {
                Limits.Require(secondsOf(request) ?? 0, "seconds", limits.MaxDispatchSeconds);
                return [];
            });
    }
}
