using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Starts a dispatch. With -Wait, it warns if limits are violated or the result has not converged.</summary>
/// <example>Start-Dispatch mv tomorrow -Method admm -Wait | Get-DispatchPlan</example>
[Cmdlet(VerbsLifecycle.Start, "Dispatch", SupportsShouldProcess = true)]
[OutputType(typeof(DispatchRun))]
public sealed class StartDispatchCommand : PlanningCmdlet
{
    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>The name of the set to use in each network.</summary>
    [Parameter(Position = 1, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Name")]
    [IdCompleter(Ids.ScenarioSet)]
    public string ScenarioSet { get; set; } = "";

    /// <summary>How the networks work together. Default: centralized.</summary>
    [Parameter(Position = 2)]
    [ValidateSet(DispatchMethods.Uncoordinated, DispatchMethods.Centralized, DispatchMethods.Admm)]
    public string? Method { get; set; }

    /// <summary>States of charge by network and battery, as in @{ mv = @{ bess = 0.4 } }.</summary>
    [Parameter]
    public object? InitialSoc { get; set; }

    /// <summary>The most passes of solve and AC check. Default: 24.</summary>
    [Parameter]
    public int? MaxPasses { get; set; }

    /// <summary>Fail if a limit is violated.</summary>
    [Parameter]
    public SwitchParameter StrictLimits { get; set; }

    /// <summary>Fail after this long.</summary>
    [Parameter]
    [Invariant]
    public double? TimeLimitSeconds { get; set; }

    /// <summary>Settings of ADMM, as in @{ maxIterations = 100; accelerate = $false }.</summary>
    [Parameter]
    public object? Admm { get; set; }

    /// <summary>Wait for the end, showing progress. Ctrl+C then cancels the work on the server.</summary>
    [Parameter]
    public SwitchParameter Wait { get; set; }

    private protected override void Execute()
    {
        if (Confirmed($"Start a dispatch of {ScenarioSet}", Network))
        {
            var request = WithOptions(
                new DispatchRequest
                {
                    Network = Network,
                    ScenarioSet = ScenarioSet,
                    Method = Method?.ToLowerInvariant() ?? DispatchMethods.Centralized,
                    InitialSoc = Records.Optional<Dictionary<string, Dictionary<string, double>>>(InitialSoc),
                    MaxPasses = MaxPasses,
                    StrictLimits = StrictLimits ? true : null,
                    TimeLimitSeconds = TimeLimitSeconds,
                    Admm = Records.Optional<AdmmOptions>(Admm),
                }
            );
            var dispatch = Wait ? RunToEnd(request) : Await(Api.StartDispatchAsync(request, null, Cancellation));
            WarnIfUnfit(dispatch.Id, dispatch.Verdict, dispatch.Converged);
            WriteObject(dispatch);
        }
    }

    private DispatchRun RunToEnd(DispatchRequest request)
    {
        var finished = AwaitWithProgress($"Dispatch of {Network}", progress =>
            Client.DispatchAsync(request, progress, Cancellation)
        );
        return Await(Api.GetDispatchAsync(finished.Id, Cancellation));
    }
}
