using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>Deletes a backtest with its result.</summary>
/// <example>Get-DispatchBacktest | Where-Object State -EQ failed | Remove-DispatchBacktest</example>
[Cmdlet(VerbsCommon.Remove, "DispatchBacktest", SupportsShouldProcess = true)]
public sealed class RemoveDispatchBacktestCommand : ConnectedCmdlet
{
    /// <summary>The backtest's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Backtest)]
    public string Id { get; set; } = "";

    private protected override void Execute()
    {
        if (Confirmed("Remove backtest", Id))
        {
            Await(Api.DeleteBacktestAsync(Id, Cancellation));
        }
    }
}
