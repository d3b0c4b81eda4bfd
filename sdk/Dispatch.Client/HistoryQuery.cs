using Refit;

namespace Dispatch.Client;

/// <summary>What to tell the server about a file of measurements. What is left out is taken from the file.</summary>
public sealed record HistoryQuery
{
    /// <summary>Store only this column or, in a table with a row per reading, this tag.</summary>
    [AliasAs("column")]
    public string? Column { get; init; }

    /// <summary>The name to store the one series under.</summary>
    [AliasAs("series")]
    public string? Series { get; init; }

    /// <summary>The zone of stamps without an offset. Default: the network's.</summary>
    [AliasAs("timeZone")]
    public string? TimeZone { get; init; }

    /// <summary>Such as kW, MW, kWh or kvar.</summary>
    [AliasAs("unit")]
    public string? Unit { get; init; }

    /// <summary>start or end: which end of its interval a stamp marks.</summary>
    [AliasAs("stamps")]
    public string? Stamps { get; init; }

    /// <summary>dmy, mdy or ymd.</summary>
    [AliasAs("dateOrder")]
    public string? DateOrder { get; init; }

    /// <summary>comma or point.</summary>
    [AliasAs("decimalMark")]
    public string? DecimalMark { get; init; }

    /// <summary>The step to store, over which readings are averaged or spread. Default: the file's.</summary>
    [AliasAs("stepMinutes")]
    public int? StepMinutes { get; init; }

    /// <summary>The workbook's sheet, or the ZIP's file. Default: the longest sheet, and all files.</summary>
    [AliasAs("sheet")]
    public string? Sheet { get; init; }

    /// <summary>The code page of a text, such as windows-1251 or shift_jis.</summary>
    [AliasAs("encoding")]
    public string? Encoding { get; init; }

    /// <summary>interval, total for a meter's running total, or onChange for values that hold until the next.</summary>
    [AliasAs("readings")]
    public string? Readings { get; init; }

    /// <summary>Only say how the file would be read.</summary>
    [AliasAs("dryRun")]
    public bool? DryRun { get; init; }

    /// <summary>Also answer with the values as they were read, and what the checks find in them.</summary>
    [AliasAs("preview")]
    public bool? Preview { get; init; }
}
