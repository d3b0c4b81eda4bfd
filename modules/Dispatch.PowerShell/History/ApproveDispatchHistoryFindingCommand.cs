using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Accepts the values of a finding, so that scenarios use them as they are and no longer warn of it.</summary>
/// <example>Get-DispatchHistoryFinding mv | Where-Object Kind -EQ spike | Approve-DispatchHistoryFinding</example>
[Cmdlet(VerbsLifecycle.Approve, "DispatchHistoryFinding", SupportsShouldProcess = true)]
[OutputType(typeof(HistoryDecision))]
public sealed class ApproveDispatchHistoryFindingCommand : FindingCmdlet
{
    private protected override void Execute() => Decide(DecisionActions.Accept);
}
