using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Series;
using Dispatch.Server.Access;
using Dispatch.Server.Configuration;
using Dispatch.Server.Jobs;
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

    public static DateOnly DayAt(this PlanningInputs inputs, DateTimeOffset start) =>
        LocalDay.DateAt(start, inputs.Networks[inputs.Top].Zone);

    /// <summary>Gives the dispatches that an earlier release stored their day, which only their inputs know.</summary>
    public static async Task FillInDaysAsync(this DispatchDb db)
    {
        var undated = db.Jobs.Where(job => job.Kind == JobRow.Dispatch && job.Day == null);
        foreach (var job in await undated.AsNoTracking().ToListAsync())
        {
            if (await FindDayAsync(db, job) is { } day)
            {
                await undated
                    .Where(row => row.Number == job.Number)
                    .ExecuteUpdateAsync(row => row.SetProperty(one => one.Day, day));
            }
        }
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

    // The plans are far smaller than the inputs. A coordination that failed to open has neither.
    private static async Task<DateOnly?> FindDayAsync(DispatchDb db, JobRow job)
    {
        if (await db.FindDocumentAsync(job, DocumentRow.Plans) is { } plans)
        {
            return DateOnly.FromDateTime(Stored.Unpack<Plan[]>(plans)[0].Items[0].Start.DateTime);
        }

        var inputs = await db.FindDocumentAsync(job, DocumentRow.Inputs) is { } json
            ? Stored.Unpack<PlanningInputs>(json)
            : null;
        return inputs?.LeadingSet() is { } set ? inputs.DayAt(set.Start) : null;
    }
}
