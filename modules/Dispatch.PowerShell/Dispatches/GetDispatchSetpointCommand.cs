using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets the battery setpoints that keep a dispatch's plan from now on.</summary>
/// <example>
/// $dispatch | Get-DispatchSetpoint -Measurements @{ mv = @{ activeKw = @{ village = 530 }; soc = @{ bess = 0.48 } } }
/// </example>
[Cmdlet(VerbsCommon.Get, "DispatchSetpoint")]
[OutputType(typeof(Setpoints))]
public sealed class GetDispatchSetpointCommand : ConnectedCmdlet
{
    /// <summary>The dispatch's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Dispatch)]
    public string Id { get; set; } = "";

    /// <summary>What is measured, by network.</summary>
    [Parameter(Position = 1, Mandatory = true)]
    [Alias("Networks")]
    public object? Measurements { get; set; }

    /// <summary>A moment of the planned day. Default: now.</summary>
    [Parameter]
    [Invariant]
    public DateTimeOffset? Time { get; set; }

    private protected override void Execute() =>
        WriteSetpoints(Await(Api.GetSetpointsAsync(Id, Records.Reading(Measurements!, Time), Cancellation)));
}
