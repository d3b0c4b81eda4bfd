using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets the record of a day, or of several: plans, revisions, measurements, imbalance and money.</summary>
/// <example>Get-DispatchDay mv -From 2025-06-01 -To 2025-06-30</example>
[Cmdlet(VerbsCommon.Get, "DispatchDay")]
[OutputType(typeof(DayRecord))]
public sealed class GetDispatchDayCommand : ConnectedCmdlet
{
    /// <summary>The top network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>One day, in the network's zone. Default: all, or those of -From and -To.</summary>
    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [Alias("Day")]
    [Invariant]
    public DateTime? Date { get; set; }

    /// <summary>The first day.</summary>
    [Parameter]
    [Invariant]
    public DateTime? From { get; set; }

    /// <summary>The last day.</summary>
    [Parameter]
    [Invariant]
    public DateTime? To { get; set; }

    private protected override void Execute()
    {
        if (Records.Date(Date) is { } date)
        {
            WriteObject(Await(Api.GetDayAsync(Network, date, Cancellation)));
        }
        else
        {
            WriteAll(Client.ListDaysAsync(Network, Records.Date(From), Records.Date(To), Cancellation));
        }
    }
}
