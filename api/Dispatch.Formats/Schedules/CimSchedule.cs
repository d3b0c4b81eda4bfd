using System.Xml.Linq;

namespace Dispatch.Formats.Schedules;

/// <summary>Writes the Schedule_MarketDocument of IEC 62325-451-2, whose schema fixes the order.</summary>
internal static class CimSchedule
{
    public static XElement Of(MarketSchedule schedule)
    {
        var options = schedule.Options;
        XNamespace space =
            $"urn:iec62325.351:tc57wg16:451-2:scheduledocument:{(options.CimVersion ?? "5.2").Replace('.', ':')}";
        XElement Field(string name, params object?[] content) => new(space + name, content);
        XElement? Coded(string name, string? code) =>
            code is null ? null : Field(name, new XAttribute("codingScheme", MarketSchedule.Eic), code);
        XElement Interval(string name) => Field(name, Field("start", schedule.Start), Field("end", schedule.End));
        XElement SeriesOf(ScheduleSeries series) =>
            Field(
                "TimeSeries",
                Field("mRID", series.Id),
                Field("version", series.Version),
                Field("businessType", series.Business),
                Field("product", MarketSchedule.ActivePower),
                Field("objectAggregation", schedule.Aggregation),
                Coded("in_Domain.mRID", options.Area),
                Coded("out_Domain.mRID", options.Area),
                Coded("marketEvaluationPoint.mRID", options.MeteringPoint),
                Coded("in_MarketParticipant.mRID", series.InParty),
                Coded("out_MarketParticipant.mRID", series.OutParty),
                Field("measurement_Unit.name", MarketSchedule.Megawatt),
                Field("curveType", "A01"),
                Field(
                    "Period",
                    Interval("timeInterval"),
                    Field("resolution", schedule.Resolution),
                    series.Megawatts.Select(
                        (mw, index) => Field("Point", Field("position", index + 1), Field("quantity", mw))
                    )
                )
            );
        return Field(
            "Schedule_MarketDocument",
            Field("mRID", schedule.Id),
            Field("revisionNumber", schedule.Version),
            Field("type", MarketSchedule.BalanceSchedule),
            Field("process.processType", schedule.Process),
            Field("process.classificationType", MarketSchedule.Detailed),
            Coded("sender_MarketParticipant.mRID", options.Sender),
            Field("sender_MarketParticipant.marketRole.type", schedule.SenderRole),
            Coded("receiver_MarketParticipant.mRID", options.Receiver),
            Field("receiver_MarketParticipant.marketRole.type", schedule.ReceiverRole),
            Field("createdDateTime", schedule.Created),
            Interval("schedule_Time_Period.timeInterval"),
            Coded("domain.mRID", options.Area),
            schedule.Series().Select(SeriesOf)
        );
    }
}
