using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets how a top network stands now: its latest reading, what is wrong, and its plans in force.</summary>
/// <example>(Get-DispatchStatus mv).LatestReading.Setpoints</example>
[Cmdlet(VerbsCommon.Get, "DispatchStatus")]
[OutputType(typeof(NetworkStatus))]
public sealed class GetDispatchStatusCommand : ConnectedCmdlet
{
    /// <summary>The top network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    private protected override void Execute() => WriteObject(Await(Api.GetStatusAsync(Network, Cancellation)));
}
