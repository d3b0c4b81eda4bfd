using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets a scenario set, or a summary of each.</summary>
/// <example>Get-DispatchScenarioSet mv</example>
[Cmdlet(VerbsCommon.Get, "DispatchScenarioSet")]
[OutputType(typeof(ScenarioSet), typeof(ScenarioSetSummary))]
public sealed class GetDispatchScenarioSetCommand : ConnectedCmdlet
{
    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>The set's name. Default: a summary of each.</summary>
    [Parameter(Position = 1)]
    [Alias("ScenarioSet")]
    [IdCompleter(Ids.ScenarioSet)]
    public string? Name { get; set; }

    private protected override void Execute()
    {
        if (Name is null)
        {
            WriteAll(Client.ListScenarioSetsAsync(Network, Cancellation));
        }
        else
        {
            WriteObject(Await(Api.GetScenarioSetAsync(Network, Name, Cancellation)));
        }
    }
}
