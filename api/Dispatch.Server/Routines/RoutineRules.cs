using Dispatch.Contracts;
using Dispatch.Formats.Schedules;
using Dispatch.Series;
using Dispatch.Server.Configuration;
using Dispatch.Server.Dispatches;
using Dispatch.Server.ScenarioSets;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Routines;

/// <summary>What a routine must hold, as far as that shows without its networks.</summary>
internal sealed class RoutineRules : Rules<Routine>
{
    public RoutineRules(Limits limits)
    {
        Include(new PlanningRules());
        Holds(routine => routine.PlanAt, time => LocalDay.ParseTime(time) is not null, Rules.TimeOfDayForm)
            .Within(routine => routine.StaleMinutes, 1, Rules.MinutesPerDay)
            .Runs(routine => routine.MaxPasses, routine => routine.TimeLimitSeconds, routine => routine.Admm, limits)
            .Part(routine => routine.Scenarios, new ScenarioOptionRules(limits))
            .Part(routine => routine.Revisions, new RevisionOptionRules())
            .Part(routine => routine.Schedule, new ScheduleRules())
            .Finds(routine =>
                Rules.If(
                    routine is { Objective: Objectives.Cost, Scenarios: null or { Prices: null } },
                    "scenarios.prices",
                    "is needed for the objective \"cost\""
                )
            );
    }
}

/// <summary>What the parties and codes of a schedule must hold.</summary>
internal sealed class ScheduleRules : Rules<ScheduleOptions>
{
    // Of the roles and processes in ENTSO-E's code list, those that a schedule can have.
    private static readonly string[] Parties =
        ["A01", "A02", "A04", "A05", "A06", "A07", "A08", "A12", "A13", "A17", "A18", "A21", "A27"],
        Processes = ["A01", "A17", "A18", "A19"];

    public ScheduleRules() =>
        Holds(schedule => schedule.Sender, EicCodes.FaultOf)
            .Holds(schedule => schedule.Receiver, EicCodes.FaultOf)
            .Holds(schedule => schedule.Area, EicCodes.FaultOf)
            .Holds(schedule => schedule.ConsumptionParty, EicCodes.FaultOf)
            .Holds(schedule => schedule.ProductionParty, EicCodes.FaultOf)
            .Holds(schedule => schedule.MeteringPoint, EicCodes.FaultOf)
            .Holds(schedule => schedule.SenderRole, role => Rules.FaultUnlessOneOf(role, Parties))
            .Holds(schedule => schedule.ReceiverRole, role => Rules.FaultUnlessOneOf(role, Parties))
            .Holds(schedule => schedule.ProcessType, process => Rules.FaultUnlessOneOf(process, Processes))
            .Holds(
                schedule => schedule.ResolutionMinutes,
                minutes => minutes is null or 5 or 15 or 30 or 60,
                "must be 5, 15, 30 or 60"
            );
}

/// <summary>A request for a run needs only its date, which its shape holds.</summary>
internal sealed class RoutineRunRules : Rules<RoutineRunRequest>;
