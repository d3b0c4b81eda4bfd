using System.IO.Compression;

namespace Dispatch.Formats;

/// <summary>What can be told of a ZIP without unpacking it.</summary>
internal static class Archives
{
    public static bool IsZip(ReadOnlySpan<byte> file) =>
        file.StartsWith("PK\u0003\u0004"u8) || file.StartsWith("PK\u0005\u0006"u8);

    /// <summary>At least its entries. The library loads the whole directory at once, so this comes first.</summary>
    public static int CountRecords(ReadOnlySpan<byte> file) => file.Count("PK\u0001\u0002"u8);

    public static MemoryStream Open(ArraySegment<byte> file) =>
        new(file.Array!, file.Offset, file.Count, writable: false);

    /// <summary>
    /// The sum over its entries; 0 for any other file. An entry's stream ends at its declared length, so a false one
    /// cannot bring in more.
    /// </summary>
    public static double Sum(ArraySegment<byte> file, Func<ZipArchiveEntry, double> bytesOf)
    {
        try
        {
            using var archive = IsZip(file) ? new ZipArchive(Open(file)) : null;
            return archive?.Entries.Sum(bytesOf) ?? 0;
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException or ArgumentException)
        {
            // Reading it names the damage.
            return 0;
        }
    }
}
