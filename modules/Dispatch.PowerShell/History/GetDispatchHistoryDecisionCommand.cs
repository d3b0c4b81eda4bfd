using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets the periods that are excluded from a network's series, and the decisions about findings.</summary>
/// <example>Get-DispatchHistoryDecision mv village</example>
[Cmdlet(VerbsCommon.Get, "DispatchHistoryDecision")]
[OutputType(typeof(HistoryDecision))]
public sealed class GetDispatchHistoryDecisionCommand : QualityCmdlet
{
    private protected override void Execute() => WriteAll(Reports.SelectMany(report => report.Decisions), Network);
}
