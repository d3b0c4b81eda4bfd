using System.Management.Automation;
using Dispatch.Client;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>
/// Answers how much battery a grid needs. It backtests the stored batteries at several scales, and gives imbalance,
/// revised energy and cost in a row for each, after one without batteries. Its objective is imbalance unless given.
/// </summary>
/// <example>Measure-DispatchBatterySize mv -From 2025-05-01 -To 2025-05-30 -Scale 0.5, 1, 2 -Revisions @{}</example>
[Cmdlet(VerbsDiagnostic.Measure, "DispatchBatterySize", SupportsShouldProcess = true)]
[OutputType(typeof(BatterySize))]
public sealed class MeasureDispatchBatterySizeCommand : ReplayCmdlet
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

    /// <summary>The multiples of the batteries' power and capacity to try. Default: 0.5, 1, 2 and 4.</summary>
    [Parameter]
    [Invariant]
    public double[] Scale { get; set; } = [0.5, 1, 2, 4];

    /// <summary>How the networks work together. Default: centralized.</summary>
    [Parameter]
    [ValidateSet(DispatchMethods.Uncoordinated, DispatchMethods.Centralized, DispatchMethods.Admm)]
    public string Method { get; set; } = DispatchMethods.Centralized;

    private protected override void Execute()
    {
        if (Confirmed("Start a backtest for each scale", Network))
        {
            var request = RequestFor(Network, From, To, [Method]);
            request = request with { Objective = request.Objective ?? Objectives.Imbalance };
            var sizing = AwaitWithProgress($"Battery sizes for {Network}", progress =>
                Client.SizeBatteriesAsync(request, Scale, progress, Cancellation)
            );
            Warn(sizing.Warnings);
            WriteObject(sizing.Sizes, enumerateCollection: true);
        }
    }
}
