using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets the revisions of a dispatch's plans, the oldest first.</summary>
/// <example>$dispatch | Get-DispatchRevision | Measure-Object RevisedKwh -Sum</example>
[Cmdlet(VerbsCommon.Get, "DispatchRevision")]
[OutputType(typeof(Revision))]
public sealed class GetDispatchRevisionCommand : DispatchRunCmdlet
{
    private protected override void Execute() => WriteAll(Client.ListRevisionsAsync(Id, Cancellation));
}
