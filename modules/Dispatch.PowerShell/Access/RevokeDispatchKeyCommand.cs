using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>Revokes a key at once.</summary>
/// <example>Get-DispatchKey | Where-Object Name -EQ scada | Revoke-DispatchKey</example>
[Cmdlet(VerbsSecurity.Revoke, "DispatchKey", SupportsShouldProcess = true)]
[Alias("Remove-DispatchKey")]
public sealed class RevokeDispatchKeyCommand : ConnectedCmdlet
{
    /// <summary>The key's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Key)]
    public string Id { get; set; } = "";

    private protected override void Execute()
    {
        if (Confirmed("Revoke key", Id))
        {
            Await(Api.RevokeKeyAsync(Id, Cancellation));
        }
    }
}
