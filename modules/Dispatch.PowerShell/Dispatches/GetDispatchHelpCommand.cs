using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets the energy that was asked and given between owners under a dispatch, a row per step.</summary>
/// <example>$dispatch | Get-DispatchHelp | Export-Csv help.csv</example>
[Cmdlet(VerbsCommon.Get, "DispatchHelp")]
[OutputType(typeof(HelpStep), typeof(HelpTotal))]
public sealed class GetDispatchHelpCommand : DispatchRunCmdlet
{
    /// <summary>A row per participant instead, with the sums of each direction.</summary>
    [Parameter]
    public SwitchParameter Total { get; set; }

    private protected override void Execute()
    {
        var account = Await(Api.GetHelpAsync(Id, Cancellation));
        Warn(account.Warnings);
        WriteObject(Total ? account.Totals : account.Items, enumerateCollection: true);
    }
}
