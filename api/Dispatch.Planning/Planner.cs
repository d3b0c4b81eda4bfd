using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Admm;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;

namespace Dispatch.Planning;

/// <summary>Plans a day by any of the three methods.</summary>
public static class Planner
{
    /// <param name="remotes">The participants on other servers, by id.</param>
    public static DispatchResult Plan(
        PlanningInputs inputs,
        DispatchRequest request,
        PlanningRun run,
        IReadOnlyDictionary<string, IParticipant>? remotes,
        CancellationToken cancellation
    )
    {
        (inputs, var horizon) = Prepare(inputs, request);
        return request.Method == DispatchMethods.Admm
            ? new Coordinator(inputs, horizon, request, run, remotes).Run(cancellation)
            : new Passes(inputs, horizon, request, run).Run(cancellation);
    }

    /// <summary>All that participants are told of prices. Null unless the objective is cost.</summary>
    public static Surcharges? SurchargesOf(PlanningInputs inputs, PlanningOptions options, Horizon horizon) =>
        options.Objective == Objectives.Cost ? Tariff.Of(inputs, Objectives.Cost, horizon)!.Surcharges : null;

    /// <summary>Refuses what <see cref="Plan"/> would refuse, without its costly work.</summary>
    public static Horizon Check(PlanningInputs inputs, DispatchRequest request) => Prepare(inputs, request).Horizon;

    public static void RequireMethodFor(PlanningInputs inputs, string method)
    {
        if (method != DispatchMethods.Admm && inputs.Participants().Any())
        {
            var participant = inputs.Participants().First().Link.Participant;
            var cause = $"participant \"{participant}\" shows no model, so only \"admm\" can plan with it";
            throw new Fault("method", cause).ToException(ProblemCodes.InconsistentInputs);
        }
    }

    private static (PlanningInputs Inputs, Horizon Horizon) Prepare(PlanningInputs inputs, DispatchRequest request)
    {
        RequireMethodFor(inputs, request.Method);
        var prepared = (inputs.WithInitialSoc(request.InitialSoc), inputs.CheckScenarios(request.ScenarioSet));
        if (request.Objective == Objectives.Cost && inputs.Prices is null)
        {
            var cause =
                $"\"cost\" needs prices, and network \"{inputs.Top}\" has none in set \"{request.ScenarioSet}\"";
            throw new Fault("objective", cause).ToException(ProblemCodes.InconsistentInputs);
        }

        return prepared;
    }
}
