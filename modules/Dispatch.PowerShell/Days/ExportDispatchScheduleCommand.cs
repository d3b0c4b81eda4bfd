using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Writes a day's plan in force as XML for the upstream operator. It warns if that violates limits.</summary>
/// <example>Export-DispatchSchedule mv 2025-06-21 -Path schedule.xml -Format ess</example>
[Cmdlet(VerbsData.Export, "DispatchSchedule", SupportsShouldProcess = true)]
public sealed class ExportDispatchScheduleCommand : DayExportCmdlet
{
    /// <summary>The top network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>The day, in the network's zone.</summary>
    [Parameter(Position = 1, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Day")]
    [Invariant]
    public DateTime Date { get; set; }

    /// <summary>The file to write.</summary>
    [Parameter(Position = 2, Mandatory = true)]
    public string Path { get; set; } = "";

    /// <summary>cim (IEC 62325-451-2, the default) or ess (2.3).</summary>
    [Parameter]
    [ValidateSet(ScheduleFormats.Cim, ScheduleFormats.Ess)]
    public string? Format { get; set; }

    private protected override void Execute()
    {
        var date = DateOnly.FromDateTime(Date);
        if (Confirmed($"Write {Path}", Network))
        {
            var xml = Await(Api.GetScheduleAsync(Network, date, Format?.ToLowerInvariant(), Cancellation));
            var day = Await(Api.GetDayAsync(Network, date, Cancellation));
            WarnIfUnfit(
                day.Dispatch!,
                day.Verdict,
                day.Converged,
                day.Revisions.LastOrDefault(one => one.Dispatch == day.Dispatch)?.Number
            );
            WriteOnce(Path, xml);
        }
    }
}
