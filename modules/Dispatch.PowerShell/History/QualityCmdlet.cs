using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>A cmdlet that shows a part of the quality reports of a network's series.</summary>
public abstract class QualityCmdlet : ConnectedCmdlet
{
    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>Only this series. Default: all.</summary>
    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Series)]
    public string? Series { get; set; }

    private protected IAsyncEnumerable<SeriesQuality> Reports =>
        Client.ListHistoryQualityAsync(Network, Series, Cancellation);
}
