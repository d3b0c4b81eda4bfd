using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets a participant, or all, without their keys.</summary>
/// <example>Get-DispatchParticipant</example>
[Cmdlet(VerbsCommon.Get, "DispatchParticipant")]
[OutputType(typeof(Participant))]
public sealed class GetDispatchParticipantCommand : ConnectedCmdlet
{
    /// <summary>The participant's id. Default: all.</summary>
    [Parameter(Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Participant)]
    public string? Id { get; set; }

    private protected override void Execute()
    {
        if (Id is null)
        {
            WriteAll(Client.ListParticipantsAsync(Cancellation));
        }
        else
        {
            WriteObject(Await(Api.GetParticipantAsync(Id, Cancellation)));
        }
    }
}
