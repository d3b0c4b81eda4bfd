using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>Deletes a dispatch with its result.</summary>
/// <example>Get-Dispatch | Where-Object State -EQ failed | Remove-Dispatch</example>
[Cmdlet(VerbsCommon.Remove, "Dispatch", SupportsShouldProcess = true)]
public sealed class RemoveDispatchCommand : ConnectedCmdlet
{
    /// <summary>The dispatch's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Dispatch)]
    public string Id { get; set; } = "";

    private protected override void Execute()
    {
        if (Confirmed("Remove dispatch", Id))
        {
            Await(Api.DeleteDispatchAsync(Id, Cancellation));
        }
    }
}
