using System.Management.Automation;
using System.Net;
using System.Security;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>
/// Has events sent to an address, signed by the Standard Webhooks scheme. One that is set already keeps its -Kinds and
/// -Networks unless they are named, and $null takes them away.
/// </summary>
/// <example>
/// Set-DispatchWebhook alerts https://alerts.example.org/dispatch -Secret (Read-Host -AsSecureString)
/// </example>
[Cmdlet(VerbsCommon.Set, "DispatchWebhook", SupportsShouldProcess = true)]
[OutputType(typeof(Webhook))]
public sealed class SetDispatchWebhookCommand : ConnectedCmdlet
{
    /// <summary>The webhook's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [IdCompleter(Ids.Webhook)]
    public string Id { get; set; } = "";

    /// <summary>The receiver's address: https, unless it is on loopback.</summary>
    [Parameter(Position = 1, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    public string Url { get; set; } = "";

    /// <summary>whsec_ and 16 to 64 random bytes in base64. Needed for a new webhook or a new address.</summary>
    [Parameter]
    public SecureString? Secret { get; set; }

    /// <summary>Send only these kinds. Default: all.</summary>
    [Parameter(ValueFromPipelineByPropertyName = true)]
    public string[]? Kinds { get; set; }

    /// <summary>Send only the events of these top networks. Default: all.</summary>
    [Parameter(ValueFromPipelineByPropertyName = true)]
    public string[]? Networks { get; set; }

    private protected override void Execute()
    {
        if (Confirmed("Set webhook", Id))
        {
            var former = FindStored(() => Api.GetWebhookAsync(Id, Cancellation));
            var webhook = new Webhook
            {
                Url = Url,
                Secret = Secret is null ? null : new NetworkCredential("", Secret).Password,
                Kinds = IsNamed(nameof(Kinds)) ? Kinds : former?.Kinds,
                Networks = IsNamed(nameof(Networks)) ? Networks : former?.Networks,
            };
            var stored = Await(Api.PutWebhookAsync(Id, webhook, former?.Version, Cancellation));
            Warn(stored.Warnings);
            WriteObject(stored);
        }
    }
}
