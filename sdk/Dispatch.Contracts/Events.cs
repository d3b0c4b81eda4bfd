using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>Something that happened in a top network's daily operation.</summary>
public sealed record GridEvent : ApiRecord
{
    /// <summary>Digits that rise with each event. It is also the webhook-id.</summary>
    public required string Id { get; init; }

    /// <summary>When the server noticed it.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>Id of the top network.</summary>
    public required string Network { get; init; }

    /// <summary>What happened. A newer server may add kinds.</summary>
    [AllowedValues(
        EventKinds.PlanReady,
        EventKinds.PlanFailed,
        EventKinds.PlanMissing,
        EventKinds.PlanRevised,
        EventKinds.LimitsViolated,
        EventKinds.ReadingsStale,
        EventKinds.ReadingsDoubted,
        EventKinds.Fallback,
        EventKinds.ParticipantLost
    )]
    public required string Kind { get; init; }

    /// <summary>In plain words.</summary>
    public required string Message { get; init; }

    /// <summary>For a lasting condition: whether it has started or ended.</summary>
    [AllowedValues(EventStates.Started, EventStates.Ended)]
    public string? State { get; init; }

    /// <summary>The day that it concerns.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>Id of the dispatch that it concerns.</summary>
    public string? Dispatch { get; init; }

    /// <summary>Number of the revision that it concerns.</summary>
    public int? Revision { get; init; }

    /// <summary>What the AC power flow found in that dispatch or revision.</summary>
    [AllowedValues(Verdicts.WithinLimits, Verdicts.LimitsViolated)]
    public string? Verdict { get; init; }

    /// <summary>False if that dispatch or revision has not converged.</summary>
    public bool? Converged { get; init; }

    /// <summary>For a failure: the code of its problem.</summary>
    public string? Code { get; init; }

    /// <summary>For planReady: what its scenarios warned of, such as a history that has stopped. At most 20.</summary>
    public string[]? Warnings { get; init; }
}

/// <summary>An address that events are sent to.</summary>
public sealed record Webhook : ApiRecord
{
    /// <summary>Read-only: the id in the route.</summary>
    [ReadOnly(true)]
    public string? Id { get; init; }

    /// <summary>Read-only: the ETag, without its quotes.</summary>
    [ReadOnly(true)]
    public string? Version { get; init; }

    /// <summary>The receiver's address: https, unless it is loopback.</summary>
    public required string Url { get; init; }

    /// <summary>whsec_ and 16 to 64 bytes in base64. Never shown; may be left out while url stays the same.</summary>
    public string? Secret { get; init; }

    /// <summary>Send only these kinds. Default: all.</summary>
    [AllowedValues(
        EventKinds.PlanReady,
        EventKinds.PlanFailed,
        EventKinds.PlanMissing,
        EventKinds.PlanRevised,
        EventKinds.LimitsViolated,
        EventKinds.ReadingsStale,
        EventKinds.ReadingsDoubted,
        EventKinds.Fallback,
        EventKinds.ParticipantLost
    )]
    public string[]? Kinds { get; init; }

    /// <summary>Send only the events of these top networks. Default: all.</summary>
    public string[]? Networks { get; init; }

    /// <summary>Read-only: how many events wait to be sent.</summary>
    [ReadOnly(true)]
    public int? Pending { get; init; }

    /// <summary>Read-only: why the last attempt failed, if it did.</summary>
    [ReadOnly(true)]
    public string? LastError { get; init; }

    /// <summary>Read-only: what looked like a slip when it was set.</summary>
    [ReadOnly(true)]
    public string[]? Warnings { get; init; }
}

/// <summary>The values of <see cref="GridEvent.Kind"/>.</summary>
public static class EventKinds
{
    /// <summary>A dispatch was put in force for a day.</summary>
    public const string PlanReady = "planReady";

    /// <summary>A run of the routine, or a revision by the clock, gave no plan.</summary>
    public const string PlanFailed = "planFailed";

    /// <summary>A day that should have a plan by now has none.</summary>
    public const string PlanMissing = "planMissing";

    /// <summary>The plan in force was revised.</summary>
    public const string PlanRevised = "planRevised";

    /// <summary>A plan, a revision or setpoints violate limits.</summary>
    public const string LimitsViolated = "limitsViolated";

    /// <summary>No recent reading has come.</summary>
    public const string ReadingsStale = "readingsStale";

    /// <summary>Readings look like a broken meter's.</summary>
    public const string ReadingsDoubted = "readingsDoubted";

    /// <summary>Readings are answered with safe setpoints that keep no plan.</summary>
    public const string Fallback = "fallback";

    /// <summary>A run of the routine failed at another operator's server.</summary>
    public const string ParticipantLost = "participantLost";
}

/// <summary>The values of <see cref="GridEvent.State"/>.</summary>
public static class EventStates
{
    /// <summary>The condition holds from now on.</summary>
    public const string Started = "started";

    /// <summary>It holds no longer.</summary>
    public const string Ended = "ended";
}
