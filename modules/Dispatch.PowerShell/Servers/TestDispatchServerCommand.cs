using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Tells whether the server can reach its database and take work.</summary>
/// <example>if (-not (Test-DispatchServer)) { exit 1 }</example>
[Cmdlet(VerbsDiagnostic.Test, "DispatchServer")]
[OutputType(typeof(bool))]
public sealed class TestDispatchServerCommand : ConnectedCmdlet
{
    /// <summary>Ask only whether it runs.</summary>
    [Parameter]
    public SwitchParameter Liveness { get; set; }

    private protected override void Execute()
    {
        try
        {
            Await(Liveness ? Api.GetLivenessAsync(Cancellation) : Api.GetReadinessAsync(Cancellation));
            WriteObject(true);
        }
        catch (Exception exception) when (exception is DispatchException or HttpRequestException)
        {
            WriteVerbose(exception.Message);
            WriteObject(false);
        }
    }
}
