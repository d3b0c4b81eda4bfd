using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using Dispatch.Contracts;

namespace Dispatch.Formats.History.Files;

/// <summary>A file of an upload, with its name if it came from a ZIP.</summary>
internal sealed record PackedFile(string? Name, ArraySegment<byte> Bytes);

/// <summary>Unpacks ZIP and gzip. All that one upload unpacks to, its workbooks too, shares one limit.</summary>
internal sealed class Packages(long limit)
{
    private const int MaxFiles = 5000,
        MaxDepth = 3;

    // What a packed file within a ZIP is expected to unpack to, per byte.
    private const int InnerRatio = 10;
    private long used;

    /// <summary>zip or gzip; null for any other file, and for a workbook, which is a ZIP only inside.</summary>
    public static string? KindOf(ArraySegment<byte> file) =>
        file.AsSpan().StartsWith((ReadOnlySpan<byte>)[0x1F, 0x8B]) ? "gzip"
        : Archives.IsZip(file) && !IsWorkbook(file) ? "zip"
        : null;

    /// <summary>Found without keeping any of it. Counting stops soon after the limit.</summary>
    public static double UnpackedBytes(ArraySegment<byte> file, long limit)
    {
        if (KindOf(file) == "gzip")
        {
            return GzipLength(file, limit);
        }

        var declared = Archives.CountRecords(file) > 2 * MaxFiles ? 0 : Archives.Sum(file, entry => entry.Length);
        return declared is 0 || declared > limit
            ? declared
            : Math.Min(limit, Archives.Sum(file, entry => entry.Length * (IsPacked(entry) ? InnerRatio : 1)));
    }

    /// <summary>One at a time, so that only one is in memory.</summary>
    /// <param name="wanted">The name of the only file to take from a ZIP that has such a one.</param>
    public IEnumerable<PackedFile> Unpack(PackedFile file, string? wanted, int depth = 0) =>
        KindOf(file.Bytes) switch
        {
            null => [Counted(file)],
            _ when depth == MaxDepth => throw FileFaults.Unreadable("file", $"is packed more than {MaxDepth} deep"),
            "gzip" => Unpack(file with { Bytes = Gunzip(file) }, wanted, depth + 1),
            _ => Unzip(file, wanted).SelectMany(inner => Unpack(inner, wanted, depth + 1)),
        };

    public static bool IsNamed(string path, string? wanted) =>
        wanted is not null && (path == wanted || path.EndsWith($"/{wanted}", StringComparison.Ordinal));

    public static DispatchException TooLarge(long limit) =>
        new(
            ProblemCodes.BodyTooLarge,
            $"Unpacked, the file is larger than the limit of {limit >> 20} MB (Dispatch:Limits:MaxUploadMegabytes)."
        );

    private static bool IsWorkbook(ArraySegment<byte> file) =>
        Archives.CountRecords(file) <= 2 * MaxFiles
        && Archives.Sum(file, entry => entry.FullName is "[Content_Types].xml" or "xl/workbook.xml" ? 1 : 0) > 0;

    private static bool IsPacked(ZipArchiveEntry entry) =>
        Path.GetExtension(entry.Name).ToUpperInvariant() is ".ZIP" or ".GZ" or ".XLSX";

    // Folders, and what an operating system leaves in them.
    private static bool IsContent(ZipArchiveEntry entry) =>
        entry.Name is not ("" or ['.', ..] or "Thumbs.db")
        && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal);

    private static long GzipLength(ArraySegment<byte> file, long limit)
    {
        using var gzip = new GZipStream(Archives.Open(file), CompressionMode.Decompress);
        var (chunk, length) = (new byte[1 << 16], 0L);
        try
        {
            while (length <= limit && gzip.Read(chunk) is > 0 and var read)
            {
                length += read;
            }
        }
        catch (InvalidDataException)
        {
            // Unpacking it names the damage.
        }

        return length;
    }

    private static DispatchException Damaged(string? name, string kind) =>
        FileFaults.Unreadable(
            name is null ? "file" : FileFaults.Quote(name),
            $"is a {kind} that is damaged, cut short or encrypted"
        );

    private static T Opening<T>(string? name, Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception exception)
            when (exception is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw Damaged(name, "packed file");
        }
    }

    private PackedFile Counted(PackedFile file)
    {
        Take(Archives.Sum(file.Bytes, entry => entry.Length));
        return file;
    }

    private void Take(double bytes) =>
        used = bytes >= 0 && used + bytes <= limit ? used + (long)bytes : throw TooLarge(limit);

    private byte[] Gunzip(PackedFile file)
    {
        var length = GzipLength(file.Bytes, limit - used);
        Take(length);
        var bytes = new byte[length];
        using var gzip = new GZipStream(Archives.Open(file.Bytes), CompressionMode.Decompress);
        Opening(file.Name, () => gzip.ReadAtLeast(bytes, bytes.Length) + gzip.ReadByte());

        // The library takes a stream that is cut short for whole. A whole one ends in its last member's CRC and length.
        var trailer = file.Bytes.Count >= 18 ? file.Bytes[^8..] : throw Damaged(file.Name, "gzip");
        var last = BinaryPrimitives.ReadUInt32LittleEndian(trailer[4..]);
        return
            last <= length
            && Crc32.HashToUInt32(bytes.AsSpan((int)(length - last)))
                == BinaryPrimitives.ReadUInt32LittleEndian(trailer)
            ? bytes
            : throw Damaged(file.Name, "gzip");
    }

    private IEnumerable<PackedFile> Unzip(PackedFile file, string? wanted)
    {
        var tooMany = FileFaults.Unreadable("file", $"is a ZIP of more than {MaxFiles} files");
        using var archive =
            Archives.CountRecords(file.Bytes) <= 2 * MaxFiles
                ? Opening(file.Name, () => new ZipArchive(Archives.Open(file.Bytes)))
                : throw tooMany;
        var entries = Opening(file.Name, () => archive.Entries.Where(IsContent).ToList());
        if (entries.Exists(entry => IsNamed(entry.FullName, wanted)))
        {
            entries.RemoveAll(entry => !IsNamed(entry.FullName, wanted));
        }

        Take(entries.Count <= MaxFiles ? entries.Sum(entry => (double)entry.Length) : throw tooMany);
        foreach (var entry in entries.OrderBy(entry => entry.FullName, StringComparer.Ordinal))
        {
            var (name, bytes) = (
                file.Name is null ? entry.FullName : $"{file.Name}/{entry.FullName}",
                new byte[entry.Length]
            );
            using var stream = Opening(name, entry.Open);
            Opening(name, () => stream.ReadAtLeast(bytes, bytes.Length));

            // The library does not check the CRC, and a changed digit would pass for a reading.
            yield return Crc32.HashToUInt32(bytes) == entry.Crc32
                ? new(name, bytes)
                : throw Damaged(name, "packed file");
        }
    }
}
