using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Runs a routine now for a day, past or future, as of its planAt.</summary>
/// <example>Invoke-DispatchRoutine mv (Get-Date) -Wait</example>
[Cmdlet(VerbsLifecycle.Invoke, "DispatchRoutine", SupportsShouldProcess = true)]
[OutputType(typeof(DispatchRun))]
public sealed class InvokeDispatchRoutineCommand : ConnectedCmdlet
{
    /// <summary>The top network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>The day, in the network's zone.</summary>
    [Parameter(Position = 1, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Day")]
    [Invariant]
    public DateTime Date { get; set; }

    /// <summary>Wait for the end, showing progress.</summary>
    [Parameter]
    public SwitchParameter Wait { get; set; }

    private protected override void Execute()
    {
        var date = DateOnly.FromDateTime(Date);
        if (Confirmed($"Run the routine for {date:O}", Network))
        {
            var dispatch = Await(Api.RunRoutineAsync(Network, new() { Date = date }, null, Cancellation));
            if (Wait)
            {
                dispatch = AwaitWithProgress($"Dispatch of {Network}", progress =>
                    Client.WaitForDispatchAsync(dispatch.Id, progress, Cancellation)
                );
            }

            WarnIfUnfit(dispatch.Id, dispatch.Verdict, dispatch.Converged);
            WriteObject(dispatch);
        }
    }
}
