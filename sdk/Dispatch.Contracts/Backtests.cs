using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>Past days to replay.</summary>
public sealed record BacktestRequest : PlanningOptions
{
    /// <summary>Id of the top network.</summary>
    public required string Network { get; init; }

    /// <summary>The first day.</summary>
    public required DateOnly From { get; init; }

    /// <summary>The last day.</summary>
    public required DateOnly To { get; init; }

    /// <summary>The methods to compare.</summary>
    [AllowedValues(DispatchMethods.Uncoordinated, DispatchMethods.Centralized, DispatchMethods.Admm)]
    public required string[] Methods { get; init; }

    /// <summary>How to make each day's scenarios.</summary>
    public ScenarioOptions? Scenarios { get; init; }

    /// <summary>Error that still counts as keeping the plan, in kW. Default 10.</summary>
    public double? ToleranceKw { get; init; }

    /// <summary>What the controller knows. Default causal.</summary>
    [AllowedValues(ControlModes.Causal, ControlModes.Ideal)]
    public string? Control { get; init; }

    /// <summary>Local time on the day before at which a day is planned, as HH:mm. Default 00:00.</summary>
    public string? PlanAt { get; init; }

    /// <summary>Revise the plan once for each window. Default: never.</summary>
    public RevisionOptions? Revisions { get; init; }

    /// <summary>Multiplies the power and capacity of every battery. Default 1.</summary>
    public double? BatteryScale { get; init; }
}

/// <summary>A backtest.</summary>
public sealed record Backtest : Job
{
    /// <summary>The request as posted, with its control.</summary>
    public required BacktestRequest Request { get; init; }
}

/// <summary>How the plans would have been kept.</summary>
public sealed record BacktestResult : ApiRecord
{
    /// <summary>What the controller knew.</summary>
    [AllowedValues(ControlModes.Causal, ControlModes.Ideal)]
    public string? Control { get; init; }

    /// <summary>A row per method and network.</summary>
    public required BacktestRow[] Totals { get; init; }

    /// <summary>A row per day, method and network.</summary>
    public required BacktestRow[] Days { get; init; }

    /// <summary>Days without the data to replay them.</summary>
    public required SkippedDay[] Skipped { get; init; }

    /// <summary>ISO 4217 code of the costs, if there are prices.</summary>
    public string? Currency { get; init; }

    /// <summary>What makes the figures less exact.</summary>
    public string[]? Warnings { get; init; }
}

/// <summary>One network under one method.</summary>
public sealed record BacktestRow : ApiRecord
{
    /// <summary>The day; absent in a total.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The method.</summary>
    [AllowedValues(DispatchMethods.Uncoordinated, DispatchMethods.Centralized, DispatchMethods.Admm)]
    public required string Method { get; init; }

    /// <summary>The network's id.</summary>
    public required string Network { get; init; }

    /// <summary>Number of steps.</summary>
    public required int Steps { get; init; }

    /// <summary>Sum of the day-ahead plan's magnitude in kWh.</summary>
    public required double PlannedKwh { get; init; }

    /// <summary>Steps in which a setpoint was a fallback, or a revision found no answer.</summary>
    public required int FallbackSteps { get; init; }

    /// <summary>Steps at which a reading was doubted, in any network.</summary>
    public int? DoubtedSteps { get; init; }

    /// <summary>Whether the day's plan converged; in a total, whether all did.</summary>
    public bool? Converged { get; init; }

    /// <summary>Days whose power flow diverged. They count with idle batteries, and as violated.</summary>
    public int? FailedDays { get; init; }

    /// <summary>Why this day failed, if it did.</summary>
    public string? Failure { get; init; }

    /// <summary>With the setpoints, against the plan as it was revised.</summary>
    public required TrackingFigures Controlled { get; init; }

    /// <summary>The day-ahead plan with idle batteries.</summary>
    public required TrackingFigures Idle { get; init; }

    /// <summary>What the plan's own scenarios expected.</summary>
    public required TrackingFigures Predicted { get; init; }

    /// <summary>The fair baseline: the plan that one would make with no batteries, and never revise.</summary>
    public TrackingFigures? WithoutBatteries { get; init; }
}

/// <summary>How well a plan was kept.</summary>
public sealed record TrackingFigures : ApiRecord
{
    /// <summary>Largest error in kW.</summary>
    public required double MaxAbsErrorKw { get; init; }

    /// <summary>Mean error in kW.</summary>
    public required double MeanAbsErrorKw { get; init; }

    /// <summary>Summed error in percent of the summed plan; null if the plan is zero.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public required double? NsadPercent { get; init; }

    /// <summary>Sum of the magnitude of the plan that it is held against, in kWh.</summary>
    public double? PlannedKwh { get; init; }

    /// <summary>Summed error in kWh.</summary>
    public required double ImbalanceKwh { get; init; }

    /// <summary>Summed change of the plan by revisions, up or down, in kWh.</summary>
    public double? RevisedKwh { get; init; }

    /// <summary>Share of steps within the tolerance, in percent.</summary>
    public required double WithinTolerancePercent { get; init; }

    /// <summary>Number of violations; for the prediction, their expected number.</summary>
    public required double Violations { get; init; }

    /// <summary>Energy charged plus discharged in kWh.</summary>
    public required double BatteryThroughputKwh { get; init; }

    /// <summary>Curtailed energy in kWh.</summary>
    public required double CurtailedKwh { get; init; }

    /// <summary>For the top network, with prices: the bill.</summary>
    public double? Cost { get; init; }

    /// <summary>The same by part.</summary>
    public Bill? CostParts { get; init; }
}

/// <summary>A day left out.</summary>
public sealed record SkippedDay : ApiRecord
{
    /// <summary>The day.</summary>
    public required DateOnly Date { get; init; }

    /// <summary>What was missing.</summary>
    public required string Reason { get; init; }
}
