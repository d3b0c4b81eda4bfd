using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets stored readings with their answers, the oldest first.</summary>
/// <example>Get-DispatchReading mv -From (Get-Date).AddHours(-1) | Where-Object Doubted</example>
[Cmdlet(VerbsCommon.Get, "DispatchReading")]
[OutputType(typeof(StoredReading))]
public sealed class GetDispatchReadingCommand : ConnectedCmdlet
{
    /// <summary>The top network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>Only those at or after this time.</summary>
    [Parameter]
    [Invariant]
    public DateTimeOffset? From { get; set; }

    /// <summary>Only those before this time.</summary>
    [Parameter]
    [Invariant]
    public DateTimeOffset? To { get; set; }

    private protected override void Execute() => WriteAll(Client.ListReadingsAsync(Network, From, To, Cancellation));
}
