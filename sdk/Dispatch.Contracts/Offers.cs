using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>Asks a participant how it could move its import for the rest of the day.</summary>
public sealed record OfferRequest : ApiRecord
{
    /// <summary>The time of the aggregator's own call. Only for a revision may it lie before the day.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>Whether it is for a revision, and not for setpoints. Default false.</summary>
    public bool? ForRevision { get; init; }

    /// <summary>Whether this is the dispatch that the aggregator has last put in force for the day. Default false.</summary>
    public bool? InForce { get; init; }
}

/// <summary>A participant's answer on the day.</summary>
public sealed record OfferReply : ApiRecord
{
    /// <summary>Whether it helps, or why not.</summary>
    [AllowedValues(HelpStates.Helping, HelpStates.Declined, HelpStates.Stale, HelpStates.Failed)]
    public required string State { get; init; }

    /// <summary>If it helps.</summary>
    public Offer? Offer { get; init; }

    /// <summary>Its help so far.</summary>
    public required GivenHelp Given { get; init; }
}

/// <summary>A participant's record of the help that it gave.</summary>
public sealed record GivenHelp : ApiRecord
{
    /// <summary>For each step of the day: the import above its own course in kWh, or null if nothing was asked.</summary>
    public required double?[] MoreKwh { get; init; }

    /// <summary>The same below its own course.</summary>
    public required double?[] LessKwh { get; init; }
}

/// <summary>An import at a connection.</summary>
public sealed record ConnectionPower : ApiRecord
{
    /// <summary>In kW.</summary>
    public required double ActiveKw { get; init; }

    /// <summary>In kvar.</summary>
    public required double ReactiveKvar { get; init; }
}

/// <summary>
/// How a connection's import can be moved, and at what cost. Series run over the steps that are left, the present one
/// first, and unless they say otherwise scenario by scenario: index = scenario * steps left + step.
/// </summary>
public sealed record Offer : ApiRecord
{
    /// <summary>What it draws at the time of the call.</summary>
    public required ConnectionPower Drawn { get; init; }

    /// <summary>Whether that rests on a reading of over a minute before. Default false.</summary>
    public bool? DrawnIsOld { get; init; }

    /// <summary>What it would draw unasked for the rest of the step.</summary>
    public required ConnectionPower Own { get; init; }

    /// <summary>For setpoints: what else it can draw for the rest of the step. So it can any mix of these and own.</summary>
    public ConnectionPower[]? Reach { get; init; }

    /// <summary>The import that it aims at for the rest of the step, in kW.</summary>
    public required double TargetKw { get; init; }

    /// <summary>Its plan in force in kW, by step alone.</summary>
    public required double[] PlanKw { get; init; }

    /// <summary>The import that it expects unasked, in kW.</summary>
    public required double[] OwnKw { get; init; }

    /// <summary>How much less it can import, in kW.</summary>
    public required double[] LessKw { get; init; }

    /// <summary>How much more it can import, in kW.</summary>
    public required double[] MoreKw { get; init; }

    /// <summary>How much less it can have imported by the step's end, in kWh.</summary>
    public required double[] LessKwh { get; init; }

    /// <summary>How much more it can have imported by the step's end without curtailing, in kWh.</summary>
    public required double[] MoreKwh { get; init; }

    /// <summary>How much more it can import by curtailing, in kW. Default 0.</summary>
    public double[]? CurtailableKw { get; init; }

    /// <summary>For a revision: the lessKwh that its plan intends, by step alone.</summary>
    public double[]? PlannedLessKwh { get; init; }

    /// <summary>For a revision: how far its plan may lie from the day-ahead one, in kW. Default: no cap.</summary>
    public double? MaxRevisionKw { get; init; }

    /// <summary>What a distance from its plan costs, as a share of what the top network's does.</summary>
    public required double Weight { get; init; }

    /// <summary>What the square of a move costs, in kW² per kW².</summary>
    public required double Effort { get; init; }

    /// <summary>What a move costs in either direction, in kW² per kW.</summary>
    public required double MovePrice { get; init; }

    /// <summary>What curtailing costs, in kW² per kW.</summary>
    public required double CurtailmentPrice { get; init; }

    /// <summary>For a revision: whether it expects its own limits to hold for the rest of the day.</summary>
    public bool? WithinLimits { get; init; }
}

/// <summary>A participant's plan, as its aggregator has revised it.</summary>
public sealed record AgreedPlan : ApiRecord
{
    /// <summary>The time of the aggregator's call. Steps that have begun by then stay as they are.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>The notice that the aggregator's revisions give, in minutes.</summary>
    public required int LeadMinutes { get; init; }

    /// <summary>The length of their windows in minutes. Default 60.</summary>
    public int? WindowMinutes { get; init; }

    /// <summary>The whole day's import per step in kW.</summary>
    public required double[] PlanKw { get; init; }
}
