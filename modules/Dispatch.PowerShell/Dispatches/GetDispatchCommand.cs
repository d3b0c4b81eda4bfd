using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets a dispatch, or all, the newest first.</summary>
/// <example>Get-Dispatch -Network mv | Select-Object -First 5</example>
[Cmdlet(VerbsCommon.Get, "Dispatch")]
[OutputType(typeof(DispatchRun))]
public sealed class GetDispatchCommand : JobListCmdlet
{
    /// <summary>The dispatch's id. Default: all.</summary>
    [Parameter(Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Dispatch)]
    public string? Id { get; set; }

    /// <summary>List only those that plan this day.</summary>
    [Parameter]
    [Invariant]
    public DateTime? Day { get; set; }

    /// <summary>List only those in this state.</summary>
    [Parameter]
    [ValidateSet(JobStates.Queued, JobStates.Running, JobStates.Succeeded, JobStates.Failed, JobStates.Cancelled)]
    public string? State { get; set; }

    private protected override void Execute()
    {
        if (Id is null)
        {
            WriteAll(Client.FindDispatchesAsync(Network, Records.Date(Day), State?.ToLowerInvariant(), Cancellation));
        }
        else
        {
            WriteObject(Await(Api.GetDispatchAsync(Id, Cancellation)));
        }
    }
}
