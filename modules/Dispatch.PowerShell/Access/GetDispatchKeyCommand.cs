using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets all keys, without their secrets.</summary>
/// <example>Get-DispatchKey | Where-Object Role -EQ coordinator</example>
[Cmdlet(VerbsCommon.Get, "DispatchKey")]
[OutputType(typeof(ApiKey))]
public sealed class GetDispatchKeyCommand : ConnectedCmdlet
{
    /// <summary>Get only this connection's own key.</summary>
    [Parameter]
    public SwitchParameter Current { get; set; }

    private protected override void Execute()
    {
        if (!Current)
        {
            WriteAll(Client.ListKeysAsync(Cancellation));
        }
        else
        {
            WriteObject(Await(Api.GetOwnKeyAsync(Cancellation)));
        }
    }
}
