using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>
/// Caps or declines a network's help for its aggregator, or has it follow the aggregator's routine. Only what is named
/// changes. $null takes away -MaxKw, -MaxKwh or -Scenarios.
/// </summary>
/// <example>Set-DispatchParticipation lv -MaxKw 50 -FollowsRoutine $true</example>
[Cmdlet(VerbsCommon.Set, "DispatchParticipation", SupportsShouldProcess = true)]
[OutputType(typeof(Participation))]
public sealed class SetDispatchParticipationCommand : ConnectedCmdlet
{
    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>$false declines help on the day, and the aggregator's revisions.</summary>
    [Parameter]
    public bool? Helps { get; set; }

    /// <summary>How far help or a revision may move the import, in kW and in kvar.</summary>
    [Parameter]
    [Invariant]
    public double? MaxKw { get; set; }

    /// <summary>How much energy may be asked under one dispatch, up and down, in kWh.</summary>
    [Parameter]
    [Invariant]
    public double? MaxKwh { get; set; }

    /// <summary>$true makes scenarios when the aggregator asks, and puts its daily plans in force.</summary>
    [Parameter]
    public bool? FollowsRoutine { get; set; }

    /// <summary>How to make those scenarios, as in @{ country = 'CH-ZH' }.</summary>
    [Parameter]
    public object? Scenarios { get; set; }

    private protected override void Execute()
    {
        if (Confirmed("Set the participation", Network))
        {
            var former = Await(Api.GetParticipationAsync(Network, Cancellation));
            var changed = former with
            {
                Helps = Helps ?? former.Helps,
                MaxKw = IsNamed(nameof(MaxKw)) ? MaxKw : former.MaxKw,
                MaxKwh = IsNamed(nameof(MaxKwh)) ? MaxKwh : former.MaxKwh,
                FollowsRoutine = FollowsRoutine ?? former.FollowsRoutine,
                Scenarios = IsNamed(nameof(Scenarios))
                    ? Records.Optional<ScenarioOptions>(Scenarios)
                    : former.Scenarios,
            };
            WriteObject(Await(Api.PutParticipationAsync(Network, changed, former.Version, Cancellation)));
        }
    }
}
