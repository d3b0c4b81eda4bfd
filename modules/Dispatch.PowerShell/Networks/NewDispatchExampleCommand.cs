using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Stores three synthetic networks with history until now and prices, and gives the top one.</summary>
/// <example>New-DispatchExample | Get-DispatchHistory</example>
[Cmdlet(VerbsCommon.New, "DispatchExample", SupportsShouldProcess = true)]
[OutputType(typeof(Network))]
public sealed class NewDispatchExampleCommand : ConnectedCmdlet
{
    private protected override void Execute()
    {
        if (Confirmed("Store the synthetic example", "example-mv"))
        {
            WriteObject(Await(Api.CreateExampleAsync(Cancellation)));
        }
    }
}
