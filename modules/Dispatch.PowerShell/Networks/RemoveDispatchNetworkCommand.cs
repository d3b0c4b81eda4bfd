using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>Deletes a network with its scenario sets and history.</summary>
/// <example>Remove-DispatchNetwork lv2 -WhatIf</example>
[Cmdlet(VerbsCommon.Remove, "DispatchNetwork", SupportsShouldProcess = true)]
public sealed class RemoveDispatchNetworkCommand : ConnectedCmdlet
{
    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Network")]
    [IdCompleter(Ids.Network)]
    public string Id { get; set; } = "";

    private protected override void Execute()
    {
        if (Confirmed("Remove network", Id))
        {
            Await(Api.DeleteNetworkAsync(Id, Cancellation));
        }
    }
}
