namespace Dispatch.Tests.Formats;

/// <summary>Makes small documents like ENTSO-E's. Their hours count from <see cref="Exports.Friday"/>.</summary>
internal static class MarketSamples
{
    public const string Belgium = "10YBE----------2";

    public static string TwoDays { get; } =
        DayAhead(Curve(Period(0, 24, 60, (1, 50), (13, -5.5)) + Period(24, 48, 15, (1, 70), (96, 0))));

    public static string DayAhead(params string[] series) =>
        Document("Publication", "451-3:publicationdocument:7:3", "<type>A44</type>" + string.Concat(series));

    public static string Imbalance(string periods, string header = "") =>
        Document(
            "Balancing",
            "451-6:balancingdocument:3:0",
            $"<type>A85</type>{header}<controlArea_Domain.mRID>{Belgium}</controlArea_Domain.mRID>"
                + Curve(periods, area: null).Replace("A62", "A19")
        );

    public static string Document(string kind, string space, string content) =>
        $"""
            <?xml version="1.0" encoding="UTF-8"?>
            <{kind}_MarketDocument xmlns="urn:iec62325.351:tc57wg16:{space}">
            {content}
            </{kind}_MarketDocument>
            """;

    public static string Curve(string periods, string curve = "A03", string area = Belgium, string more = "") =>
        $"""
            <TimeSeries><businessType>A62</businessType>{more}
            <in_Domain.mRID codingScheme="A01">{area}</in_Domain.mRID>
            <currency_Unit.name>EUR</currency_Unit.name><price_Measure_Unit.name>MWH</price_Measure_Unit.name>
            <curveType>{curve}</curveType>
            {periods}</TimeSeries>
            """;

    public static string Period(int fromHour, int toHour, int minutes, params (int At, double Price)[] points) =>
        Period(fromHour, toHour, minutes, string.Concat(points.Select(point => Point(point.At, point.Price))));

    public static string Period(int fromHour, int toHour, int minutes, string points) =>
        $"<Period><timeInterval><start>{Time(fromHour)}</start><end>{Time(toHour)}</end></timeInterval>"
        + $"<resolution>PT{minutes}M</resolution>\n{points}</Period>\n";

    public static string ImbalancePoint(int position, double price, string category) =>
        Point(position, price)
            .Replace("price.", "imbalance_Price.")
            .Replace("</Point>", $"<imbalance_Price.category>{category}</imbalance_Price.category></Point>");

    private static string Point(int position, double price) =>
        FormattableString.Invariant(
            $"<Point><position>{position}</position><price.amount>{price}</price.amount></Point>\n"
        );

    private static string Time(int hour) =>
        FormattableString.Invariant($"{Exports.Friday.AddHours(hour - 1):yyyy-MM-ddTHH:mm}Z");
}
