using System.Management.Automation;

namespace Dispatch.PowerShell;

/// <summary>Deletes a webhook.</summary>
/// <example>Remove-DispatchWebhook alerts</example>
[Cmdlet(VerbsCommon.Remove, "DispatchWebhook", SupportsShouldProcess = true)]
public sealed class RemoveDispatchWebhookCommand : ConnectedCmdlet
{
    /// <summary>The webhook's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Webhook)]
    public string Id { get; set; } = "";

    private protected override void Execute()
    {
        if (Confirmed("Remove webhook", Id))
        {
            Await(Api.DeleteWebhookAsync(Id, Cancellation));
        }
    }
}
