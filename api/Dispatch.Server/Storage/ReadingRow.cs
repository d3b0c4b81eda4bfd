using System.ComponentModel.DataAnnotations;
using Dispatch.Contracts;
using Dispatch.Series;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Storage;

/// <summary>A reading that was posted for a top network. It never changes.</summary>
[PrimaryKey(nameof(NetworkId), nameof(Time))]
[Index(nameof(ReceivedAt))]
internal sealed class ReadingRow
{
    public required string NetworkId { get; set; }

    public required DateTimeOffset Time { get; set; }

    public required DateTimeOffset ReceivedAt { get; set; }

    /// <summary>The longest that it holds.</summary>
    public required int StepMinutes { get; set; }

    /// <summary>What can be learned from it, by channel.</summary>
    public required byte[] Values { get; set; }

    /// <summary>A <see cref="StoredReading"/>.</summary>
    public required byte[] Body { get; set; }

    public static Sample SampleOf(DateTimeOffset time, int stepMinutes, byte[] values) =>
        new(time, stepMinutes, Stored.Unpack<Dictionary<string, double>>(values));

    public StoredReading Read() => Stored.Unpack<StoredReading>(Body);
}

/// <summary>
/// A reading that has not yet gone fully into its day, or into the history. So storing one costs the same however long
/// those are.
/// </summary>
[PrimaryKey(nameof(NetworkId), nameof(Use), nameof(Time))]
internal sealed class BacklogRow
{
    public const string Days = "days",
        History = "history";

    public required string NetworkId { get; set; }

    public required string Use { get; set; }

    public required DateTimeOffset Time { get; set; }

    /// <summary>Whether it is in the means so far, and only waits for the intervals that it reaches to end.</summary>
    [ConcurrencyCheck]
    public bool IsCounted { get; set; }

    public static BacklogRow Of(ReadingRow reading, string use) =>
        new()
        {
            NetworkId = reading.NetworkId,
            Use = use,
            Time = reading.Time,
        };
}
