using Dispatch.Contracts;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Storage;

/// <summary>A revision of a dispatch's plans. Its key lets only one of two rivals have a number.</summary>
[PrimaryKey(nameof(JobNumber), nameof(Number))]
internal sealed class RevisionRow
{
    public long JobNumber { get; set; }

    public int Number { get; set; }

    /// <summary>Of the request, by which a repeat is known.</summary>
    public required string RequestHash { get; set; }

    public required byte[] Body { get; set; }

    public Revision Read() => Stored.Unpack<Revision>(Body);
}
