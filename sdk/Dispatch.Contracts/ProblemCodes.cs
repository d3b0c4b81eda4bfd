namespace Dispatch.Contracts;

/// <summary>The values of <see cref="Problem.Code"/>. A newer server may add more.</summary>
public static class ProblemCodes
{
    /// <summary>The body or a parameter has faults.</summary>
    public const string InvalidRequest = "invalidRequest";

    /// <summary>The key is missing, unknown, revoked or expired.</summary>
    public const string Unauthorized = "unauthorized";

    /// <summary>The key's role or networks do not allow it.</summary>
    public const string Forbidden = "forbidden";

    /// <summary>There is no such resource.</summary>
    public const string NotFound = "notFound";

    /// <summary>Another resource refers to it.</summary>
    public const string InUse = "inUse";

    /// <summary>The work has not succeeded.</summary>
    public const string NotReady = "notReady";

    /// <summary>The resource's state does not allow it.</summary>
    public const string Conflict = "conflict";

    /// <summary>The resource has changed since the ETag given.</summary>
    public const string PreconditionFailed = "preconditionFailed";

    /// <summary>The body or file is past the size limit.</summary>
    public const string BodyTooLarge = "bodyTooLarge";

    /// <summary>The request is past one of the server's limits.</summary>
    public const string LimitExceeded = "limitExceeded";

    /// <summary>The queue is full, or the key asks too often.</summary>
    public const string TooManyRequests = "tooManyRequests";

    /// <summary>Stored networks and sets do not fit together or with the request.</summary>
    public const string InconsistentInputs = "inconsistentInputs";

    /// <summary>The file cannot be read.</summary>
    public const string UnreadableFile = "unreadableFile";

    /// <summary>The file can be read in two ways; a parameter settles it.</summary>
    public const string AmbiguousFile = "ambiguousFile";

    /// <summary>The grid file holds something that cannot be modelled.</summary>
    public const string UnsupportedElement = "unsupportedElement";

    /// <summary>There is too little history.</summary>
    public const string InsufficientHistory = "insufficientHistory";

    /// <summary>The AC power flow has no solution.</summary>
    public const string PowerFlowDiverged = "powerFlowDiverged";

    /// <summary>The solver gave no checked answer.</summary>
    public const string SolverFailed = "solverFailed";

    /// <summary>A limit is violated, and strictLimits is set.</summary>
    public const string LimitsViolated = "limitsViolated";

    /// <summary>The work ran out of time.</summary>
    public const string TimeLimit = "timeLimit";

    /// <summary>The work was interrupted too often.</summary>
    public const string Interrupted = "interrupted";

    /// <summary>The work was cancelled.</summary>
    public const string Cancelled = "cancelled";

    /// <summary>A participant refused, answered wrongly or stayed away.</summary>
    public const string ParticipantFailed = "participantFailed";

    /// <summary>The database is full or out of reach.</summary>
    public const string Unavailable = "unavailable";

    /// <summary>A fault of the server.</summary>
    public const string InternalError = "internalError";
}
