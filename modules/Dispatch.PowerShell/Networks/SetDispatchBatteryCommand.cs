using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Adds a battery to a network, or replaces the one of that id.</summary>
/// <example>Set-DispatchBattery town -Battery bess -Bus 11 -RatedKva 500 -CapacityKwh 1000</example>
[Cmdlet(VerbsCommon.Set, "DispatchBattery", SupportsShouldProcess = true)]
[Alias("Add-DispatchBattery")]
[OutputType(typeof(Network))]
public sealed class SetDispatchBatteryCommand : ConnectedCmdlet
{
    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>The battery's id.</summary>
    [Parameter(Position = 1, Mandatory = true)]
    [Alias("Name")]
    public string Battery { get; set; } = "";

    /// <summary>The id of its bus.</summary>
    [Parameter(Mandatory = true)]
    public string Bus { get; set; } = "";

    /// <summary>The converter's rating.</summary>
    [Parameter(Mandatory = true)]
    [Invariant]
    public double RatedKva { get; set; }

    /// <summary>The capacity.</summary>
    [Parameter(Mandatory = true)]
    [Invariant]
    public double CapacityKwh { get; set; }

    /// <summary>The highest charging power. Default: the rating.</summary>
    [Parameter]
    [Invariant]
    public double? MaxChargeKw { get; set; }

    /// <summary>The highest discharging power. Default: the rating.</summary>
    [Parameter]
    [Invariant]
    public double? MaxDischargeKw { get; set; }

    /// <summary>The lowest state of charge. Default: 0.1.</summary>
    [Parameter]
    [Invariant]
    public double? MinSoc { get; set; }

    /// <summary>The highest state of charge. Default: 0.9.</summary>
    [Parameter]
    [Invariant]
    public double? MaxSoc { get; set; }

    /// <summary>The state of charge at the start. Default: 0.5.</summary>
    [Parameter]
    [Invariant]
    public double? InitialSoc { get; set; }

    /// <summary>The state of charge to reach at the end.</summary>
    [Parameter]
    [Invariant]
    public double? FinalSoc { get; set; }

    /// <summary>The loss at rated power. Default: 0.</summary>
    [Parameter]
    [Invariant]
    public double? LossAtRatedPercent { get; set; }

    /// <summary>The cost of its use. Default: the dispatch's.</summary>
    [Parameter]
    [Invariant]
    public double? Effort { get; set; }

    /// <summary>The price of wear per MWh charged or discharged. Default: 0.</summary>
    [Parameter]
    [Invariant]
    public double? WearPerMwh { get; set; }

    private protected override void Execute()
    {
        if (Confirmed($"Set battery {Battery}", Network))
        {
            var battery = new Battery
            {
                Id = Battery,
                Bus = Bus,
                RatedKva = RatedKva,
                CapacityKwh = CapacityKwh,
                MaxChargeKw = MaxChargeKw,
                MaxDischargeKw = MaxDischargeKw,
                MinSoc = MinSoc ?? 0.1,
                MaxSoc = MaxSoc ?? 0.9,
                InitialSoc = InitialSoc ?? 0.5,
                FinalSoc = FinalSoc,
                LossAtRatedPercent = LossAtRatedPercent,
                Effort = Effort,
                WearPerMwh = WearPerMwh,
            };
            WriteObject(Await(Api.SetBatteryAsync(Network, battery, Cancellation)));
        }
    }
}
