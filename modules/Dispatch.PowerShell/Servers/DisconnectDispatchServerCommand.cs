using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>Closes a connection and forgets its key.</summary>
/// <example>Disconnect-DispatchServer</example>
[Cmdlet(VerbsCommunications.Disconnect, "DispatchServer")]
public sealed class DisconnectDispatchServerCommand : ConnectedCmdlet
{
    private protected override void Execute()
    {
        Client.Dispose();
        DispatchConnection.Default = DispatchConnection.Default == Connection ? null : DispatchConnection.Default;
    }
}
