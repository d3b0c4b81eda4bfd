using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>Deletes a routine. Its days and the plan in force stay.</summary>
/// <example>Remove-DispatchRoutine mv</example>
[Cmdlet(VerbsCommon.Remove, "DispatchRoutine", SupportsShouldProcess = true)]
public sealed class RemoveDispatchRoutineCommand : ConnectedCmdlet
{
    /// <summary>The top network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    private protected override void Execute()
    {
        if (Confirmed("Remove the routine", Network))
        {
            Await(Api.DeleteRoutineAsync(Network, Cancellation));
        }
    }
}
