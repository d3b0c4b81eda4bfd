using System.Data.Common;
using Dispatch.Contracts;

namespace Dispatch.Server.Errors;

/// <summary>The problems that many parts of the server raise, and what any exception means to a user.</summary>
internal static class Problems
{
    public static DispatchException NotFound(string kind, string id) =>
        new(ProblemCodes.NotFound, $"There is no {kind} \"{id}\".");

    public static DispatchException KeyReused() =>
        new(ProblemCodes.Conflict, "This Idempotency-Key was used for another request.");

    public static DispatchException BodyTooLarge(int megabytes, string setting) =>
        new(
            ProblemCodes.BodyTooLarge,
            $"The body is larger than the limit of {megabytes} MB (Dispatch:Limits:{setting})."
        );

    public static bool IsStorageFailure(Exception? exception) =>
        exception is DbException or IOException or Quartz.JobPersistenceException
        || (exception?.InnerException is { } inner && IsStorageFailure(inner));

    /// <summary>Only our own exceptions lend their text, since others may hold paths or connection strings.</summary>
    public static Problem Describe(Exception exception) =>
        exception switch
        {
            DispatchException known => known.Problem,
            AggregateException { InnerException: { } first } => Describe(first),
            OutOfMemoryException => new()
            {
                Code = ProblemCodes.LimitExceeded,
                Detail = "The server does not have the memory for this. Make it smaller, or give the process more.",
            },
            _ when IsStorageFailure(exception) => new()
            {
                Code = ProblemCodes.Unavailable,
                Detail = "The database cannot be reached or written; its disk may be full. Try again.",
            },
            _ => new()
            {
                Code = ProblemCodes.InternalError,
                Detail = "Something went wrong in the server. Its log has the cause.",
            },
        };
}
