using Dispatch.Contracts;
using Dispatch.Threading;

namespace Dispatch.Planning.Admm;

/// <summary>Talks to all participants of a coordination.</summary>
internal static class Participants
{
    /// <summary>Whether it may be sent the rounds' fields that version 1 lacks.</summary>
    public static bool SpeaksVersion2(this IParticipant participant) =>
        participant.ProtocolVersion > ProtocolVersions.First;

    /// <summary>
    /// Plays a round with all at once. Remote participants are asked first, so that they work while the local ones do.
    /// </summary>
    public static RoundReply[] Ask(
        this IReadOnlyList<IParticipant> participants,
        Func<int, RoundRequest> roundOf,
        CancellationToken cancellation
    )
    {
        var replies = new Task<RoundReply>[participants.Count];
        int[] order =
        [
            .. Enumerable.Range(0, participants.Count).OrderBy(index => participants[index] is LocalParticipant),
        ];
        ParallelLoop.For(order.Length, place =>
            replies[order[place]] = participants[order[place]].PlayAsync(roundOf(order[place]), cancellation)
        );
        return Task.WhenAll(replies).GetAwaiter().GetResult();
    }
}
