using Dispatch.Contracts;
using Dispatch.Formats.History;
using Dispatch.Series;
using Dispatch.Server.Validation;

namespace Dispatch.Server.History;

/// <summary>What the query of an upload must hold.</summary>
internal sealed class HistoryParameterRules : Rules<HistoryParameters>
{
    public HistoryParameterRules() =>
        Label(query => query.Series)
            .Holds(query => query.TimeZone, Rules.IsZone, Rules.ZoneForm)
            .StepMinutes(query => query.StepMinutes)
            .Holds(
                query => query.Unit,
                unit => unit is null || Unit.Parse(unit) is not null,
                "must be W, kW, MW, GW, var, kvar or Mvar, each also with h; "
                    + "or V, kV, pu, A, kVA, MVA, W/m2, degC, m/s, Hz or %; or a price such as EUR/MWh or ct/kWh"
            )
            .Holds(
                query => query.Unit,
                unit =>
                    PriceUnit.Parse(unit ?? "") is { IsComplete: false } price
                        ? $"must name one currency by its ISO code, as in {price.Example}"
                        : null
            )
            .Holds(query => query.Stamps, stamps => stamps is null or "start" or "end", "must be start or end")
            .Holds(
                query => query.DateOrder,
                order => order?.ToLowerInvariant() is null or "dmy" or "mdy" or "ymd",
                "must be dmy, mdy or ymd"
            )
            .Holds(query => query.DecimalMark, mark => mark is null or "comma" or "point", "must be comma or point")
            .Holds(
                query => query.Encoding,
                name => name is null || HistoryOptions.IsEncoding(name),
                "must name a code page, such as utf-8, windows-1251, shift_jis or 850"
            )
            .Holds(
                query => query.Readings,
                kind => kind is null or ReadingKinds.Interval or ReadingKinds.Total or ReadingKinds.OnChange,
                "must be interval, total or onChange"
            );
}

/// <summary>What a decision about a series must hold.</summary>
internal sealed class HistoryDecisionRules : Rules<HistoryDecisionRequest>
{
    private const int LongestNote = 1000;
    private const string OnlyToExclude = "is only for the action exclude";

    public HistoryDecisionRules() =>
        Label(request => request.Series)
            .Label(request => request.Finding)
            .Holds(
                request => request.Finding,
                (request, finding) => Excludes(request) == finding is null,
                "is needed to accept or confirm, and only for those"
            )
            .Holds(request => request.FirstDay, (request, day) => Excludes(request) || day is null, OnlyToExclude)
            .Holds(request => request.From, (request, from) => Excludes(request) || from is null, OnlyToExclude)
            .Holds(
                request => request.FirstDay,
                (request, day) => !Excludes(request) || day is null != request.From is null,
                "to exclude, give either firstDay, or from and to"
            )
            .Holds(
                request => request.LastDay,
                (request, day) => day is null || day >= request.FirstDay,
                "needs a firstDay that is not after it"
            )
            .Holds(
                request => request.To,
                (request, to) => request.From is null ? to is null : to > request.From,
                "goes with from, and must be after it"
            )
            .Holds(
                request => request.Note,
                note => !(note?.Length > LongestNote),
                $"must be at most {LongestNote} characters"
            );

    private static bool Excludes(HistoryDecisionRequest request) => request.Action == DecisionActions.Exclude;
}

/// <summary>What measurements that are sent as JSON must hold.</summary>
internal sealed class HistoryUploadRules : Rules<HistoryUpload>
{
    public HistoryUploadRules() =>
        Holds(upload => upload.Series, series => series.Length > 0, "needs at least one series")
            .Each(
                upload => upload.Series,
                new Rules<SeriesValues>()
                    .Label(series => series.Name)
                    .Label(series => series.Unit)
                    .StepMinutes(series => series.StepMinutes)
                    .Holds(
                        series => series.Values,
                        values => values.Length is > 0 and <= TimeSeries.MaxIntervals,
                        $"must have 1 to {TimeSeries.MaxIntervals} values"
                    )
                    .Holds(
                        series => series.Start,
                        (series, start) =>
                            start.Year + (series.Values.Length * (series.StepMinutes / 525_600.0)) <= Rules.LastYear,
                        $"and the values must end before the year {Rules.LastYear}"
                    )
            );
}
