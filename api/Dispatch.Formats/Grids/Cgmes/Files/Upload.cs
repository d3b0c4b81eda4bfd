using System.IO.Compression;
using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes.Files;

/// <summary>Finds the profiles in a ZIP, a ZIP of ZIPs or a bare XML file, and reads them into one model.</summary>
internal sealed class Upload(ReadingLimits limits)
{
    private readonly CimModel model = new();
    private readonly HashSet<(uint Crc32, long Length)> readProfiles = [];
    private readonly List<string> otherFiles = [];
    private long unreadBytes = (long)limits.UnpackedMegabytes << 20;
    private int entries;

    /// <summary>An estimate, up to the limit. XML packs to a twentieth or so.</summary>
    public static double UnpackedBytes(byte[] file, ReadingLimits limits)
    {
        if (Archives.CountRecords(file) > limits.Entries)
        {
            return 0;
        }

        var declared = Archives.Sum(file, entry => entry.Length * (HasEnding(entry.Name, ".zip") ? 20.0 : 1));
        return Math.Min(declared, (long)limits.UnpackedMegabytes << 20);
    }

    public CimModel Read(byte[] file)
    {
        if (Archives.IsZip(file))
        {
            ReadArchive(file, "", level: 1);
        }
        else
        {
            using var bare = new EntryStream(Archives.Open(file), Count);
            ProfileParser.Read(bare, "file", model, limits);
        }

        model.Complete();
        var found = otherFiles.Count > 0 ? $", only {FileFaults.List(otherFiles)}" : "";
        return model.Files.Count > 0
            ? model
            : throw FileFaults.Unreadable("file", $"holds no CGMES profile (RDF/XML){found}");
    }

    // The end of a path tells files apart.
    private static string PlaceOf(string path) =>
        path.Length == 0 ? "file" : FileFaults.Quote(path.Length > 60 ? $"...{path[^57..]}" : path);

    // macOS adds a file of metadata for each real one, with the same ending.
    private static bool IsClutter(string path) =>
        path.Split('/', '\\') is var parts
        && (
            parts[^1].Length == 0 || parts[^1].StartsWith("._", StringComparison.Ordinal) || parts.Contains("__MACOSX")
        );

    private static bool HasEnding(string path, params string[] endings) =>
        endings.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    private static void Verify(ZipArchiveEntry entry, EntryStream stream)
    {
        stream.Progress = null;
        stream.CopyTo(Stream.Null);
        if (stream.Crc32 != entry.Crc32)
        {
            throw new InvalidDataException();
        }
    }

    private void ReadArchive(ArraySegment<byte> bytes, string path, int level)
    {
        if (level > limits.ZipLevels)
        {
            throw FileFaults.Exceeded(PlaceOf(path), "lies in more levels of ZIPs", limits.ZipLevels);
        }

        RequireEntries(Archives.CountRecords(bytes));
        Unpacking(path, () =>
        {
            using var archive = new ZipArchive(Archives.Open(bytes));
            RequireEntries(entries += archive.Entries.Count);

            // The declared sizes refuse most at once. The bytes that are really read are counted as well.
            RequireBytes(archive.Entries.Sum(entry => (double)entry.Length));
            foreach (var entry in archive.Entries.Where(entry => !IsClutter(entry.FullName)))
            {
                var inner = path.Length == 0 ? entry.FullName : $"{path}/{entry.FullName}";
                Unpacking(inner, () => ReadEntry(entry, inner, level));
            }
        });
    }

    private void ReadEntry(ZipArchiveEntry entry, string path, int level)
    {
        if (entry.IsEncrypted)
        {
            throw FileFaults.Unreadable(PlaceOf(path), "is encrypted; pack the profiles without a password");
        }

        using var packed = entry.Open();
        using var stream = new EntryStream(packed, Count);
        if (Archives.IsZip(stream.Head) || HasEnding(path, ".zip"))
        {
            using var copy = new MemoryStream((int)Math.Min(entry.Length, Array.MaxLength));
            stream.CopyTo(copy);
            Verify(entry, stream);
            ReadArchive(new(copy.GetBuffer(), 0, (int)copy.Length), path, level + 1);
        }
        else if (XmlText.IsRdf(stream.Head) || (HasEnding(path, ".xml", ".rdf") && !XmlText.IsOtherXml(stream.Head)))
        {
            // A profile often lies beside its own ZIP, and the boundary set in each model's.
            if (readProfiles.Add((entry.Crc32, entry.Length)))
            {
                ProfileParser.Read(stream, PlaceOf(path), model, limits);
            }

            Verify(entry, stream);
        }
        else
        {
            // Damage can make a profile look like any other file.
            Verify(entry, stream);
            otherFiles.Add(PlaceOf(path));
        }
    }

    private static void Unpacking(string path, Action unpack)
    {
        try
        {
            unpack();
        }
        catch (Exception exception)
            when (exception is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw FileFaults.Unreadable(
                PlaceOf(path),
                "cannot be unpacked: the ZIP is damaged or cut short, or uses another method than Deflate"
            );
        }
    }

    private void Count(int bytes)
    {
        RequireBytes(bytes);
        unreadBytes -= bytes;
    }

    private void RequireBytes(double bytes)
    {
        if (bytes > unreadBytes)
        {
            throw FileFaults.Exceeded(
                "file",
                "unpacks to more",
                limits.UnpackedMegabytes,
                " MB (Dispatch:Limits:MaxUploadMegabytes)"
            );
        }
    }

    private void RequireEntries(int count)
    {
        if (count > limits.Entries)
        {
            throw FileFaults.Exceeded("file", "has more ZIP entries", limits.Entries);
        }
    }
}
