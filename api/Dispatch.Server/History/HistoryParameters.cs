using Dispatch.Formats.History;

namespace Dispatch.Server.History;

/// <summary>How to read an uploaded file of measurements: the query of the upload.</summary>
internal sealed record HistoryParameters(
    string? Column,
    string? Series,
    string? TimeZone,
    string? Unit,
    string? Stamps,
    string? DateOrder,
    string? DecimalMark,
    int? StepMinutes,
    string? Sheet,
    string? Encoding,
    string? Readings,
    bool? DryRun,
    bool? Preview = null
)
{
    public HistoryOptions ToOptions(string networkZone, long maxUnpackedBytes) =>
        new(networkZone, maxUnpackedBytes)
        {
            Column = Column,
            Series = Series,
            TimeZone = TimeZone,
            Unit = Unit,
            Stamps = Stamps,
            DateOrder = DateOrder?.ToLowerInvariant(),
            DecimalMark = DecimalMark,
            StepMinutes = StepMinutes,
            Sheet = Sheet,
            Encoding = Encoding,
            Readings = Readings,
        };
}
