using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>A cmdlet that decides about one finding.</summary>
public abstract class FindingCmdlet : SeriesCmdlet
{
    /// <summary>The finding's id.</summary>
    [Parameter(Position = 2, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    public string Id { get; set; } = "";

    /// <summary>Why, for those who come after.</summary>
    [Parameter]
    public string? Note { get; set; }

    private protected void Decide(string action)
    {
        if (Confirmed($"{char.ToUpperInvariant(action[0])}{action[1..]} {Id} in series {Series}", Network))
        {
            HistoryDecisionRequest request = new()
            {
                Series = Series,
                Action = action,
                Finding = Id,
                Note = Note,
            };
            WriteObject(WithNetwork(Await(Api.DecideHistoryAsync(Network, request, Cancellation)), Network));
        }
    }
}
