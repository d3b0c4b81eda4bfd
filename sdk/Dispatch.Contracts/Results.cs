using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>Plans and schedules, with every figure from an AC power flow.</summary>
public sealed record DispatchResult : ApiRecord
{
    /// <summary>How the networks worked together.</summary>
    [AllowedValues(DispatchMethods.Uncoordinated, DispatchMethods.Centralized, DispatchMethods.Admm)]
    public required string Method { get; init; }

    /// <summary>The solver used; clarabel if it had to take over any solve.</summary>
    [AllowedValues(Solvers.Auto, Solvers.Clarabel, Solvers.Structured)]
    public required string Solver { get; init; }

    /// <summary>Start of the first step.</summary>
    public required DateTimeOffset Start { get; init; }

    /// <summary>Length of a step in minutes.</summary>
    public required int StepMinutes { get; init; }

    /// <summary>Of the scenarios, from 0 to 1.</summary>
    public required double[] Probabilities { get; init; }

    /// <summary>The cost in kW² as tracking counts it, under any objective, without remote participants.</summary>
    public required double CostKw2 { get; init; }

    /// <summary>What was minimised. Default tracking.</summary>
    [AllowedValues(Objectives.Tracking, Objectives.Imbalance, Objectives.Cost)]
    public string? Objective { get; init; }

    /// <summary>The bill, if the top network's set has prices.</summary>
    public Money? Money { get; init; }

    /// <summary>The prices of that bill.</summary>
    public Prices? Prices { get; init; }

    /// <summary>Number of AC checks of the whole system.</summary>
    public required int Passes { get; init; }

    /// <summary>Largest distance between modelled and AC connection power in kVA.</summary>
    public required double AcGapKva { get; init; }

    /// <summary>False if passes or iterations ran out, or ended early.</summary>
    public required bool Converged { get; init; }

    /// <summary>Why they ended early, if they did, and what the verdict does not cover.</summary>
    public string[]? Warnings { get; init; }

    /// <summary>What was warned of when its scenarios were made from history. Absent if all were given.</summary>
    public string[]? ScenarioWarnings { get; init; }

    /// <summary>What the AC power flow found.</summary>
    [AllowedValues(Verdicts.WithinLimits, Verdicts.LimitsViolated)]
    public required string Verdict { get; init; }

    /// <summary>The violations, worst first, up to 10,000.</summary>
    public required Violation[] Violations { get; init; }

    /// <summary>Number of violations, listed or not.</summary>
    public required int ViolationCount { get; init; }

    /// <summary>The course of ADMM.</summary>
    public AdmmReport? Admm { get; init; }

    /// <summary>Time in the solver in seconds, summed over parallel solves.</summary>
    public required double SolverSeconds { get; init; }

    /// <summary>The top network first.</summary>
    public required NetworkResult[] Networks { get; init; }
}

/// <summary>A value past its limit.</summary>
public sealed record Violation : ApiRecord
{
    /// <summary>The network's id.</summary>
    public required string Network { get; init; }

    /// <summary>Id of the bus, branch or battery.</summary>
    public required string Element { get; init; }

    /// <summary>The quantity, with its unit.</summary>
    [AllowedValues(
        ViolationKinds.VoltagePu,
        ViolationKinds.LoadingPercent,
        ViolationKinds.PowerFactor,
        ViolationKinds.Soc,
        ViolationKinds.ConnectionKw
    )]
    public required string Kind { get; init; }

    /// <summary>Index from 0.</summary>
    public required int Scenario { get; init; }

    /// <summary>Index from 0.</summary>
    public required int Step { get; init; }

    /// <summary>The value, in the unit of kind.</summary>
    public required double Value { get; init; }

    /// <summary>The limit, in the unit of kind.</summary>
    public required double Limit { get; init; }
}

/// <summary>The course of ADMM.</summary>
public sealed record AdmmReport : ApiRecord
{
    /// <summary>Number of iterations.</summary>
    public required int Iterations { get; init; }

    /// <summary>False if they ran out.</summary>
    public required bool Converged { get; init; }

    /// <summary>One entry per iteration.</summary>
    public required AdmmIteration[] History { get; init; }
}

/// <summary>The residuals of one iteration.</summary>
public sealed record AdmmIteration : ApiRecord
{
    /// <summary>Root mean square disagreement in kW.</summary>
    public required double PrimalResidualKw { get; init; }

    /// <summary>Root mean square movement times rho, in kW.</summary>
    public required double DualResidualKw { get; init; }

    /// <summary>The penalty.</summary>
    public required double Rho { get; init; }
}

/// <summary>One network's plan and how it is kept.</summary>
public sealed record NetworkResult : ApiRecord
{
    /// <summary>Id of the network or participant.</summary>
    public required string Network { get; init; }

    /// <summary>True for a participant, of which only the connection is known.</summary>
    public bool? Remote { get; init; }

    /// <summary>The network's zone.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Whether its own limits hold.</summary>
    [AllowedValues(Verdicts.WithinLimits, Verdicts.LimitsViolated)]
    public required string Verdict { get; init; }

    /// <summary>The plan per step in kW.</summary>
    public required double[] PlanKw { get; init; }

    /// <summary>The plan per step in kvar.</summary>
    public required double[] PlanKvar { get; init; }

    /// <summary>Largest distance from the plan in kW.</summary>
    public required double MaxAbsErrorKw { get; init; }

    /// <summary>Expected summed error in percent of the summed plan; null if the plan is zero.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public required double? NsadPercent { get; init; }

    /// <summary>The limit on import per step in kW, null where there is none. Absent without any.</summary>
    public double?[]? MaxImportKw { get; init; }

    /// <summary>The limit on export, likewise.</summary>
    public double?[]? MaxExportKw { get; init; }

    /// <summary>Lowest voltage per step in per unit, over scenarios and all buses but the connection.</summary>
    public double[]? MinVoltagePu { get; init; }

    /// <summary>Highest voltage per step in per unit, likewise.</summary>
    public double[]? MaxVoltagePu { get; init; }

    /// <summary>Highest loading per step in percent.</summary>
    public double[]? MaxLoadingPercent { get; init; }

    /// <summary>Expected curtailed energy in kWh.</summary>
    public double? CurtailedKwh { get; init; }

    /// <summary>Each live bus's range over the day.</summary>
    public BusRange[]? Buses { get; init; }

    /// <summary>Each limited branch's peak over the day.</summary>
    public BranchPeak[]? Branches { get; init; }

    /// <summary>The batteries as they were planned.</summary>
    public Battery[]? Batteries { get; init; }

    /// <summary>The course of each scenario.</summary>
    public required ScenarioResult[] Scenarios { get; init; }
}

/// <summary>A bus's voltage over all scenarios and steps.</summary>
public sealed record BusRange : ApiRecord
{
    /// <summary>The bus's id.</summary>
    public required string Id { get; init; }

    /// <summary>Lowest voltage in per unit.</summary>
    public required double MinVoltagePu { get; init; }

    /// <summary>Highest voltage in per unit.</summary>
    public required double MaxVoltagePu { get; init; }

    /// <summary>Lower limit in per unit; absent at the connection.</summary>
    public double? LowerLimitPu { get; init; }

    /// <summary>Upper limit in per unit; absent at the connection.</summary>
    public double? UpperLimitPu { get; init; }
}

/// <summary>A branch's loading over all scenarios and steps.</summary>
public sealed record BranchPeak : ApiRecord
{
    /// <summary>The branch's id.</summary>
    public required string Id { get; init; }

    /// <summary>Highest loading in percent.</summary>
    public required double MaxLoadingPercent { get; init; }
}

/// <summary>The course of one scenario in one network.</summary>
public sealed record ScenarioResult : ApiRecord
{
    /// <summary>Import per step in kW.</summary>
    public required double[] ConnectionKw { get; init; }

    /// <summary>Import per step in kvar.</summary>
    public required double[] ConnectionKvar { get; init; }

    /// <summary>By battery id.</summary>
    public required Dictionary<string, BatterySchedule> Batteries { get; init; }

    /// <summary>Curtailed power per step in kW, by generator id.</summary>
    public Dictionary<string, double[]>? CurtailedKw { get; init; }

    /// <summary>The regulated taps, by transformer.</summary>
    public Dictionary<string, TapCourse>? Taps { get; init; }
}

/// <summary>How a battery runs in one scenario.</summary>
public sealed record BatterySchedule : ApiRecord
{
    /// <summary>Discharge per step in kW.</summary>
    public required double[] ActiveKw { get; init; }

    /// <summary>Injection per step in kvar.</summary>
    public required double[] ReactiveKvar { get; init; }

    /// <summary>State of charge at each step's end, from 0 to 1.</summary>
    public required double[] Soc { get; init; }
}
