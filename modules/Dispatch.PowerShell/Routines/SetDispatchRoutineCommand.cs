using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>
/// Has a top network planned every day. Of a routine that it has already, only what is named changes. $null takes away
/// -Revisions, -Scenarios, -Schedule or -Admm.
/// </summary>
/// <example>Set-DispatchRoutine mv -PlanAt 12:00 -Scenarios @{ country = 'CH-ZH' } -Revisions @{}</example>
[Cmdlet(VerbsCommon.Set, "DispatchRoutine", SupportsShouldProcess = true)]
[OutputType(typeof(Routine))]
public sealed class SetDispatchRoutineCommand : PlanningCmdlet
{
    /// <summary>The top network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>The local time at which the next day is planned, as in '12:00'.</summary>
    [Parameter(Position = 1)]
    public string? PlanAt { get; set; }

    /// <summary>A routine to start from, in place of the stored one, such as another network's.</summary>
    [Parameter(ValueFromPipeline = true)]
    public Routine? InputObject { get; set; }

    /// <summary>How the networks work together. Default: centralized.</summary>
    [Parameter]
    [ValidateSet(DispatchMethods.Uncoordinated, DispatchMethods.Centralized, DispatchMethods.Admm)]
    public string? Method { get; set; }

    /// <summary>How to make each day's scenarios and prices, as in @{ country = 'CH-ZH'; stepMinutes = 60 }.</summary>
    [Parameter]
    public object? Scenarios { get; set; }

    /// <summary>Revise the plan: @{} for each hour and an hour ahead, or as in @{ leadMinutes = 30 }.</summary>
    [Parameter]
    public object? Revisions { get; set; }

    /// <summary>The EIC codes of the schedule, as in @{ sender = '...'; receiver = '...'; area = '...' }.</summary>
    [Parameter]
    public object? Schedule { get; set; }

    /// <summary>$false stops planning and revising by the clock.</summary>
    [Parameter]
    public bool? Enabled { get; set; }

    /// <summary>The age of the last reading at which readingsStale starts. Default: a step and a minute.</summary>
    [Parameter]
    public int? StaleMinutes { get; set; }

    /// <summary>The most passes of solve and AC check. Default: 24.</summary>
    [Parameter]
    public int? MaxPasses { get; set; }

    /// <summary>Have no plan rather than one that violates a limit.</summary>
    [Parameter]
    public SwitchParameter StrictLimits { get; set; }

    /// <summary>A dispatch fails after this long.</summary>
    [Parameter]
    [Invariant]
    public double? TimeLimitSeconds { get; set; }

    /// <summary>Settings of ADMM, as in @{ maxIterations = 100 }.</summary>
    [Parameter]
    public object? Admm { get; set; }

    private protected override void Execute()
    {
        if (Confirmed("Set the routine", Network))
        {
            var former = InputObject
                ?? FindStored(() => Api.GetRoutineAsync(Network, Cancellation))
                ?? new() { PlanAt = PlanAt ?? throw new ArgumentException("A new routine needs -PlanAt.") };
            var routine = WithOptions(former) with
            {
                PlanAt = PlanAt ?? former.PlanAt,
                Method = Method?.ToLowerInvariant() ?? former.Method,
                Scenarios = IsNamed(nameof(Scenarios))
                    ? Records.Optional<ScenarioOptions>(Scenarios)
                    : former.Scenarios,
                Revisions = IsNamed(nameof(Revisions))
                    ? Records.Optional<RevisionOptions>(Revisions)
                    : former.Revisions,
                Schedule = IsNamed(nameof(Schedule)) ? Records.Optional<ScheduleOptions>(Schedule) : former.Schedule,
                Enabled = Enabled ?? former.Enabled,
                StaleMinutes = StaleMinutes ?? former.StaleMinutes,
                MaxPasses = MaxPasses ?? former.MaxPasses,
                StrictLimits = IsNamed(nameof(StrictLimits)) ? StrictLimits.IsPresent : former.StrictLimits,
                TimeLimitSeconds = TimeLimitSeconds ?? former.TimeLimitSeconds,
                Admm = IsNamed(nameof(Admm)) ? Records.Optional<AdmmOptions>(Admm) : former.Admm,
            };
            var version = former.Network == Network ? former.Version : null;
            var stored = Await(Api.PutRoutineAsync(Network, routine, version, Cancellation));
            Warn(stored.Warnings);
            WriteObject(stored);
        }
    }
}
