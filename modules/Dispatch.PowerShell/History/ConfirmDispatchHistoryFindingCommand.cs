using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Confirms a finding, so that it is still left out or corrected, but no longer warned of.</summary>
/// <example>
/// Get-DispatchHistoryFinding mv | Where-Object Kind -EQ emptyNights | Confirm-DispatchHistoryFinding
/// </example>
[Cmdlet(VerbsLifecycle.Confirm, "DispatchHistoryFinding", SupportsShouldProcess = true)]
[OutputType(typeof(HistoryDecision))]
public sealed class ConfirmDispatchHistoryFindingCommand : FindingCmdlet
{
    private protected override void Execute() => Decide(DecisionActions.Confirm);
}
