using System.Xml.Linq;

namespace Dispatch.Formats.Schedules;

/// <summary>Writes the ScheduleMessage of ESS 2.3, which has no namespace and keeps values in attributes.</summary>
internal static class EssSchedule
{
    public static XElement Of(MarketSchedule schedule) =>
        new(
            "ScheduleMessage",
            new XAttribute("DtdVersion", 2),
            new XAttribute("DtdRelease", 3),
            Field("MessageIdentification", schedule.Id),
            Field("MessageVersion", schedule.Version),
            Field("MessageType", MarketSchedule.BalanceSchedule),
            Field("ProcessType", schedule.Process),
            Field("ScheduleClassificationType", MarketSchedule.Detailed),
            Coded("SenderIdentification", schedule.Options.Sender),
            Field("SenderRole", schedule.SenderRole),
            Coded("ReceiverIdentification", schedule.Options.Receiver),
            Field("ReceiverRole", schedule.ReceiverRole),
            Field("MessageDateTime", schedule.Created),
            Field("ScheduleTimeInterval", $"{schedule.Start}/{schedule.End}"),
            schedule.Series().Select(series => SeriesOf(series, schedule))
        );

    private static XElement SeriesOf(ScheduleSeries series, MarketSchedule schedule) =>
        new(
            "ScheduleTimeSeries",
            Field("SendersTimeSeriesIdentification", series.Id),
            Field("SendersTimeSeriesVersion", series.Version),
            Field("BusinessType", series.Business),
            Field("Product", MarketSchedule.ActivePower),
            Field("ObjectAggregation", schedule.Aggregation),
            Coded("InArea", schedule.Options.Area),
            Coded("OutArea", schedule.Options.Area),
            Coded("MeteringPointIdentification", schedule.Options.MeteringPoint),
            Coded("InParty", series.InParty),
            Coded("OutParty", series.OutParty),
            Field("MeasurementUnit", MarketSchedule.Megawatt),
            new XElement(
                "Period",
                Field("TimeInterval", $"{schedule.Start}/{schedule.End}"),
                Field("Resolution", schedule.Resolution),
                series.Megawatts.Select(
                    (mw, index) => new XElement("Interval", Field("Pos", index + 1), Field("Qty", mw))
                )
            )
        );

    private static XElement Field(string name, object value) => new(name, new XAttribute("v", value));

    private static XElement? Coded(string name, string? code) =>
        code is null ? null : new(name, new XAttribute("v", code), new XAttribute("codingScheme", MarketSchedule.Eic));
}
