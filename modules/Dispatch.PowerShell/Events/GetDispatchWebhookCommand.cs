using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Gets a webhook, or all, without their secrets.</summary>
/// <example>Get-DispatchWebhook</example>
[Cmdlet(VerbsCommon.Get, "DispatchWebhook")]
[OutputType(typeof(Webhook))]
public sealed class GetDispatchWebhookCommand : ConnectedCmdlet
{
    /// <summary>The webhook's id. Default: all.</summary>
    [Parameter(Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Webhook)]
    public string? Id { get; set; }

    private protected override void Execute()
    {
        if (Id is null)
        {
            WriteAll(Client.ListWebhooksAsync(Cancellation));
        }
        else
        {
            WriteObject(Await(Api.GetWebhookAsync(Id, Cancellation)));
        }
    }
}
