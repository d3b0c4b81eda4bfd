using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using Dispatch.Contracts;
using Dispatch.Series;

namespace Dispatch.Formats.Schedules;

/// <summary>One version of a day's plan, in the terms that both formats of a schedule share.</summary>
/// <param name="PlanKw">Import is positive.</param>
public sealed record MarketSchedule(ScheduleOptions Options, DateOnly Date, TimeSeries PlanKw)
{
    /// <summary>Both formats have three digits for it.</summary>
    public const int LastVersion = 999;

    internal const string Eic = "A01",
        BalanceSchedule = "A01",
        Detailed = "A01",
        ActivePower = "8716867000016",
        Megawatt = "MAW";

    public required int Version { get; init; }

    /// <summary>The version in which the imports last changed.</summary>
    public required int ImportVersion { get; init; }

    public required int ExportVersion { get; init; }

    /// <summary>When this version came to be, so that it reads the same each time.</summary>
    public required DateTimeOffset CreatedAt { get; init; }

    public required bool IsRevised { get; init; }

    internal string Id => FormattableString.Invariant($"{Date:yyyyMMdd}_TPS_{Options.MeteringPoint ?? Options.Sender}");

    internal string Process => Options.ProcessType ?? (IsRevised ? "A18" : "A01");

    internal string SenderRole => Options.SenderRole ?? "A08";

    internal string ReceiverRole => Options.ReceiverRole ?? "A04";

    /// <summary>By area, or by metering point.</summary>
    internal string Aggregation => Options.MeteringPoint is null ? "A01" : "A02";

    internal string Resolution => FormattableString.Invariant($"PT{Minutes}M");

    internal string Created => CreatedAt.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    internal string Start => ToMinute(PlanKw.Start);

    internal string End => ToMinute(PlanKw.End);

    private int Minutes => Options.ResolutionMinutes ?? PlanKw.StepMinutes;

    /// <summary>As UTF-8.</summary>
    /// <param name="format">One of <see cref="ScheduleFormats"/>.</param>
    public byte[] Write(string format)
    {
        using var bytes = new MemoryStream();
        using (var xml = XmlWriter.Create(bytes, new() { Encoding = new UTF8Encoding(false), Indent = true }))
        {
            new XDocument(format == ScheduleFormats.Ess ? EssSchedule.Of(this) : CimSchedule.Of(this)).Save(xml);
        }

        return bytes.ToArray();
    }

    /// <summary>Receivers take no signed values, so each direction is a series, with its zeros written out.</summary>
    internal ScheduleSeries[] Series()
    {
        var (positions, rest) = Math.DivRem(PlanKw.Values.Length * PlanKw.StepMinutes, Minutes);
        var kw =
            rest == 0
                ? PlanKw.Resample(PlanKw.Start, Minutes, positions)
                : throw new DispatchException(
                    ProblemCodes.Conflict,
                    $"{Date:O} is no whole number of {Minutes}-minute positions. Change schedule.resolutionMinutes."
                );
        string[] Megawatts(int sign) =>
            Array.ConvertAll(kw, value =>
                (sign * value > 0 ? sign * value / 1000 : 0).ToString("0.000", CultureInfo.InvariantCulture)
            );
        return
        [
            new(
                "consumption",
                ImportVersion,
                "A04",
                Options.ConsumptionParty ?? "11XFC-CONS-----0",
                Options.Sender,
                Megawatts(1)
            ),
            new(
                "production",
                ExportVersion,
                "A01",
                Options.Sender,
                Options.ProductionParty ?? "11XFC-PROD-----E",
                Megawatts(-1)
            ),
        ];
    }

    private static string ToMinute(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm'Z'", CultureInfo.InvariantCulture);
}

/// <summary>The flow in one direction: the out party delivers, and the in party receives.</summary>
internal sealed record ScheduleSeries(
    string Id,
    int Version,
    string Business,
    string InParty,
    string OutParty,
    string[] Megawatts
);
