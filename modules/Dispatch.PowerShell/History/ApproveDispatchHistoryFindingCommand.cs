using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Accepts a finding, so that scenarios use its values as they are and no longer warn of it.</summary>
/// <example>Get-DispatchHistoryFinding mv village | Where-Object Kind -EQ spike | Approve-DispatchHistoryFinding</example>
[Cmdlet(VerbsLifecycle.Approve, "DispatchHistoryFinding", SupportsShouldProcess = true)]
[OutputType(typeof(HistoryDecision))]
public sealed class ApproveDispatchHistoryFindingCommand : SeriesCmdlet
{
    /// <summary>The finding's id.</summary>
    [Parameter(Position = 2, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    public string Id { get; set; } = "";

    /// <summary>Why, for those who come after.</summary>
    [Parameter]
    public string? Note { get; set; }

    private protected override void Execute()
    {
        if (Confirmed($"Accept {Id} in series {Series}", Network))
        {
            HistoryDecisionRequest request = new()
            {
                Series = Series,
                Action = DecisionActions.Accept,
                Finding = Id,
                Note = Note,
            };
            WriteObject(WithNetwork(Await(Api.DecideHistoryAsync(Network, request, Cancellation)), Network));
        }
    }
}
