using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Stores a reading, and gets the setpoints under the plan in force.</summary>
/// <example>Send-DispatchReading mv @{ mv = @{ activeKw = @{ village = 530 }; soc = @{ bess = 0.48 } } }</example>
[Cmdlet(VerbsCommunications.Send, "DispatchReading", SupportsShouldProcess = true)]
[OutputType(typeof(Setpoints))]
public sealed class SendDispatchReadingCommand : ConnectedCmdlet
{
    /// <summary>The top network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>What is measured, by network.</summary>
    [Parameter(Position = 1, Mandatory = true)]
    [Alias("Networks")]
    public object? Measurements { get; set; }

    /// <summary>When it was measured. Default: now.</summary>
    [Parameter]
    [Invariant]
    public DateTimeOffset? Time { get; set; }

    private protected override void Execute()
    {
        if (Confirmed("Store a reading", Network))
        {
            WriteSetpoints(Await(Api.PostReadingAsync(Network, Records.Reading(Measurements!, Time), Cancellation)));
        }
    }
}
