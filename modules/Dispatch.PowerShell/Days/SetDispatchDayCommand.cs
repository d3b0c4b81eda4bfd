using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Puts a dispatch in force for its day by hand. Steps that have begun keep their plan.</summary>
/// <example>Start-Dispatch mv tomorrow -Wait | Set-DispatchDay</example>
[Cmdlet(VerbsCommon.Set, "DispatchDay", SupportsShouldProcess = true)]
[OutputType(typeof(DayRecord))]
public sealed class SetDispatchDayCommand : ConnectedCmdlet
{
    /// <summary>The dispatch's id. Its network and day follow from it.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Dispatch)]
    public string Id { get; set; } = "";

    private protected override void Execute()
    {
        if (Confirmed("Put the dispatch in force", Id))
        {
            var dispatch = Await(Api.GetDispatchAsync(Id, Cancellation));
            var date = dispatch.Day ?? throw new ArgumentException($"Dispatch {Id} has no plan.");
            var day = Await(Api.PutDayDispatchAsync(dispatch.Network, date, new() { Id = Id }, Cancellation));
            WarnIfUnfit(Id, dispatch.Verdict, dispatch.Converged);
            Warn(day.Warnings);
            WriteObject(day);
        }
    }
}
