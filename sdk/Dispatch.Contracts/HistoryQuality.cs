using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>How complete a series is, and what the checks find in it.</summary>
public sealed record SeriesQuality : ApiRecord
{
    /// <summary>The series' name.</summary>
    public required string Name { get; init; }

    /// <summary>The profile that it serves, if any. Its ratings are part of the checks.</summary>
    public string? Profile { get; init; }

    /// <summary>The first day with a value, in the network's zone.</summary>
    public required DateOnly FirstDay { get; init; }

    /// <summary>The last day with a value.</summary>
    public required DateOnly LastDay { get; init; }

    /// <summary>The share of the intervals from its first value to its last that have one.</summary>
    public required double CoveragePercent { get; init; }

    /// <summary>How many days scenarios can be learnt from.</summary>
    public required int UsableDays { get; init; }

    /// <summary>How many days are lost to gaps of over an hour, or begin or end the series in their middle.</summary>
    public required int DaysWithGaps { get; init; }

    /// <summary>How many other days are lost to findings and exclusions.</summary>
    public required int DaysLeftOut { get; init; }

    /// <summary>The gaps of over an hour, the oldest first; the latest 500 at most.</summary>
    public required HistoryGap[] Gaps { get; init; }

    /// <summary>What looks wrong, the oldest first; the latest 500 at most.</summary>
    public required HistoryFinding[] Findings { get; init; }

    /// <summary>How many findings there are in all.</summary>
    public required int FindingCount { get; init; }

    /// <summary>What operators have decided.</summary>
    public required HistoryDecision[] Decisions { get; init; }
}

/// <summary>A time without values.</summary>
public sealed record HistoryGap : ApiRecord
{
    /// <summary>Its start.</summary>
    public required DateTimeOffset From { get; init; }

    /// <summary>Its end.</summary>
    public required DateTimeOffset To { get; init; }
}

/// <summary>Something in a series that looks wrong.</summary>
public sealed record HistoryFinding : ApiRecord
{
    /// <summary>Names it within its series.</summary>
    public required string Id { get; init; }

    /// <summary>The series' name.</summary>
    public required string Series { get; init; }

    /// <summary>sentinel, spike, stuck, dropout, levelChange, reversedSign, size or emptyNights.</summary>
    public required string Kind { get; init; }

    /// <summary>Start of its first interval.</summary>
    public required DateTimeOffset From { get; init; }

    /// <summary>End of its last interval.</summary>
    public required DateTimeOffset To { get; init; }

    /// <summary>The size of its value that is furthest from zero, in the stored unit.</summary>
    public required double Largest { get; init; }

    /// <summary>Whether an operator has accepted or confirmed it, so that it is no longer warned of.</summary>
    public required bool Decided { get; init; }

    /// <summary>What scenarios do with the values: leftOut, corrected, warned or accepted.</summary>
    public required string Treatment { get; init; }

    /// <summary>What was found.</summary>
    public required string Message { get; init; }
}

/// <summary>A period to exclude from a series, or a finding to accept or confirm.</summary>
public sealed record HistoryDecisionRequest : ApiRecord
{
    /// <summary>The series' name.</summary>
    public required string Series { get; init; }

    /// <summary>exclude a period; accept a finding's values as they are; or confirm its treatment.</summary>
    [AllowedValues(DecisionActions.Exclude, DecisionActions.Accept, DecisionActions.Confirm)]
    public required string Action { get; init; }

    /// <summary>To exclude whole days: the first, in the network's zone.</summary>
    public DateOnly? FirstDay { get; init; }

    /// <summary>The last of those days. Default: the first.</summary>
    public DateOnly? LastDay { get; init; }

    /// <summary>To exclude any other period: its start.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Its end, which may lie in the future.</summary>
    public DateTimeOffset? To { get; init; }

    /// <summary>To accept or confirm: the finding's id.</summary>
    public string? Finding { get; init; }

    /// <summary>Why, for those who come after.</summary>
    public string? Note { get; init; }
}

/// <summary>What an operator has decided about a period of a series.</summary>
public sealed record HistoryDecision : ApiRecord
{
    /// <summary>Names it within its series.</summary>
    public required string Id { get; init; }

    /// <summary>The series' name.</summary>
    public required string Series { get; init; }

    /// <summary>exclude, accept or confirm.</summary>
    public required string Action { get; init; }

    /// <summary>Of a finding. The decision holds for every one of this kind that overlaps the period.</summary>
    public string? Kind { get; init; }

    /// <summary>The start of the period.</summary>
    public required DateTimeOffset From { get; init; }

    /// <summary>Its end.</summary>
    public required DateTimeOffset To { get; init; }

    /// <summary>Of that finding. A spike, sentinel or size of over 1.5 times this is a new finding.</summary>
    public double? Largest { get; init; }

    /// <summary>Why.</summary>
    public string? Note { get; init; }
}

/// <summary>What the checks of a series look for.</summary>
public static class FindingKinds
{
    /// <summary>A number such as -9999 that stands for no reading.</summary>
    public const string Sentinel = "sentinel";

    /// <summary>Values far outside the usual range.</summary>
    public const string Spike = "spike";

    /// <summary>One value for hours, or next to zero for days.</summary>
    public const string Stuck = "stuck";

    /// <summary>A sudden fall to zero.</summary>
    public const string Dropout = "dropout";

    /// <summary>A load that runs higher or lower, by day and night.</summary>
    public const string LevelChange = "levelChange";

    /// <summary>A generator that consumes, or a load that feeds in, all day.</summary>
    public const string ReversedSign = "reversedSign";

    /// <summary>Values that do not fit the ratings.</summary>
    public const string Size = "size";

    /// <summary>Solar without values at night.</summary>
    public const string EmptyNights = "emptyNights";
}

/// <summary>What scenarios do with the values of a finding. Stored values never change.</summary>
public static class FindingTreatments
{
    /// <summary>They count as a gap.</summary>
    public const string LeftOut = "leftOut";

    /// <summary>They are filled, turned or scaled, as the message says.</summary>
    public const string Corrected = "corrected";

    /// <summary>They are used as they are, with a warning.</summary>
    public const string Warned = "warned";

    /// <summary>They are used as they are, as an operator decided.</summary>
    public const string Accepted = "accepted";
}

/// <summary>What an operator may decide about a series.</summary>
public static class DecisionActions
{
    /// <summary>Treat a period as a gap.</summary>
    public const string Exclude = "exclude";

    /// <summary>Use a finding's values as they are.</summary>
    public const string Accept = "accept";

    /// <summary>Keep a finding's treatment, and no longer warn of it.</summary>
    public const string Confirm = "confirm";
}
