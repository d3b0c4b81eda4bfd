using Dispatch.Contracts;
using Dispatch.Forecasting;

namespace Dispatch.Planning.Backtesting;

/// <summary>How a replayed day is run. By default, with ideal control and no revisions.</summary>
internal sealed record Practice
{
    /// <summary>What was read by any moment. Causal control and revisions need it.</summary>
    public MeasuredDay? Meters { get; init; }

    public bool IsCausal { get; init; }

    public RevisionOptions? Revisions { get; init; }

    /// <summary>The revisions of the day's first hours, which were asked for on the day before.</summary>
    public RevisionRequest[] FromDayBefore { get; init; } = [];

    /// <summary>When the next day is planned. Only from then on can it be revised.</summary>
    public DateTimeOffset NextPlanAt { get; init; }
}
