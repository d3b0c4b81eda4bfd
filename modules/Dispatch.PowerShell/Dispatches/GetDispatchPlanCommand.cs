using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>
/// Gets a network's plan, a row per step. It warns if limits are violated or the dispatch has not converged.
/// </summary>
/// <example>$dispatch | Get-DispatchPlan | Export-Csv plan.csv</example>
[Cmdlet(VerbsCommon.Get, "DispatchPlan")]
[OutputType(typeof(PlanRow))]
public sealed class GetDispatchPlanCommand : DispatchPlanCmdlet
{
    /// <summary>The dispatch's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Dispatch")]
    [IdCompleter(Ids.Dispatch)]
    public string Id { get; set; } = "";

    private protected override void Execute()
    {
        var plan = GetPlan(Id);
        WriteObject(
            plan.Items.Select(step => new PlanRow(plan.Network, step.Step, step.Start, step.PlanKw, step.PlanKvar)),
            enumerateCollection: true
        );
    }
}
