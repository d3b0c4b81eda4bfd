using System.Management.Automation;
using Dispatch.Client;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>
/// Stores measurements or prices from text tables, workbooks, JSON or ENTSO-E's XML, packed or not. -Verbose says how
/// each file was read.
/// </summary>
/// <example>
/// Get-ChildItem exports/*.csv | Import-DispatchHistory mv -Column 'Load' -Series feeder -Unit kWh -Stamps end
/// </example>
[Cmdlet(VerbsData.Import, "DispatchHistory", SupportsShouldProcess = true)]
[OutputType(typeof(SeriesSummary), typeof(SeriesPreview))]
public sealed class ImportDispatchHistoryCommand : ConnectedCmdlet
{
    private string[]? unserved;

    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>The files. Wildcards are allowed.</summary>
    [Parameter(Position = 1, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("FullName")]
    public string[] Path { get; set; } = [];

    /// <summary>Store only this column or tag, or this series or area of a market document.</summary>
    [Parameter]
    public string? Column { get; set; }

    /// <summary>The name to store the one series under.</summary>
    [Parameter]
    [IdCompleter(Ids.Series)]
    public string? Series { get; set; }

    /// <summary>The zone of stamps without an offset. Default: the network's.</summary>
    [Parameter]
    public string? TimeZone { get; set; }

    /// <summary>Such as kW, MW, kWh, kvar or EUR/MWh. Default: from the header.</summary>
    [Parameter]
    public string? Unit { get; set; }

    /// <summary>Which end of its interval a stamp marks.</summary>
    [Parameter]
    [ValidateSet("start", "end")]
    public string? Stamps { get; set; }

    /// <summary>The order of day, month and year.</summary>
    [Parameter]
    [ValidateSet("dmy", "mdy", "ymd")]
    public string? DateOrder { get; set; }

    /// <summary>The decimal mark.</summary>
    [Parameter]
    [ValidateSet("comma", "point")]
    public string? DecimalMark { get; set; }

    /// <summary>The step to store, over which readings are averaged or spread. Default: the file's.</summary>
    [Parameter]
    public int? StepMinutes { get; set; }

    /// <summary>The workbook's sheet, or the ZIP's file. Default: the longest sheet, and all files.</summary>
    [Parameter]
    public string? Sheet { get; set; }

    /// <summary>The code page of a text, such as windows-1251 or shift_jis. Default: detected.</summary>
    [Parameter]
    public string? Encoding { get; set; }

    /// <summary>
    /// Whether a value is one interval's, a running total, or holds until the next. Default: detected.
    /// </summary>
    [Parameter]
    [ValidateSet(ReadingKinds.Interval, ReadingKinds.Total, ReadingKinds.OnChange)]
    public string? Readings { get; set; }

    /// <summary>Read the files, but store nothing.</summary>
    [Parameter]
    public SwitchParameter DryRun { get; set; }

    /// <summary>Give the first series with their values as read and their findings, instead of summaries.</summary>
    [Parameter]
    public SwitchParameter Preview { get; set; }

    /// <summary>Names the profiles that still have no series after the last file.</summary>
    protected override void EndProcessing()
    {
        Warn(
            unserved is [_, ..]
                ? [$"No series of network {Network} serves these profiles yet: {string.Join(", ", unserved)}."]
                : null
        );
        base.EndProcessing();
    }

    private protected override void Execute()
    {
        var query = new HistoryQuery
        {
            Column = Column,
            Series = Series,
            TimeZone = TimeZone,
            Unit = Unit,
            Stamps = Stamps?.ToLowerInvariant(),
            DateOrder = DateOrder,
            DecimalMark = DecimalMark?.ToLowerInvariant(),
            StepMinutes = StepMinutes,
            Sheet = Sheet,
            Encoding = Encoding,
            Readings = Readings?.ToLowerInvariant().Replace("change", "Change", StringComparison.Ordinal),
            DryRun = DryRun.IsPresent,
            Preview = Preview.IsPresent ? true : null,
        };
        foreach (var path in Path.SelectMany(Files).Where(path => DryRun || Confirmed($"Import {path}", Network)))
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var import = Await(Api.ImportHistoryAsync(Network, file, query, Cancellation));
            WriteVerbose($"{path}: {import.Reading}");
            Warn(import.Warnings);
            unserved = import.ProfilesWithoutSeries;
            object[] series = Preview ? import.Previews ?? [] : import.Series;
            WriteObject(series.Select(one => WithNetwork(one, Network)), enumerateCollection: true);
        }
    }
}
