using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Excludes days or a period of a series from scenarios and backtests. Its stored values stay.</summary>
/// <example>
/// Add-DispatchHistoryExclusion mv village -FirstDay 2025-06-02 -LastDay 2025-06-04 -Note 'Fed from the north'
/// </example>
[Cmdlet(VerbsCommon.Add, "DispatchHistoryExclusion", SupportsShouldProcess = true, DefaultParameterSetName = ByDays)]
[OutputType(typeof(HistoryDecision))]
public sealed class AddDispatchHistoryExclusionCommand : SeriesCmdlet
{
    private const string ByDays = "Days",
        ByTimes = "Times";

    /// <summary>The first day, in the network's zone.</summary>
    [Parameter(Position = 2, Mandatory = true, ParameterSetName = ByDays)]
    [Invariant]
    public DateTime FirstDay { get; set; }

    /// <summary>The last day. Default: the first.</summary>
    [Parameter(Position = 3, ParameterSetName = ByDays)]
    [Invariant]
    public DateTime? LastDay { get; set; }

    /// <summary>The start of the period.</summary>
    [Parameter(Mandatory = true, ParameterSetName = ByTimes, ValueFromPipelineByPropertyName = true)]
    [Invariant]
    public DateTimeOffset? From { get; set; }

    /// <summary>Its end.</summary>
    [Parameter(Mandatory = true, ParameterSetName = ByTimes, ValueFromPipelineByPropertyName = true)]
    [Invariant]
    public DateTimeOffset? To { get; set; }

    /// <summary>Why, for those who come after.</summary>
    [Parameter]
    public string? Note { get; set; }

    private protected override void Execute()
    {
        HistoryDecisionRequest request = new()
        {
            Series = Series,
            Action = DecisionActions.Exclude,
            Note = Note,
        };
        request =
            ParameterSetName == ByDays
                ? request with
                {
                    FirstDay = DateOnly.FromDateTime(FirstDay),
                    LastDay = DateOnly.FromDateTime(LastDay ?? FirstDay),
                }
                : request with
                {
                    From = From,
                    To = To,
                };
        if (Confirmed($"Exclude a period of series {Series}", Network))
        {
            WriteObject(WithNetwork(Await(Api.DecideHistoryAsync(Network, request, Cancellation)), Network));
        }
    }
}
