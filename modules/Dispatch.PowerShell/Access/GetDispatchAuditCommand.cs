using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets the recorded changes, the newest first.</summary>
/// <example>Get-DispatchAudit | Select-Object -First 20</example>
[Cmdlet(VerbsCommon.Get, "DispatchAudit")]
[OutputType(typeof(AuditEntry))]
public sealed class GetDispatchAuditCommand : ConnectedCmdlet
{
    private protected override void Execute() => WriteAll(Client.ListAuditAsync(Cancellation));
}
