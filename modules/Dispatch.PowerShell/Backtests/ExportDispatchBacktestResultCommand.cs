using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>Writes a backtest's days and totals as CSV.</summary>
/// <example>$backtest | Export-DispatchBacktestResult -Path backtest.csv</example>
[Cmdlet(VerbsData.Export, "DispatchBacktestResult", SupportsShouldProcess = true)]
public sealed class ExportDispatchBacktestResultCommand : ConnectedCmdlet
{
    /// <summary>The backtest's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Backtest)]
    public string Id { get; set; } = "";

    /// <summary>The file to write.</summary>
    [Parameter(Position = 1, Mandatory = true)]
    public string Path { get; set; } = "";

    private protected override void Execute()
    {
        if (Confirmed($"Write {Path}", Id))
        {
            File.WriteAllText(FullPath(Path), Await(Api.GetBacktestResultCsvAsync(Id, Cancellation)));
        }
    }
}
