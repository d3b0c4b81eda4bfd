using Dispatch.Contracts;
using Dispatch.Server.Access;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Events;

/// <summary>What a webhook must hold.</summary>
internal sealed class WebhookRules : Rules<Webhook>
{
    public WebhookRules() =>
        Holds(
                webhook => webhook.Url,
                url => Outbound.SafeUrl(url) is not null,
                "must be an https address (http only on loopback), without a user or fragment"
            )
            .Holds(
                webhook => webhook.Secret,
                secret => secret is null || WebhookSignature.KeyOf(secret) is not null,
                "must be whsec_ followed by 16 to 64 random bytes in base64"
            )
            .Holds(
                webhook => webhook.Kinds,
                kinds => kinds is not [],
                "must list at least one kind, or be left out for all"
            )
            .Holds(
                webhook => webhook.Networks,
                networks => networks is null || (networks.Length > 0 && networks.All(Rules.IsId)),
                "must list at least one network's id, or be left out for all"
            );
}
