using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets what the checks find in a network's series, a row per finding.</summary>
/// <example>Get-DispatchHistoryFinding mv village | Where-Object Treatment -EQ leftOut</example>
[Cmdlet(VerbsCommon.Get, "DispatchHistoryFinding")]
[OutputType(typeof(HistoryFinding))]
public sealed class GetDispatchHistoryFindingCommand : QualityCmdlet
{
    private protected override void Execute() => WriteAll(Reports.SelectMany(report => report.Findings), Network);
}
