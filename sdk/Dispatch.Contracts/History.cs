namespace Dispatch.Contracts;

/// <summary>Measurements as JSON.</summary>
public sealed record HistoryUpload : ApiRecord
{
    /// <summary>The series to store.</summary>
    public required SeriesValues[] Series { get; init; }
}

/// <summary>Equally spaced measurements.</summary>
public sealed record SeriesValues : ApiRecord
{
    /// <summary>The series' name.</summary>
    public required string Name { get; init; }

    /// <summary>Such as kW, MWh, W/m2 or EUR/MWh; "unknown" if it was never given.</summary>
    public required string Unit { get; init; }

    /// <summary>Start of the first interval.</summary>
    public required DateTimeOffset Start { get; init; }

    /// <summary>Length of an interval in minutes.</summary>
    public required int StepMinutes { get; init; }

    /// <summary>One value per interval, null for a gap.</summary>
    public required double?[] Values { get; init; }
}

/// <summary>What an upload held.</summary>
public sealed record HistoryImport : ApiRecord
{
    /// <summary>The series of this upload.</summary>
    public required SeriesSummary[] Series { get; init; }

    /// <summary>How the file was read.</summary>
    public required FileReading Reading { get; init; }

    /// <summary>What was assumed or left out, and what the checks found in the uploaded period.</summary>
    public required string[] Warnings { get; init; }

    /// <summary>The network's profiles that no series serves after this upload.</summary>
    public string[]? ProfilesWithoutSeries { get; init; }

    /// <summary>With preview: the first 24 series, each with its last 40,000 intervals at most.</summary>
    public SeriesPreview[]? Previews { get; init; }
}

/// <summary>A series of an upload, as it was read.</summary>
public sealed record SeriesPreview : ApiRecord
{
    /// <summary>Its values, in the stored unit and step.</summary>
    public required SeriesValues Series { get; init; }

    /// <summary>What the checks find in them, the oldest first; the latest 500 at most.</summary>
    public required HistoryFinding[] Findings { get; init; }
}

/// <summary>The extent of a series.</summary>
public sealed record SeriesSummary : ApiRecord
{
    /// <summary>The series' name.</summary>
    public required string Name { get; init; }

    /// <summary>The stored unit: kW for power and energy, such as EUR/MWh for prices, or "unknown".</summary>
    public required string Unit { get; init; }

    /// <summary>Length of an interval in minutes.</summary>
    public required int StepMinutes { get; init; }

    /// <summary>Start of the first interval with a value.</summary>
    public required DateTimeOffset FirstStart { get; init; }

    /// <summary>Start of the last interval with a value.</summary>
    public required DateTimeOffset LastStart { get; init; }

    /// <summary>Number of values.</summary>
    public required int Values { get; init; }

    /// <summary>Number of intervals between them without one.</summary>
    public required int Gaps { get; init; }

    /// <summary>Mean of the values, in the stored unit.</summary>
    public required double Mean { get; init; }

    /// <summary>The profile that it serves, if any.</summary>
    public string? Profile { get; init; }
}

/// <summary>The choices made in reading a file.</summary>
public sealed record FileReading : ApiRecord
{
    /// <summary>text, workbook, json or entsoe.</summary>
    public required string Format { get; init; }

    /// <summary>zip or gzip, if it was packed. The other fields are then those of its first table.</summary>
    public string? Packing { get; init; }

    /// <summary>The text's encoding.</summary>
    public string? Encoding { get; init; }

    /// <summary>The column separator.</summary>
    public string? Separator { get; init; }

    /// <summary>The decimal mark.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>columnPerSeries, rowPerReading, rowPerDay or nem12.</summary>
    public string? Layout { get; init; }

    /// <summary>The columns that gave the time.</summary>
    public string? Time { get; init; }

    /// <summary>Zone of stamps that have no offset.</summary>
    public string? TimeZone { get; init; }

    /// <summary>start or end.</summary>
    public string? Stamps { get; init; }

    /// <summary>dmy, mdy or ymd.</summary>
    public string? DateOrder { get; init; }
}
