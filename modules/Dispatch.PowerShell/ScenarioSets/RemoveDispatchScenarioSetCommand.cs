using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>Deletes a scenario set.</summary>
/// <example>Get-DispatchScenarioSet mv | Where-Object Name -Like '2024-*' | Remove-DispatchScenarioSet</example>
[Cmdlet(VerbsCommon.Remove, "DispatchScenarioSet", SupportsShouldProcess = true)]
public sealed class RemoveDispatchScenarioSetCommand : ConnectedCmdlet
{
    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>The set's name.</summary>
    [Parameter(Position = 1, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("ScenarioSet")]
    [IdCompleter(Ids.ScenarioSet)]
    public string Name { get; set; } = "";

    private protected override void Execute()
    {
        if (Confirmed($"Remove scenario set {Name}", Network))
        {
            Await(Api.DeleteScenarioSetAsync(Network, Name, Cancellation));
        }
    }
}
