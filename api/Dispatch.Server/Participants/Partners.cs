using Dispatch.Server.Jobs;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Participants;

/// <summary>
/// Says that a dispatch was coordinated under version 2 of the protocol, and so goes on across owners on the day.
/// </summary>
/// <param name="Coordinations">On an aggregator: the id of each such participant's coordination. Else empty.</param>
internal sealed record Partners(Dictionary<string, string> Coordinations)
{
    /// <summary>Null for any other dispatch.</summary>
    public static async Task<Partners?> FindAsync(DispatchDb db, JobRow job) =>
        await db.FindDocumentAsync(job, DocumentRow.Partners) is { } json ? Stored.Unpack<Partners>(json) : null;

    public DocumentRow ToDocument() => DocumentRow.Of(DocumentRow.Partners, this);
}
