using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Starts a backtest, which replays past days against stored history.</summary>
/// <example>Start-DispatchBacktest mv -From 2025-05-01 -To 2025-05-30 -Wait | Get-DispatchBacktestResult</example>
[Cmdlet(VerbsLifecycle.Start, "DispatchBacktest", SupportsShouldProcess = true)]
[OutputType(typeof(Backtest))]
public sealed class StartDispatchBacktestCommand : ReplayCmdlet
{
    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>The first day.</summary>
    [Parameter(Position = 1, Mandatory = true)]
    [Invariant]
    public DateTime From { get; set; }

    /// <summary>The last day.</summary>
    [Parameter(Position = 2, Mandatory = true)]
    [Invariant]
    public DateTime To { get; set; }

    /// <summary>The methods to compare. Default: uncoordinated and centralized.</summary>
    [Parameter]
    [Alias("Methods")]
    [ValidateSet(DispatchMethods.Uncoordinated, DispatchMethods.Centralized, DispatchMethods.Admm)]
    public string[]? Method { get; set; }

    /// <summary>The error that still counts as keeping the plan. Default: 10.</summary>
    [Parameter]
    [Invariant]
    public double? ToleranceKw { get; set; }

    /// <summary>Multiplies the power and capacity of every battery. Default: 1.</summary>
    [Parameter]
    [Invariant]
    public double? BatteryScale { get; set; }

    /// <summary>Wait for the end, showing progress. Ctrl+C then cancels the work on the server.</summary>
    [Parameter]
    public SwitchParameter Wait { get; set; }

    private protected override void Execute()
    {
        if (Confirmed("Start a backtest", Network))
        {
            var methods = Method ?? [DispatchMethods.Uncoordinated, DispatchMethods.Centralized];
            var request = RequestFor(Network, From, To, methods) with
            {
                ToleranceKw = ToleranceKw,
                BatteryScale = BatteryScale,
            };
            WriteObject(Wait ? RunToEnd(request) : Await(Api.StartBacktestAsync(request, null, Cancellation)));
        }
    }

    private Backtest RunToEnd(BacktestRequest request)
    {
        var finished = AwaitWithProgress($"Backtest of {Network}", progress =>
            Client.BacktestAsync(request, progress, Cancellation)
        );
        return Await(Api.GetBacktestAsync(finished.Id, Cancellation));
    }
}
