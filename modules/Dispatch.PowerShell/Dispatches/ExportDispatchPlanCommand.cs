using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>
/// Writes a network's plan as CSV, with ISO times and decimal points under every culture. It warns as Get-DispatchPlan
/// does.
/// </summary>
/// <example>$dispatch | Export-DispatchPlan -Path plan.csv</example>
[Cmdlet(VerbsData.Export, "DispatchPlan", SupportsShouldProcess = true)]
public sealed class ExportDispatchPlanCommand : DispatchPlanCmdlet
{
    /// <summary>The dispatch's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Dispatch")]
    [IdCompleter(Ids.Dispatch)]
    public string Id { get; set; } = "";

    /// <summary>The file to write.</summary>
    [Parameter(Position = 1, Mandatory = true)]
    public string Path { get; set; } = "";

    private protected override void Execute()
    {
        if (Confirmed($"Write {Path}", Id))
        {
            // The CSV does not carry the verdict.
            var csv = Await(Api.GetPlanCsvAsOfAsync(Id, GetPlan(Id).Revision ?? 0, Network, Cancellation));
            File.WriteAllText(FullPath(Path), csv);
        }
    }
}
