using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>Deletes a participant.</summary>
/// <example>Remove-DispatchParticipant village</example>
[Cmdlet(VerbsCommon.Remove, "DispatchParticipant", SupportsShouldProcess = true)]
public sealed class RemoveDispatchParticipantCommand : ConnectedCmdlet
{
    /// <summary>The participant's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Participant)]
    public string Id { get; set; } = "";

    private protected override void Execute()
    {
        if (Confirmed("Remove participant", Id))
        {
            Await(Api.DeleteParticipantAsync(Id, Cancellation));
        }
    }
}
