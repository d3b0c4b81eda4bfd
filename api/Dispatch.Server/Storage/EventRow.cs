using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using System.Globalization;
using Dispatch.Contracts;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Storage;

/// <summary>
/// An event. Each takes the number after the last, which only one of two rivals can. So events appear in the order of
/// their numbers, and a reader who asks for those after one misses none.
/// </summary>
[Index(nameof(NetworkId), nameof(Number))]
[Index(nameof(Time))]
internal sealed class EventRow
{
    [Key]
    [DatabaseGenerated(DatabaseGeneratedOption.None)]
    public required long Number { get; set; }

    public required string NetworkId { get; set; }

    public required string Kind { get; set; }

    public required DateTimeOffset Time { get; set; }

    /// <summary>A <see cref="GridEvent"/>, as webhooks get it.</summary>
    public required byte[] Body { get; set; }

    /// <summary>Of one length, so that ids sort as their numbers do.</summary>
    public static string IdOf(long number) => number.ToString("D12", CultureInfo.InvariantCulture);
}

/// <summary>A condition that has started, and not yet ended.</summary>
[PrimaryKey(nameof(NetworkId), nameof(Kind), nameof(Subject))]
internal sealed class ConditionRow
{
    public required string NetworkId { get; set; }

    public required string Kind { get; set; }

    /// <summary>Tells conditions of one kind apart.</summary>
    public required string Subject { get; set; }

    /// <summary>The day that it concerned when it started.</summary>
    public DateOnly? Date { get; set; }
}
