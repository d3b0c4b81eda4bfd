using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>A cmdlet that plans: a dispatch, or the days of a backtest or a routine.</summary>
public abstract class PlanningCmdlet : ConnectedCmdlet
{
    /// <summary>
    /// What to minimise. Default: tracking, and imbalance for a sizing or a routine. Cost needs prices.
    /// </summary>
    [Parameter]
    [ValidateSet(Objectives.Tracking, Objectives.Imbalance, Objectives.Cost)]
    public string? Objective { get; set; }

    /// <summary>The solver. Default: auto.</summary>
    [Parameter]
    [ValidateSet(Solvers.Auto, Solvers.Clarabel, Solvers.Structured)]
    public string? Solver { get; set; }

    /// <summary>The weight of a downstream network's plan. Default: 0.02.</summary>
    [Parameter]
    [Invariant]
    public double? DownstreamWeight { get; set; }

    /// <summary>The cost of using a battery. Default: 0.001.</summary>
    [Parameter]
    [Invariant]
    public double? BatteryEffort { get; set; }

    /// <summary>The form of the power factor limit. Default: exact.</summary>
    [Parameter]
    [ValidateSet(PowerFactorForms.Exact, PowerFactorForms.Relaxed)]
    public string? PowerFactor { get; set; }

    /// <summary>The weight of the relaxed form. Default: 0.001.</summary>
    [Parameter]
    [Invariant]
    public double? RelaxationWeight { get; set; }

    private protected T WithOptions<T>(T request)
        where T : PlanningOptions =>
        request with
        {
            Objective = Objective?.ToLowerInvariant() ?? request.Objective,
            Solver = Solver?.ToLowerInvariant() ?? request.Solver,
            DownstreamWeight = DownstreamWeight ?? request.DownstreamWeight,
            BatteryEffort = BatteryEffort ?? request.BatteryEffort,
            PowerFactor = PowerFactor?.ToLowerInvariant() ?? request.PowerFactor,
            RelaxationWeight = RelaxationWeight ?? request.RelaxationWeight,
        };
}
