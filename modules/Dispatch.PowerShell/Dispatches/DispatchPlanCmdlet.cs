using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>A cmdlet that hands out one network's plan from a dispatch.</summary>
public abstract class DispatchPlanCmdlet : ConnectedCmdlet
{
    /// <summary>The network whose plan it is. Default: the top one.</summary>
    [Parameter]
    [IdCompleter(Ids.Network)]
    public string? Network { get; set; }

    /// <summary>The number of a revision, or 0 for the day-ahead plan. Default: the latest.</summary>
    [Parameter]
    public int? Revision { get; set; }

    /// <summary>Fetches it, and warns if it is unfit for use.</summary>
    private protected Plan GetPlan(string id)
    {
        var plan = Await(Api.GetPlanAsOfAsync(id, Revision, Network, Cancellation));
        WarnIfUnfit(id, plan.Verdict, plan.Converged, plan.Revision);
        return plan;
    }
}
