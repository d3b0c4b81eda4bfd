using Dispatch.Contracts;

namespace Dispatch.Planning.Admm;

/// <summary>
/// The owner of a downstream network, in this process or on another server. It shows only its connection.
/// </summary>
public interface IParticipant
{
    /// <summary>What it could not do as it was asked, for the result.</summary>
    string? Warning => null;

    /// <summary>The version of the protocol that it speaks. It is sent nothing that a later one has added.</summary>
    int ProtocolVersion { get; }

    Task<RoundReply> PlayAsync(RoundRequest round, CancellationToken cancellation);
}
