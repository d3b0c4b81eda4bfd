using System.ComponentModel.DataAnnotations;
using System.Runtime.InteropServices;
using Dispatch.Contracts;
using Dispatch.Series;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Storage;

/// <summary>One measured series of a network.</summary>
[PrimaryKey(nameof(NetworkId), nameof(Name))]
internal sealed class SeriesRow
{
    public required string NetworkId { get; set; }

    public required string Name { get; set; }

    [ConcurrencyCheck]
    public string Version { get; set; } = "";

    /// <summary>The series as it is listed, which holds its unit, start and step.</summary>
    public byte[] Summary { get; set; } = [];

    /// <summary>Little-endian doubles, with NaN for a gap.</summary>
    public byte[] Values { get; set; } = [];

    /// <summary>What operators have excluded and accepted, if anything.</summary>
    public byte[]? Decisions { get; set; }

    public HistoryDecision[] ReadDecisions() => Decisions is null ? [] : Stored.Unpack<HistoryDecision[]>(Decisions);

    /// <summary>Changes nothing if they are already stored.</summary>
    public void WriteDecisions(HistoryDecision[] decisions)
    {
        var packed = Stored.Pack(decisions);
        if (!packed.AsSpan().SequenceEqual(Decisions))
        {
            (Version, Decisions) = (RandomIds.New(), packed);
        }
    }

    public TimeSeries Read()
    {
        var summary = Stored.Unpack<SeriesSummary>(Summary);
        return new(
            Name,
            summary.Unit,
            summary.FirstStart,
            summary.StepMinutes,
            MemoryMarshal.Cast<byte, double>(Values).ToArray()
        );
    }

    /// <summary>Changes nothing if the series is already stored.</summary>
    public void Write(TimeSeries series)
    {
        var summary = Stored.Pack(series.Summary());
        var values = MemoryMarshal.AsBytes<double>(series.Values);
        if (!summary.AsSpan().SequenceEqual(Summary) || !values.SequenceEqual(Values))
        {
            (Version, Summary, Values) = (RandomIds.New(), summary, values.ToArray());
        }
    }
}
