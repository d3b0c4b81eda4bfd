using Dispatch.Contracts;
using Dispatch.Server.Access;
using Dispatch.Server.Errors;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Coordinations;

/// <summary>A coordination as it is stored. To its owner, it is a dispatch of the same id.</summary>
internal static class CoordinationJobs
{
    public static async Task<JobRow> FindCoordinationAsync(this DispatchDb db, string id, Caller caller) =>
        await db.Jobs.FirstOrDefaultAsync(job =>
            job.Id == id && job.KeyId == caller.Key.Id && job.CoordinatedBy != null
        ) ?? throw Problems.NotFound("coordination", id);

    /// <summary>Under which the participant's model is cached, as it is after the job's latest round.</summary>
    public static string CacheKey(this JobRow job) => $"participant {job.Id} {job.CreatedAt.UtcTicks} {job.Turn}";

    /// <summary>What the aggregator may learn of a failure: its kind, and nothing from inside the grid.</summary>
    public static DispatchException RedactedError(this JobRow failed)
    {
        var code = failed.ReadError()!.Code;
        var cause = code switch
        {
            ProblemCodes.InconsistentInputs =>
                "Its network or scenario set is missing, or does not agree with the dispatch in voltage level, "
                    + "start, step, length, count or probabilities.",
            ProblemCodes.InsufficientHistory => "Its history does not suffice for scenarios.",
            ProblemCodes.PowerFlowDiverged => "Its power flow does not converge.",
            ProblemCodes.LimitExceeded => "The dispatch is beyond its server's limits.",
            _ => "It could not play its part.",
        };
        return new(code, $"{cause} Its owner finds the cause under dispatch \"{failed.Id}\".");
    }
}
