using Dispatch.Contracts;
using Dispatch.Server.Access;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Participants;

/// <summary>What the registration of another operator's server must hold.</summary>
internal sealed class ParticipantRules : Rules<Participant>
{
    public ParticipantRules() =>
        Label(participant => participant.Name)
            .Id(participant => participant.Network)
            .Holds(
                participant => participant.Key,
                key =>
                    key is null
                    || (key.Length is > 0 and <= 500 && key.All(character => character is > ' ' and <= '~')),
                "must be the key as it was issued"
            )
            .Holds(
                participant => participant.Url,
                url => Outbound.SafeUrl(url) is { Query: "" },
                "must be an https address (http only on loopback), without a user, query or fragment"
            );
}
