using Dispatch.Server.Errors;

namespace Dispatch.Server.Jobs;

/// <summary>Work that each server does again and again, also through an outage of the database.</summary>
internal abstract partial class Heartbeat(TimeProvider clock, ILogger logger) : BackgroundService
{
    /// <summary>A host that fails to start may cancel the loop before it has begun, which is no fault.</summary>
    public override Task? ExecuteTask =>
        base
            .ExecuteTask?.ContinueWith(loop => loop.IsCanceled ? Task.CompletedTask : loop, TaskScheduler.Default)
            .Unwrap();

    /// <summary>When the database last failed it.</summary>
    protected DateTimeOffset ReachableSince { get; private set; }

    protected virtual TimeSpan Interval => TimeSpan.FromSeconds(1);

    protected TimeProvider Clock => clock;

    protected ILogger Logger => logger;

    protected abstract Task BeatAsync(CancellationToken stopping);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, clock);

        // The loop ends without an exception, which a host that has failed to start would log with its stack trace.
        using var stopping = stoppingToken.Register(timer.Dispose);
        do
        {
            // Off the timer's thread, so that a clock which jumps causes one beat, and not one per interval.
            await Task.Yield();
            await GuardAsync(() => BeatAsync(stoppingToken));
        } while (await timer.WaitForNextTickAsync(CancellationToken.None));
    }

    /// <summary>A fault in one piece of work must stop neither the others nor the server.</summary>
    protected async Task GuardAsync(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception exception) when (Problems.IsStorageFailure(exception))
        {
            ReachableSince = clock.GetUtcNow();
            LogUnreachable(logger, exception.GetBaseException().Message);
        }
        catch (OperationCanceledException)
        {
            // The server is stopping.
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            LogFailed(logger, exception);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The database cannot be used: {Cause}")]
    private static partial void LogUnreachable(ILogger logger, string cause);

    [LoggerMessage(LogLevel.Error, "Work in the background has failed, and will be tried again")]
    private static partial void LogFailed(ILogger logger, Exception exception);
}
