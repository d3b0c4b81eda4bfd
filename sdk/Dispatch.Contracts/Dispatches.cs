using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>Settings of the dispatch problem.</summary>
public abstract record PlanningOptions : ApiRecord
{
    /// <summary>What to minimise. Default tracking; cost needs prices in the top network's set.</summary>
    [AllowedValues(Objectives.Tracking, Objectives.Imbalance, Objectives.Cost)]
    public string? Objective { get; init; }

    /// <summary>Default auto.</summary>
    [AllowedValues(Solvers.Auto, Solvers.Clarabel, Solvers.Structured)]
    public string? Solver { get; init; }

    /// <summary>Weight of a downstream network's plan. Default 0.02.</summary>
    public double? DownstreamWeight { get; init; }

    /// <summary>Cost of using a battery, in kW² per kVA². Default 0.001.</summary>
    public double? BatteryEffort { get; init; }

    /// <summary>Default exact.</summary>
    [AllowedValues(PowerFactorForms.Exact, PowerFactorForms.Relaxed)]
    public string? PowerFactor { get; init; }

    /// <summary>Weight of the relaxed power factor form. Default 0.001.</summary>
    public double? RelaxationWeight { get; init; }
}

/// <summary>A day to plan.</summary>
public sealed record DispatchRequest : PlanningOptions
{
    /// <summary>Id of the top network.</summary>
    public required string Network { get; init; }

    /// <summary>Name of the set to use in each network.</summary>
    public required string ScenarioSet { get; init; }

    /// <summary>How the networks work together.</summary>
    [AllowedValues(DispatchMethods.Uncoordinated, DispatchMethods.Centralized, DispatchMethods.Admm)]
    public required string Method { get; init; }

    /// <summary>States of charge from 0 to 1, by network and battery, in place of the stored ones.</summary>
    public Dictionary<string, Dictionary<string, double>>? InitialSoc { get; init; }

    /// <summary>Most passes of solve and AC check. Default 24.</summary>
    public int? MaxPasses { get; init; }

    /// <summary>Fail if a limit is violated. Default false.</summary>
    public bool? StrictLimits { get; init; }

    /// <summary>Fail after this many seconds. Default: the server's limit.</summary>
    public double? TimeLimitSeconds { get; init; }

    /// <summary>Settings of the method admm.</summary>
    public AdmmOptions? Admm { get; init; }
}

/// <summary>Settings of ADMM.</summary>
public sealed record AdmmOptions : ApiRecord
{
    /// <summary>The penalty. Default 0.1.</summary>
    public double? Rho { get; init; }

    /// <summary>Default 300.</summary>
    public int? MaxIterations { get; init; }

    /// <summary>Largest disagreement and movement of a plan at the end, in kW. Default 0.1, and less in a grid under 1 MVA.</summary>
    public double? ToleranceKw { get; init; }

    /// <summary>False runs the plain form. Default true.</summary>
    public bool? Accelerate { get; init; }
}

/// <summary>A dispatch.</summary>
public sealed record DispatchRun : Job
{
    /// <summary>Name of the scenario set.</summary>
    public required string ScenarioSet { get; init; }

    /// <summary>How the networks work together.</summary>
    [AllowedValues(DispatchMethods.Uncoordinated, DispatchMethods.Centralized, DispatchMethods.Admm)]
    public required string Method { get; init; }

    /// <summary>The day on which its plan starts, in the top network's zone.</summary>
    public DateOnly? Day { get; init; }

    /// <summary>The request as posted.</summary>
    public required DispatchRequest Request { get; init; }

    /// <summary>Name of the coordinator key, if another operator's server leads it.</summary>
    public string? CoordinatedBy { get; init; }

    /// <summary>Once it has succeeded: what the AC power flow found.</summary>
    [AllowedValues(Verdicts.WithinLimits, Verdicts.LimitsViolated)]
    public string? Verdict { get; init; }

    /// <summary>Once it has succeeded: false if passes or iterations ran out.</summary>
    public bool? Converged { get; init; }
}

/// <summary>The power promised at one network's connection.</summary>
public sealed record Plan : ApiRecord
{
    /// <summary>The network's id.</summary>
    public required string Network { get; init; }

    /// <summary>Length of a step in minutes.</summary>
    public required int StepMinutes { get; init; }

    /// <summary>Number of the revision; absent for the day-ahead plan.</summary>
    public int? Revision { get; init; }

    /// <summary>What the AC power flow found in the dispatch or revision. Use the plan only if withinLimits.</summary>
    [AllowedValues(Verdicts.WithinLimits, Verdicts.LimitsViolated)]
    public string? Verdict { get; init; }

    /// <summary>False if the dispatch or the revision has not converged.</summary>
    public bool? Converged { get; init; }

    /// <summary>A row per step.</summary>
    public required PlanStep[] Items { get; init; }
}

/// <summary>One step of a plan.</summary>
public sealed record PlanStep : ApiRecord
{
    /// <summary>Index from 0.</summary>
    public required int Step { get; init; }

    /// <summary>Start of the step, with the offset of the network's zone.</summary>
    public required DateTimeOffset Start { get; init; }

    /// <summary>Import in kW.</summary>
    public required double PlanKw { get; init; }

    /// <summary>Import in kvar.</summary>
    public required double PlanKvar { get; init; }
}
