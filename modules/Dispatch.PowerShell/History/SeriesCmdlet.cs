using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>A cmdlet that changes what is decided about one series.</summary>
public abstract class SeriesCmdlet : ConnectedCmdlet
{
    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>The series' name.</summary>
    [Parameter(Position = 1, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Name")]
    [IdCompleter(Ids.Series)]
    public string Series { get; set; } = "";
}
