using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets a summary of each of a network's measured series.</summary>
/// <example>Get-DispatchHistory mv | Where-Object Gaps -GT 0</example>
[Cmdlet(VerbsCommon.Get, "DispatchHistory")]
[OutputType(typeof(SeriesSummary))]
public sealed class GetDispatchHistoryCommand : ConnectedCmdlet
{
    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    private protected override void Execute() => WriteAll(Client.ListHistoryAsync(Network, Cancellation), Network);
}
