using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Server.Access;
using Dispatch.Server.Configuration;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Dispatches;

/// <summary>Reads and sizes what is planned with, for dispatches, backtests and coordinations.</summary>
internal static class PlanningQueries
{
    /// <summary>
    /// A tree of networks with their sets of one name. A top network that is missing is a fault of the request, not of
    /// its route.
    /// </summary>
    public static async Task<PlanningInputs> ReadInputsAsync(
        this DispatchDb db,
        string top,
        string? setName,
        Caller? caller,
        Limits limits
    )
    {
        caller?.Require(top);
        var networks = await db.Networks.AnyAsync(network => network.Id == top)
            ? await db.ReadTreeAsync(top, caller, limits)
            : throw new Fault("network", $"no network \"{top}\"").ToException(ProblemCodes.InconsistentInputs);
        var ids = networks.Keys.ToList();
        return new(
            top,
            networks,
            await db
                .ScenarioSets.AsNoTracking()
                .Where(set => set.Name == setName && ids.Contains(set.NetworkId))
                .ToDictionaryAsync(set => set.NetworkId, set => set.Read())
        );
    }

    /// <summary>The estimated megabytes, which must be within the limit.</summary>
    public static int RequireMemory(
        this PlanningInputs inputs,
        int scenarios,
        int steps,
        string method,
        string? objective,
        Limits limits
    )
    {
        var estimate = MemoryEstimate.Megabytes(inputs.Networks.Values, scenarios, steps, method, objective);
        limits.RequireMemory(estimate);
        return estimate;
    }
}
