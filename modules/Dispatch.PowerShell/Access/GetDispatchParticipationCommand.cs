using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets what an aggregator may ask of a network.</summary>
/// <example>Get-DispatchParticipation lv</example>
[Cmdlet(VerbsCommon.Get, "DispatchParticipation")]
[OutputType(typeof(Participation))]
public sealed class GetDispatchParticipationCommand : ConnectedCmdlet
{
    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    private protected override void Execute() => WriteObject(Await(Api.GetParticipationAsync(Network, Cancellation)));
}
