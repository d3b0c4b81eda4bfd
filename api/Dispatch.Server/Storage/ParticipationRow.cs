using System.ComponentModel.DataAnnotations;
using Dispatch.Contracts;

namespace Dispatch.Server.Storage;

/// <summary>What a network's owner lets an aggregator ask of it. Without a row, the defaults hold.</summary>
internal sealed class ParticipationRow
{
    [Key]
    public required string NetworkId { get; set; }

    [ConcurrencyCheck]
    public string Version { get; set; } = "";

    public byte[] Body { get; set; } = [];

    public Participation Read() => Stored.Unpack<Participation>(Body) with { Network = NetworkId, Version = Version };
}
