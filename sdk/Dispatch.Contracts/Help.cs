using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>What the owner of a network lets an aggregator ask of it.</summary>
public sealed record Participation : ApiRecord
{
    /// <summary>Read-only: the network's id.</summary>
    [ReadOnly(true)]
    public string? Network { get; init; }

    /// <summary>Read-only: the ETag, without its quotes.</summary>
    [ReadOnly(true)]
    public string? Version { get; init; }

    /// <summary>Whether it helps on the day, and takes the aggregator's revisions. It does until told otherwise.</summary>
    public required bool Helps { get; init; }

    /// <summary>How far help or a revision may move its import, in kW and in kvar. Default: no cap.</summary>
    public double? MaxKw { get; init; }

    /// <summary>How much energy it may be asked for under one dispatch, up and down, in kWh. Default: no cap.</summary>
    public double? MaxKwh { get; init; }

    /// <summary>Whether it makes scenarios when asked, and puts the aggregator's daily plans in force. Default false.</summary>
    public bool? FollowsRoutine { get; init; }

    /// <summary>How it makes them. The aggregator decides count, stepMinutes and reduceTo, and it takes no prices.</summary>
    public ScenarioOptions? Scenarios { get; init; }
}

/// <summary>What became of asking a participant for help.</summary>
public static class HelpStates
{
    /// <summary>It has made an offer. In setpoints, it has also taken a request.</summary>
    public const string Helping = "helping";

    /// <summary>Its owner declines.</summary>
    public const string Declined = "declined";

    /// <summary>It has no fresh reading under this dispatch.</summary>
    public const string Stale = "stale";

    /// <summary>It is gone or slow, or could not answer.</summary>
    public const string Failed = "failed";

    /// <summary>It was coordinated under version 1 of the protocol.</summary>
    public const string Unsupported = "unsupported";

    /// <summary>It has made an offer, but no solve with the offers has succeeded.</summary>
    public const string Unasked = "unasked";
}

/// <summary>What an aggregator asks of a participant, from a moment until the end of that step.</summary>
public sealed record HelpRequest : ApiRecord
{
    /// <summary>The time of the aggregator's call, and of the offer.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>The mean import to have until the step ends, in kW.</summary>
    public required double ConnectionKw { get; init; }

    /// <summary>The reactive import to have, in kvar.</summary>
    public required double ConnectionKvar { get; init; }

    /// <summary>How much more that is than it would import unasked, in kW.</summary>
    public required double AskedKw { get; init; }
}

/// <summary>One participant's part in an aggregator's setpoints.</summary>
public sealed record ParticipantHelp : ApiRecord
{
    /// <summary>The participant's id.</summary>
    public required string Participant { get; init; }

    /// <summary>Whether it helps, or why not.</summary>
    [AllowedValues(
        HelpStates.Helping,
        HelpStates.Declined,
        HelpStates.Stale,
        HelpStates.Failed,
        HelpStates.Unsupported,
        HelpStates.Unasked
    )]
    public required string State { get; init; }

    /// <summary>What it was asked for, if it helps.</summary>
    public HelpRequest? Request { get; init; }
}

/// <summary>The help under one dispatch, for settlement.</summary>
public sealed record HelpAccount : ApiRecord
{
    /// <summary>One for each participant. On a participant's server, one for its own network.</summary>
    public required HelpTotal[] Totals { get; init; }

    /// <summary>Each step in which help was asked.</summary>
    public required HelpStep[] Items { get; init; }

    /// <summary>The participants whose given energy could not be brought up to date.</summary>
    public required string[] Warnings { get; init; }
}

/// <summary>One participant's help, with each direction by itself and in kWh.</summary>
public record HelpTotal : ApiRecord
{
    /// <summary>The participant's id, or on its own server that of its network.</summary>
    public required string Participant { get; init; }

    /// <summary>The further import that was asked: each such request's askedKw times the hours that it held.</summary>
    public required double AskedMoreKwh { get; init; }

    /// <summary>The cut in import that was asked.</summary>
    public required double AskedLessKwh { get; init; }

    /// <summary>What it imported above its own course while requests held. Null until the participant has told it.</summary>
    public double? GivenMoreKwh { get; init; }

    /// <summary>The same below its own course.</summary>
    public double? GivenLessKwh { get; init; }
}

/// <summary>One participant's help in one step.</summary>
public sealed record HelpStep : HelpTotal
{
    /// <summary>Index of the step.</summary>
    public required int Step { get; init; }

    /// <summary>Its start.</summary>
    public required DateTimeOffset Start { get; init; }

    /// <summary>The balance that was asked. More import is positive.</summary>
    public required double AskedKwh { get; init; }

    /// <summary>The balance that was given.</summary>
    public double? GivenKwh { get; init; }
}
