using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>What was promised, ordered and measured on one day. Powers are the top network's imports.</summary>
public sealed record DayRecord : ApiRecord
{
    /// <summary>Id of the top network.</summary>
    public required string Network { get; init; }

    /// <summary>A calendar day in the network's zone.</summary>
    public required DateOnly Date { get; init; }

    /// <summary>Id of the dispatch that was put in force last.</summary>
    public string? Dispatch { get; init; }

    /// <summary>Start of the first step.</summary>
    public required DateTimeOffset Start { get; init; }

    /// <summary>Length of a step in minutes.</summary>
    public required int StepMinutes { get; init; }

    /// <summary>The plan before any revision, per step in kW. Empty without a plan.</summary>
    public required double[] DayAheadKw { get; init; }

    /// <summary>The plan in force per step in kW. Empty without a plan.</summary>
    public required double[] PlanKw { get; init; }

    /// <summary>The mean of connectionKw per step, or null where it is not known.</summary>
    public required double?[] MeasuredKw { get; init; }

    /// <summary>The distance of the measured steps from planKw, up or down, in kWh.</summary>
    public required double ImbalanceKwh { get; init; }

    /// <summary>What revisions, and dispatches that took over during the day, have changed, in kWh.</summary>
    public required double RevisedKwh { get; init; }

    /// <summary>The oldest first.</summary>
    public required DayRevision[] Revisions { get; init; }

    /// <summary>The dispatches that have been in force, each until the next one's first step.</summary>
    public required DayPlan[] Plans { get; init; }

    /// <summary>The version of the schedule, from 1. It rises with each revision and each new plan.</summary>
    public int? ScheduleVersion { get; init; }

    /// <summary>What the AC power flow found in the latest dispatch or revision.</summary>
    [AllowedValues(Verdicts.WithinLimits, Verdicts.LimitsViolated)]
    public string? Verdict { get; init; }

    /// <summary>False if the latest dispatch or revision has not converged.</summary>
    public bool? Converged { get; init; }

    /// <summary>The bill of the measured steps, if the dispatch has prices.</summary>
    public DayMoney? Money { get; init; }

    /// <summary>The steps in which a reading was doubted.</summary>
    public required int[] DoubtedSteps { get; init; }

    /// <summary>The steps in which setpoints were a fallback.</summary>
    public required int[] FallbackSteps { get; init; }

    /// <summary>Each network and participant, the top one first.</summary>
    public required DayNetwork[] Networks { get; init; }

    /// <summary>Why a dispatch was not put in force.</summary>
    public string[]? Warnings { get; init; }
}

/// <summary>A dispatch that was put in force for a day.</summary>
public sealed record DayPlan : ApiRecord
{
    /// <summary>The dispatch's id.</summary>
    public required string Dispatch { get; init; }

    /// <summary>Index of the first step that follows it. Earlier ones keep their plan.</summary>
    public required int FirstStep { get; init; }

    /// <summary>When it was put in force.</summary>
    public required DateTimeOffset Since { get; init; }

    /// <summary>False if the routine made it.</summary>
    public required bool ByHand { get; init; }

    /// <summary>If it took over during the day: its change of the remaining steps, up or down, in kWh.</summary>
    public required double RevisedKwh { get; init; }

    /// <summary>What the AC power flow found in the dispatch.</summary>
    [AllowedValues(Verdicts.WithinLimits, Verdicts.LimitsViolated)]
    public required string Verdict { get; init; }

    /// <summary>False if passes or iterations ran out.</summary>
    public required bool Converged { get; init; }
}

/// <summary>A revision of a day's plan.</summary>
public sealed record DayRevision : ApiRecord
{
    /// <summary>Id of the dispatch that was revised, whose list of revisions has it in full.</summary>
    public required string Dispatch { get; init; }

    /// <summary>Its number in that dispatch.</summary>
    public required int Number { get; init; }

    /// <summary>The time of its request.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>Index of the first step that it could change.</summary>
    public required int FirstStep { get; init; }

    /// <summary>The top network's new plan in its window, in kW.</summary>
    public required double[] PlanKw { get; init; }

    /// <summary>The top network's change against the plan before it, up or down, in kWh.</summary>
    public required double RevisedKwh { get; init; }

    /// <summary>What the AC power flow found for the rest of the day.</summary>
    [AllowedValues(Verdicts.WithinLimits, Verdicts.LimitsViolated)]
    public required string Verdict { get; init; }
}

/// <summary>One network's or participant's day, per step.</summary>
public sealed record DayNetwork : ApiRecord
{
    /// <summary>Its id.</summary>
    public required string Network { get; init; }

    /// <summary>Its plan before any revision, in kW. Empty without a plan.</summary>
    public required double[] DayAheadKw { get; init; }

    /// <summary>Its plan in force in kW. Empty without a plan.</summary>
    public required double[] PlanKw { get; init; }

    /// <summary>The mean of its connectionKw, or null where it is not known.</summary>
    public required double?[] MeasuredKw { get; init; }

    /// <summary>Those that readings or setpoints name.</summary>
    public required DayBattery[] Batteries { get; init; }

    /// <summary>Those that can be curtailed.</summary>
    public required DayGenerator[] Generators { get; init; }
}

/// <summary>A battery's day, per step. A value that is not known is null.</summary>
public sealed record DayBattery : ApiRecord
{
    /// <summary>The battery's id.</summary>
    public required string Id { get; init; }

    /// <summary>The state of charge that was read at the step's end, or last before it.</summary>
    public required double?[] Soc { get; init; }

    /// <summary>The mean of the discharge that setpoints ordered, in kW.</summary>
    public required double?[] OrderedKw { get; init; }

    /// <summary>The mean of the injection that they ordered, in kvar.</summary>
    public required double?[] OrderedKvar { get; init; }

    /// <summary>The mean of the discharge that was read, in kW.</summary>
    public required double?[] MeasuredKw { get; init; }
}

/// <summary>A curtailable generator's day, per step. A value that is not known is null.</summary>
public sealed record DayGenerator : ApiRecord
{
    /// <summary>The generator's id.</summary>
    public required string Id { get; init; }

    /// <summary>The mean of the curtailment that setpoints ordered, in kW.</summary>
    public required double?[] OrderedKw { get; init; }

    /// <summary>The mean of the curtailment that was read, or else ordered, in kW.</summary>
    public required double?[] CurtailedKw { get; init; }
}

/// <summary>The top network's bill for the steps of a day that are measured.</summary>
public sealed record DayMoney : Bill
{
    /// <summary>ISO 4217 code.</summary>
    public required string Currency { get; init; }

    /// <summary>The sum of the parts.</summary>
    public required double Cost { get; init; }

    /// <summary>True while a step is not measured, or the day's imbalance prices are not uploaded.</summary>
    public required bool Provisional { get; init; }
}

/// <summary>The dispatch to put in force for a day.</summary>
public sealed record DayDispatch : ApiRecord
{
    /// <summary>Id of a dispatch of that network and day which has succeeded.</summary>
    public required string Id { get; init; }
}
