using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets events, the oldest first.</summary>
/// <example>Get-DispatchEvent mv -Kind planFailed | Select-Object -Last 5</example>
[Cmdlet(VerbsCommon.Get, "DispatchEvent")]
[OutputType(typeof(GridEvent))]
public sealed class GetDispatchEventCommand : ConnectedCmdlet
{
    /// <summary>Only those of this top network.</summary>
    [Parameter(Position = 0)]
    [IdCompleter(Ids.Network)]
    public string? Network { get; set; }

    /// <summary>Only those after the one with this id.</summary>
    [Parameter]
    public string? After { get; set; }

    /// <summary>Only those of this kind, such as planFailed.</summary>
    [Parameter]
    public string? Kind { get; set; }

    /// <summary>Only those at or after this time.</summary>
    [Parameter]
    [Invariant]
    public DateTimeOffset? From { get; set; }

    /// <summary>Only those before this time.</summary>
    [Parameter]
    [Invariant]
    public DateTimeOffset? To { get; set; }

    private protected override void Execute() =>
        WriteAll(Client.ListEventsBetweenAsync(From, To, Network, After, Kind, Cancellation));
}
