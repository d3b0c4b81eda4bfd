using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>Takes back an exclusion, or a decision about a finding.</summary>
/// <example>Get-DispatchHistoryDecision mv village | Remove-DispatchHistoryDecision</example>
[Cmdlet(VerbsCommon.Remove, "DispatchHistoryDecision", SupportsShouldProcess = true)]
public sealed class RemoveDispatchHistoryDecisionCommand : SeriesCmdlet
{
    /// <summary>The decision's id.</summary>
    [Parameter(Position = 2, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    public string Id { get; set; } = "";

    private protected override void Execute()
    {
        if (Confirmed($"Remove decision {Id} about series {Series}", Network))
        {
            Await(Api.DeleteHistoryDecisionAsync(Network, Id, Series, Cancellation));
        }
    }
}
