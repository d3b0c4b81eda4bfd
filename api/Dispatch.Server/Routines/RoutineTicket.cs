using Dispatch.Contracts;
using Dispatch.Server.Errors;
using Dispatch.Server.Jobs;
using Quartz;

namespace Dispatch.Server.Routines;

/// <summary>What Quartz stores and fires to have one of a routine's duties done, on one server.</summary>
/// <remarks>Quartz finds it by its name, as it does <see cref="Ticket"/>, so that must not change.</remarks>
internal sealed partial class RoutineTicket(
    IServiceScopeFactory scopes,
    RoutineClock routines,
    IHostApplicationLifetime lifetime,
    ILogger<RoutineTicket> logger
) : IJob
{
    /// <summary>A key's group starts with one of these. Its name is the id of the network, or of a run.</summary>
    public const string Opening = "open",
        Attempt = "attempt",
        Revising = "revise";

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        var (key, stopping) = (context.JobDetail.Key, lifetime.ApplicationStopping);
        try
        {
            await using var scope = scopes.CreateAsyncScope();
            var services = scope.ServiceProvider;
            await (
                key.Group.Split('-')[0] switch
                {
                    Opening => services.GetRequiredService<RoutineRuns>().OpenDueAsync(key.Name),
                    Attempt => services.GetRequiredService<RoutineRuns>().AttemptAsync(key.Name, stopping),
                    _ => services.GetRequiredService<RoutineRevisions>().ReviseDueAsync(key.Name, stopping),
                }
            );
            await routines.OfferDueAsync();
        }
        catch (Exception exception)
            when (exception is OperationCanceledException or DispatchException || Problems.IsStorageFailure(exception))
        {
            // It is still due then, and is offered again.
            LogLeft(logger, key.Name, exception.GetBaseException().Message);
        }
    }

    [LoggerMessage(LogLevel.Information, "Left the routine's duty {Duty}: {Cause}")]
    private static partial void LogLeft(ILogger logger, string duty, string cause);
}
