using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Storage;

/// <summary>A large part of a job, as JSON.</summary>
[PrimaryKey(nameof(JobNumber), nameof(Name))]
internal sealed class DocumentRow
{
    public const string Inputs = "inputs",
        Result = "result",
        Plans = "plans",
        Checkpoint = "checkpoint",
        Partners = "partners";

    public long JobNumber { get; set; }

    public required string Name { get; set; }

    public required byte[] Body { get; set; }

    public static DocumentRow Of<T>(string name, T value) => new() { Name = name, Body = Stored.Pack(value) };
}
