using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets a backtest's totals, or its days, and warns of days that were skipped.</summary>
/// <example>$backtest | Get-DispatchBacktestResult -Days</example>
[Cmdlet(VerbsCommon.Get, "DispatchBacktestResult")]
[OutputType(typeof(BacktestRow))]
public sealed class GetDispatchBacktestResultCommand : ConnectedCmdlet
{
    /// <summary>The backtest's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Backtest)]
    public string Id { get; set; } = "";

    /// <summary>Get a row per day, method and network.</summary>
    [Parameter]
    public SwitchParameter Days { get; set; }

    private protected override void Execute()
    {
        var result = Await(Api.GetBacktestResultAsync(Id, Cancellation));
        Warn(result.Warnings);
        Warn(result.Skipped.Select(day => $"{day.Date:O} was skipped. {day.Reason}"));
        WriteObject(Days ? result.Days : result.Totals, enumerateCollection: true);
    }
}
