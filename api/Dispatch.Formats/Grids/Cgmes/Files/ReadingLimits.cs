namespace Dispatch.Formats.Grids.Cgmes.Files;

/// <summary>Bounds the time and memory that a small upload can ask for.</summary>
/// <param name="UnpackedMegabytes">Of all entries together, at every level of nesting.</param>
internal sealed record ReadingLimits(int UnpackedMegabytes)
{
    public int Entries { get; init; } = 2000;

    /// <summary>A ZIP of profiles has one level, and a ZIP of ZIPs two.</summary>
    public int ZipLevels { get; init; } = 3;

    /// <summary>CGMES needs three: the root, an object and a property.</summary>
    public int XmlLevels { get; init; } = 16;

    /// <summary>Of one tag, text or comment, which the XML reader holds whole.</summary>
    public int XmlNodeMegabytes { get; init; } = 1;

    /// <summary>Different names of tags and attributes in one file, which the XML reader keeps.</summary>
    public int XmlNames { get; init; } = 20_000;

    public int Objects { get; init; } = 1_000_000;
}
