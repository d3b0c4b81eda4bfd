using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>
/// Changes a dispatch's plans ahead of a lead time, so that the batteries run neither full nor empty. If they need no
/// change, nothing is stored.
/// </summary>
/// <example>
/// $dispatch | New-DispatchRevision -Measurements @{ mv = @{ activeKw = @{ village = 530 }; soc = @{ bess = 0.2 } } }
/// </example>
[Cmdlet(VerbsCommon.New, "DispatchRevision", SupportsShouldProcess = true)]
[OutputType(typeof(Revision))]
public sealed class NewDispatchRevisionCommand : ConnectedCmdlet
{
    /// <summary>The dispatch's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Dispatch)]
    public string Id { get; set; } = "";

    /// <summary>What is measured, by network.</summary>
    [Parameter(Position = 1, Mandatory = true)]
    [Alias("Networks")]
    public object? Measurements { get; set; }

    /// <summary>A moment of the planned day, or before it. Default: now.</summary>
    [Parameter]
    [Invariant]
    public DateTimeOffset? Time { get; set; }

    /// <summary>The notice that a change needs. Default: 60.</summary>
    [Parameter]
    public int? LeadMinutes { get; set; }

    /// <summary>How many minutes of the plan may change after that. Default: 60.</summary>
    [Parameter]
    public int? WindowMinutes { get; set; }

    /// <summary>What a kW of change costs, as a share of what a kW of error costs. Default: 0.1.</summary>
    [Parameter]
    [Invariant]
    public double? Weight { get; set; }

    /// <summary>The readings of the last hours, each as @{ time = ...; networks = ... }.</summary>
    [Parameter]
    public object[]? Earlier { get; set; }

    private protected override void Execute()
    {
        var request = new RevisionRequest
        {
            Time = Time ?? DateTimeOffset.Now,
            Networks = Records.From<Dictionary<string, Measurements>>(Measurements!),
            LeadMinutes = LeadMinutes,
            WindowMinutes = WindowMinutes,
            Weight = Weight,
            Earlier = Earlier?.Select(Records.From<SetpointRequest>).ToArray(),
        };
        if (Confirmed("Revise the plans", Id))
        {
            var revision = Await(Api.RevisePlanAsync(Id, request, Cancellation));
            Warn(revision.Warnings);
            if (revision.Verdict == Verdicts.LimitsViolated)
            {
                WriteWarning("Limits are violated in the rest of the day. The property Violations lists them.");
            }

            WriteObject(revision);
        }
    }
}
