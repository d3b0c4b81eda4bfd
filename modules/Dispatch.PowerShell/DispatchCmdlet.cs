using System.Collections.Concurrent;
using System.Management.Automation;
using System.Text.Json;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>What every cmdlet shares: paths, progress, Ctrl+C, and errors as records.</summary>
public abstract class DispatchCmdlet : PSCmdlet
{
    private protected CancellationToken Cancellation => PipelineStopToken;

    /// <inheritdoc/>
    protected sealed override void ProcessRecord()
    {
        try
        {
            Execute();
        }
        catch (OperationCanceledException) when (Cancellation.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
        catch (Exception exception)
            when (exception
                    is DispatchException
                        or HttpRequestException
                        or IOException
                        or UnauthorizedAccessException
                        or JsonException
                        or ArgumentException
                        or OperationCanceledException
            )
        {
            Fail(
                new(
                    exception,
                    (exception as DispatchException)?.Code ?? exception.GetType().Name,
                    CategoryOf(exception),
                    null
                )
            );
        }
    }

    private protected abstract void Execute();

    private protected virtual void Fail(ErrorRecord failure) => WriteError(failure);

    private protected static T Await<T>(Task<T> task) => task.GetAwaiter().GetResult();

    private protected static void Await(Task task) => task.GetAwaiter().GetResult();

    /// <summary>Progress arrives on any thread, and may be written only on this one.</summary>
    private protected T AwaitWithProgress<T>(string activity, Func<IProgress<JobProgress>, Task<T>> start)
    {
        var reports = new Reports();
        var task = start(reports);
        try
        {
            while (Task.WaitAny([task], TimeSpan.FromMilliseconds(50)) < 0)
            {
                while (!Cancellation.IsCancellationRequested && reports.TryDequeue(out var progress))
                {
                    WriteProgress(
                        new(0, activity, progress.Message) { PercentComplete = (int)((100 * progress.Fraction) ?? -1) }
                    );
                }
            }
        }
        catch (PipelineStoppedException)
        {
            // The task still has to tell the server.
            Task.WaitAny(task);
            throw;
        }

        WriteProgress(new(0, activity, "Finished") { RecordType = ProgressRecordType.Completed });
        return Await(task);
    }

    private protected void WriteAll<T>(IAsyncEnumerable<T> items, string? network = null)
    {
        foreach (var item in items.ToBlockingEnumerable(Cancellation))
        {
            WriteObject(network is null ? item : WithNetwork(item!, network));
        }
    }

    /// <summary>Adds the properties by which the next cmdlet in a pipeline finds the network, and a series.</summary>
    private protected static PSObject WithNetwork(object item, string network)
    {
        var extended = new PSObject(item);
        extended.Properties.Add(new PSNoteProperty("Network", network));
        if (item is SeriesSummary or SeriesQuality)
        {
            extended.Properties.Add(new PSAliasProperty("Series", nameof(SeriesSummary.Name)));
        }

        return extended;
    }

    private protected void Warn(IEnumerable<string>? warnings) => warnings?.ToList().ForEach(WriteWarning);

    private protected void WriteSetpoints(Setpoints setpoints)
    {
        Warn(setpoints.Warnings);
        if (setpoints.Verdict == Verdicts.LimitsViolated)
        {
            WriteWarning("These setpoints violate limits. Their property Violations lists them.");
        }

        WriteObject(setpoints);
    }

    private protected void WarnIfUnfit(string dispatch, string? verdict, bool? converged, int? revision = null)
    {
        var (subject, lister) =
            revision > 0
                ? ($"Revision {revision} of dispatch {dispatch}", "It")
                : ($"Dispatch {dispatch}", "Its result");
        if (verdict == Verdicts.LimitsViolated)
        {
            WriteWarning($"{subject} violates limits. {lister} lists them under Violations.");
        }

        if (converged == false)
        {
            WriteWarning($"{subject} has not converged.");
        }
    }

    /// <summary>Relative to the PowerShell location, which is not the process's.</summary>
    private protected string FullPath(string path) => GetUnresolvedProviderPathFromPSPath(path);

    /// <summary>The file of that very name, or else those that its wildcards match.</summary>
    private protected IEnumerable<string> Files(string path) =>
        File.Exists(FullPath(path)) || !WildcardPattern.ContainsWildcardCharacters(path) ? [FullPath(path)]
        : GetResolvedProviderPathFromPSPath(path, out _) is { Count: > 0 } matches ? matches
        : throw new FileNotFoundException($"No file matches {path}.");

    private static ErrorCategory CategoryOf(Exception exception) =>
        exception switch
        {
            DispatchException { Code: var code } => code switch
            {
                ProblemCodes.Unauthorized => ErrorCategory.AuthenticationError,
                ProblemCodes.Forbidden => ErrorCategory.PermissionDenied,
                ProblemCodes.NotFound => ErrorCategory.ObjectNotFound,
                ProblemCodes.InvalidRequest => ErrorCategory.InvalidArgument,
                ProblemCodes.InUse
                or ProblemCodes.NotReady
                or ProblemCodes.Conflict
                or ProblemCodes.PreconditionFailed => ErrorCategory.InvalidOperation,
                ProblemCodes.BodyTooLarge or ProblemCodes.LimitExceeded or ProblemCodes.TooManyRequests =>
                    ErrorCategory.LimitsExceeded,
                ProblemCodes.Unavailable or ProblemCodes.ParticipantFailed => ErrorCategory.ResourceUnavailable,
                ProblemCodes.TimeLimit => ErrorCategory.OperationTimeout,
                ProblemCodes.Cancelled or ProblemCodes.Interrupted => ErrorCategory.OperationStopped,
                ProblemCodes.LimitsViolated
                or ProblemCodes.SolverFailed
                or ProblemCodes.PowerFlowDiverged
                or ProblemCodes.InternalError => ErrorCategory.InvalidResult,
                _ => ErrorCategory.InvalidData,
            },
            HttpRequestException => ErrorCategory.ConnectionError,
            OperationCanceledException => ErrorCategory.OperationTimeout,
            FileNotFoundException or DirectoryNotFoundException => ErrorCategory.ObjectNotFound,
            UnauthorizedAccessException => ErrorCategory.PermissionDenied,
            IOException => ErrorCategory.OpenError,
            _ => ErrorCategory.InvalidArgument,
        };

    private sealed class Reports : ConcurrentQueue<JobProgress>, IProgress<JobProgress>
    {
        public void Report(JobProgress value) => Enqueue(value);
    }
}
