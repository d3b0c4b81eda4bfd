using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets how complete each of a network's series is, with its gaps, findings and decisions.</summary>
/// <example>Get-DispatchHistoryQuality mv | Where-Object DaysLeftOut -GT 0</example>
[Cmdlet(VerbsCommon.Get, "DispatchHistoryQuality")]
[OutputType(typeof(SeriesQuality))]
public sealed class GetDispatchHistoryQualityCommand : QualityCmdlet
{
    private protected override void Execute() => WriteAll(Reports, Network);
}
