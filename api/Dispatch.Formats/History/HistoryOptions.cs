using Dispatch.Contracts;
using Dispatch.Formats.History.Files;

namespace Dispatch.Formats.History;

/// <summary>What a user may tell about a file; null leaves it to the file.</summary>
/// <param name="NetworkZone">The zone of stamps, if neither the user nor the file names one.</param>
/// <param name="MaxUnpackedBytes">The limit on what a workbook, ZIP or gzip unpacks to.</param>
public sealed record HistoryOptions(string NetworkZone, long MaxUnpackedBytes)
{
    /// <summary>The header or tag of the only series to read.</summary>
    public string? Column { get; init; }

    /// <summary>The name to store that series under.</summary>
    public string? Series { get; init; }

    public string? TimeZone { get; init; }

    public string? Unit { get; init; }

    /// <summary>start or end.</summary>
    public string? Stamps { get; init; }

    /// <summary>dmy, mdy or ymd.</summary>
    public string? DateOrder { get; init; }

    /// <summary>comma or point.</summary>
    public string? DecimalMark { get; init; }

    public int? StepMinutes { get; init; }

    /// <summary>The name of a workbook's sheet, or of a file in a ZIP.</summary>
    public string? Sheet { get; init; }

    /// <summary>The name or number of a code page.</summary>
    public string? Encoding { get; init; }

    /// <summary>One of <see cref="ReadingKinds"/>.</summary>
    public string? Readings { get; init; }

    /// <summary>The network's stored series by name, which tell how to read an upload too brief to show it.</summary>
    public IReadOnlyDictionary<string, SeriesSummary>? Stored { get; init; }

    public static bool IsEncoding(string name) => CodePages.Find(name) is not null;

    /// <summary>The stored power that a column goes into, if there is one.</summary>
    internal SeriesSummary? StoredPowerFor(string column) =>
        Stored?.GetValueOrDefault(Series ?? column) is { Unit: "kW" } stored ? stored : null;
}
