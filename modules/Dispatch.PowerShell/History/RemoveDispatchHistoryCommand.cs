using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>Deletes a measured series.</summary>
/// <example>Remove-DispatchHistory mv village</example>
[Cmdlet(VerbsCommon.Remove, "DispatchHistory", SupportsShouldProcess = true)]
public sealed class RemoveDispatchHistoryCommand : ConnectedCmdlet
{
    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>The series' name.</summary>
    [Parameter(Position = 1, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Name")]
    [IdCompleter(Ids.Series)]
    public string Series { get; set; } = "";

    private protected override void Execute()
    {
        if (Confirmed($"Remove series {Series}", Network))
        {
            Await(Api.DeleteHistoryAsync(Network, Series, Cancellation));
        }
    }
}
