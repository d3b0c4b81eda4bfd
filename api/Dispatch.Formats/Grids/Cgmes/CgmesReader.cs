namespace Dispatch.Formats.Grids.Cgmes;

/// <summary>Turns a CGMES model into our elements.</summary>
internal static class CgmesReader
{
    public static bool Recognises(byte[] file) => file.AsSpan().StartsWith("PK"u8);

    public static SourceGrid Read(byte[] file) =>
        throw FileFaults.Unreadable("file", $"is a ZIP of {file.Length} bytes");
}
