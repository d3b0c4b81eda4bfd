using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Jobs;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Routines;

/// <summary>What a routine's duties read in common.</summary>
internal static class RoutineQueries
{
    public static async Task<RoutineRow> FindRoutineAsync(this DispatchDb db, string id) =>
        await db.Routines.FindAsync(id)
        ?? throw new DispatchException(ProblemCodes.NotFound, $"Network \"{id}\" has no routine.");

    public static async Task<Timetable> ReadTimetableAsync(this DispatchDb db, RoutineRow routine) =>
        new(routine.Read(), (await db.ReadNetworkAsync(routine.NetworkId)).Zone);
}
