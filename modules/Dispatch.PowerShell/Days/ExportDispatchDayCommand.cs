using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>Writes one day as CSV with a row per step, or several with a row per day.</summary>
/// <example>Export-DispatchDay mv 2025-06-21 -Path day.csv</example>
[Cmdlet(VerbsData.Export, "DispatchDay", SupportsShouldProcess = true)]
public sealed class ExportDispatchDayCommand : DayExportCmdlet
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

    /// <summary>The file to write.</summary>
    [Parameter(Position = 2, Mandatory = true)]
    public string Path { get; set; } = "";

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
        if (Confirmed($"Write {Path}", Network))
        {
            var csv = Records.Date(Date) is { } date
                ? Api.GetDayCsvAsync(Network, date, Cancellation)
                : Api.ListDaysCsvAsync(Network, Records.Date(From), Records.Date(To), Cancellation);
            WriteOnce(Path, Await(csv));
        }
    }
}
