using System.Diagnostics.Metrics;
using Dispatch.Contracts;
using OpenTelemetry.Metrics;

namespace Dispatch.Server.Monitoring;

/// <summary>
/// Logs and counts how work ended. Whatever an operator must look at is a warning, and has a counter to alert on.
/// </summary>
internal sealed partial class Outcomes
{
    // Operators' log settings and alerts may name it, so it does not follow the namespace.
    private const string LogCategory = "Dispatch.Server.Hosting.Outcomes";

    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3600],
    };
    private readonly ILogger logger;
    private readonly Counter<long> finished,
        failures,
        violated,
        unconverged,
        fallbacks,
        violatedSetpoints,
        doubted,
        withoutHelp,
        revisions,
        violatedRevisions;
    private readonly Histogram<double> duration,
        solveTime,
        iterations;

    /// <param name="listener">Must be there first, or it would miss the counters' zeros.</param>
    public Outcomes(IMeterFactory factory, MeterProvider listener, ILoggerFactory loggers)
    {
        ArgumentNullException.ThrowIfNull(listener);
        logger = loggers.CreateLogger(LogCategory);
        var meter = factory.Create(Telemetry.Name);
        meter.CreateObservableGauge("dispatch.jobs.queued", () => Queued, description: "Jobs that wait, on all nodes");
        meter.CreateObservableGauge("dispatch.jobs.running", () => Running, description: "Jobs that run, on all nodes");
        Counter<long> Counter(string name, string description) => meter.CreateCounter<long>(name, null, description);
        finished = Counter("dispatch.jobs.finished", "Jobs that this node ran to their end");
        failures = Counter("dispatch.jobs.failures", "Jobs that failed, by code");
        violated = Counter("dispatch.jobs.limits_violated", "Dispatches whose plan violates limits");
        unconverged = Counter("dispatch.jobs.unconverged", "Dispatches that did not converge");
        fallbacks = Counter("dispatch.setpoints.fallbacks", "Setpoint calls that fell back");
        violatedSetpoints = Counter("dispatch.setpoints.limits_violated", "Setpoint calls that violate limits");
        doubted = Counter("dispatch.setpoints.doubted", "Setpoint calls with a doubted reading");
        withoutHelp = Counter("dispatch.setpoints.without_help", "Participants that were stale or failed in a call");
        revisions = Counter("dispatch.revisions.stored", "Revisions that changed a plan");
        violatedRevisions = Counter("dispatch.revisions.limits_violated", "Calls for a revision that violate limits");
        duration = meter.CreateHistogram(
            "dispatch.job.duration",
            "s",
            "Time from a job's start to its end",
            advice: Seconds
        );
        solveTime = meter.CreateHistogram(
            "dispatch.solve.duration",
            "s",
            "Time of a dispatch inside its solvers",
            advice: Seconds
        );
        iterations = meter.CreateHistogram<double>(
            "dispatch.iterations",
            description: "ADMM iterations, or else passes, of a dispatch"
        );
        StartAlertsAtZero();
    }

    public int Queued { get; set; }

    public int Running { get; set; }

    public void Solved(DispatchResult result)
    {
        solveTime.Record(result.SolverSeconds, Tag("method", result.Method), Tag("solver", result.Solver));
        iterations.Record(result.Admm?.Iterations ?? result.Passes, Tag("method", result.Method));
    }

    /// <summary>For a job whose end has been stored.</summary>
    /// <param name="cause">An exception that the job's error does not explain.</param>
    public void Ended(JobEnding job, Exception? cause = null)
    {
        finished.Add(1, Tag("kind", job.Kind), Tag("state", job.State));
        duration.Record(job.Elapsed.TotalSeconds, Tag("kind", job.Kind));
        if (job.Error is { } error)
        {
            failures.Add(job.State == JobStates.Failed ? 1 : 0, Tag("code", error.Code));
            LogFailed(logger, cause, job.Kind, job.Id, error.Code, OneLine(error.Detail));
            return;
        }

        LogEnded(logger, job.Kind, job.Id, job.State);
        if (job.Verdict == Verdicts.LimitsViolated)
        {
            violated.Add(1);
            LogViolated(logger, job.Kind, job.Id, job.Network);
        }

        if (job.Converged == false)
        {
            unconverged.Add(1);
            LogUnconverged(logger, job.Kind, job.Id, job.Network);
        }
    }

    public void Answered(string dispatchId, Setpoints setpoints)
    {
        if (setpoints.Fallback)
        {
            fallbacks.Add(1);
            LogFallback(logger, dispatchId, setpoints.Step, OneLine(setpoints.Warnings[^1]));
        }

        if (setpoints.Violations is [var worst, ..])
        {
            violatedSetpoints.Add(1);
            LogViolatedSetpoints(logger, dispatchId, setpoints.Step, worst.Kind, OneLine(worst.Element), worst.Network);
        }

        foreach (
            var lost in setpoints.Participants?.Where(one => one.State is HelpStates.Stale or HelpStates.Failed) ?? []
        )
        {
            withoutHelp.Add(1);
            LogWithoutHelp(logger, dispatchId, setpoints.Step, lost.Participant, lost.State);
        }

        if (setpoints.Doubted is { } paths)
        {
            doubted.Add(1);
            LogDoubted(logger, dispatchId, setpoints.Step, OneLine(string.Join(", ", paths)));
        }
    }

    /// <param name="isNew">False for a repeat, and for a revision that changes nothing.</param>
    public void Revised(string dispatchId, Revision revision, bool isNew)
    {
        revisions.Add(isNew ? 1 : 0);
        if (revision.Violations is [var worst, ..])
        {
            violatedRevisions.Add(1);
            LogViolatedRevision(logger, revision.Number, dispatchId, worst.Kind, OneLine(worst.Element), worst.Network);
        }
    }

    /// <summary>On a participant, for a cause that its aggregator is not told.</summary>
    public void HelpFailed(string dispatchId, string cause) => LogHelpFailed(logger, dispatchId, OneLine(cause));

    /// <summary>For a failure before any job, or of a revision by the clock.</summary>
    /// <param name="cause">An exception that the problem does not explain.</param>
    public void RoutineFailed(string network, Problem problem, Exception? cause) =>
        LogRoutineFailed(logger, cause, network, problem.Code, OneLine(problem.Detail));

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);

    // These texts hold users' names, and other servers' words.
    private static string OneLine(string text) =>
        string.Concat(text.Take(1000).Select(character => char.IsControl(character) ? ' ' : character));

    // An alert on an increase misses the first event of a counter that did not exist before it.
    private void StartAlertsAtZero()
    {
        Array.ForEach(
            [violated, unconverged, fallbacks, violatedSetpoints, doubted, withoutHelp, revisions, violatedRevisions],
            counter => counter.Add(0)
        );
        Array.ForEach(
            [
                ProblemCodes.LimitsViolated,
                ProblemCodes.PowerFlowDiverged,
                ProblemCodes.TimeLimit,
                ProblemCodes.Interrupted,
                ProblemCodes.ParticipantFailed,
                ProblemCodes.InconsistentInputs,
                ProblemCodes.LimitExceeded,
                ProblemCodes.InternalError,
            ],
            code => failures.Add(0, Tag("code", code))
        );
    }

    [LoggerMessage(LogLevel.Information, "Ended {Kind} {DispatchId}: {Outcome}")]
    private static partial void LogEnded(ILogger logger, string kind, string dispatchId, string outcome);

    [LoggerMessage(LogLevel.Warning, "Ended {Kind} {DispatchId}: {Outcome}. {Cause}")]
    private static partial void LogFailed(
        ILogger logger,
        Exception? exception,
        string kind,
        string dispatchId,
        string outcome,
        string cause
    );

    [LoggerMessage(
        LogLevel.Warning,
        "The plan of {Kind} {DispatchId} for network {Network} violates limits (limitsViolated)"
    )]
    private static partial void LogViolated(ILogger logger, string kind, string dispatchId, string network);

    [LoggerMessage(LogLevel.Warning, "The routine of network {Network} has failed: {Outcome}. {Cause}")]
    private static partial void LogRoutineFailed(
        ILogger logger,
        Exception? exception,
        string network,
        string outcome,
        string cause
    );

    [LoggerMessage(LogLevel.Warning, "A call of the aggregator of dispatch {DispatchId} has failed. {Cause}")]
    private static partial void LogHelpFailed(ILogger logger, string dispatchId, string cause);

    [LoggerMessage(
        LogLevel.Warning,
        "The setpoints of dispatch {DispatchId} at step {Step} go without participant {Participant}: {State}"
    )]
    private static partial void LogWithoutHelp(
        ILogger logger,
        string dispatchId,
        int step,
        string participant,
        string state
    );

    [LoggerMessage(LogLevel.Warning, "The plan of {Kind} {DispatchId} for network {Network} has not converged")]
    private static partial void LogUnconverged(ILogger logger, string kind, string dispatchId, string network);

    [LoggerMessage(LogLevel.Warning, "The setpoints of dispatch {DispatchId} at step {Step} are a fallback. {Cause}")]
    private static partial void LogFallback(ILogger logger, string dispatchId, int step, string cause);

    [LoggerMessage(
        LogLevel.Warning,
        "The setpoints of dispatch {DispatchId} at step {Step} violate limits, "
            + "most of all {Limit} of {Element} in network {Network}"
    )]
    private static partial void LogViolatedSetpoints(
        ILogger logger,
        string dispatchId,
        int step,
        string limit,
        string element,
        string network
    );

    [LoggerMessage(
        LogLevel.Warning,
        "Revision {Revision} of dispatch {DispatchId} violates limits, "
            + "most of all {Limit} of {Element} in network {Network}"
    )]
    private static partial void LogViolatedRevision(
        ILogger logger,
        int revision,
        string dispatchId,
        string limit,
        string element,
        string network
    );

    [LoggerMessage(
        LogLevel.Warning,
        "The setpoints of dispatch {DispatchId} at step {Step} doubt the readings {Readings}"
    )]
    private static partial void LogDoubted(ILogger logger, string dispatchId, int step, string readings);
}
