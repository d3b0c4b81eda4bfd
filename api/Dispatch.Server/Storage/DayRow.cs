using System.ComponentModel.DataAnnotations;
using Dispatch.Planning.Metering;
using Dispatch.Series;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Storage;

/// <summary>A top network's day. It holds all that its record needs, and so outlives the raw readings.</summary>
[PrimaryKey(nameof(NetworkId), nameof(Date))]
internal sealed class DayRow
{
    public required string NetworkId { get; set; }

    public required DateOnly Date { get; set; }

    [ConcurrencyCheck]
    public string Version { get; set; } = RandomIds.New();

    public required string Zone { get; set; }

    public required DateTimeOffset Start { get; set; }

    public required DateTimeOffset End { get; set; }

    public required int StepMinutes { get; set; }

    /// <summary>A <see cref="DayPromise"/>, once a dispatch is in force.</summary>
    public byte[]? Promise { get; set; }

    /// <summary>Values by channel and step, with NaN for what is not known.</summary>
    public byte[]? Measured { get; set; }

    /// <summary>The highest measured import of a step, from which a month's peak follows.</summary>
    public double? PeakKw { get; set; }

    public List<DayDispatchRow> Dispatches { get; } = [];

    public Intervals Steps => new(Start, StepMinutes, (int)Math.Ceiling((End - Start).TotalMinutes / StepMinutes));

    public static DayRow Of(string network, DateOnly date, string zone, int stepMinutes) =>
        new()
        {
            NetworkId = network,
            Date = date,
            Zone = zone,
            Start = LocalDay.StartOf(date, LocalDay.FindZone(zone)!),
            End = LocalDay.StartOf(date.AddDays(1), LocalDay.FindZone(zone)!),
            StepMinutes = stepMinutes,
        };

    public DayPromise? ReadPromise() => Promise is null ? null : Stored.Unpack<DayPromise>(Promise);

    public void Write(DayPromise promise) => (Version, Promise) = (RandomIds.New(), Stored.Pack(promise));

    public Dictionary<string, double[]> ReadMeasured() =>
        Measured is null ? [] : Stored.Unpack<Dictionary<string, double[]>>(Measured);

    /// <summary>Changes nothing if they are already stored.</summary>
    public void Write(Dictionary<string, double[]> measured)
    {
        var packed = Stored.Pack(measured);
        if (!packed.AsSpan().SequenceEqual(Measured))
        {
            var importKw = measured.GetValueOrDefault(new Channel(NetworkId, Quantity.ConnectionKw).Key, []);
            (Version, Measured) = (RandomIds.New(), packed);
            PeakKw = importKw.Where(double.IsFinite).Max(kw => (double?)kw);
        }
    }
}

/// <summary>A dispatch that a day refers to, so that it is not deleted.</summary>
[PrimaryKey(nameof(NetworkId), nameof(Date), nameof(JobNumber))]
internal sealed class DayDispatchRow
{
    public required string NetworkId { get; set; }

    public required DateOnly Date { get; set; }

    public required long JobNumber { get; set; }
}
