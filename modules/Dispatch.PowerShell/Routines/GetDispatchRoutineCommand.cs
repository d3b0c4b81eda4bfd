using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets a top network's routine, and when it runs next.</summary>
/// <example>Get-DispatchRoutine mv</example>
[Cmdlet(VerbsCommon.Get, "DispatchRoutine")]
[OutputType(typeof(Routine))]
public sealed class GetDispatchRoutineCommand : ConnectedCmdlet
{
    /// <summary>The top network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    private protected override void Execute() => WriteObject(Await(Api.GetRoutineAsync(Network, Cancellation)));
}
