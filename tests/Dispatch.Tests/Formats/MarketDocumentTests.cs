using System.Globalization;
using System.Text;
using Dispatch.Formats.History;
using static Dispatch.Tests.Formats.Exports;
using static Dispatch.Tests.Formats.MarketSamples;

namespace Dispatch.Tests.Formats;

public class MarketDocumentTests
{
    private const string Holland = "10YNL----------L";
    private static readonly string TwoHours = Period(0, 2, 60, (1, 10), (2, 20));

    [Theory]
    [InlineData("publication/AT_2024-07-28.xml", "dayAhead", "2024-07-27 22:00", 60, 24, 1111.51)]
    [InlineData("publication/NL_2024.xml", "dayAhead", "2024-09-01 22:00", 60, 24, 2766.26)]
    [InlineData("publication/BE_60M.xml", "dayAhead", "2024-10-07 22:00", 60, 24, 1691.96)]
    [InlineData(
        "publication/BE_60M_15M_mix.xml",
        "dayAhead",
        "2024-10-05 22:00",
        15,
        96,
        3694.72,
        7066.28,
        4 * 1691.96
    )]
    [InlineData("publication/DE_60M_15M_overlap.xml", "dayAhead", "2024-10-05 22:00", 60, 24, 1317.55, 2009.28)]
    [InlineData("publication/DE_60M_15M_overlap.xml", "dayAhead2", "2024-10-05 22:00", 15, 96, 5737.61, 8161.95)]
    [InlineData("balancing/AT_imbalance_2024-01-01_04.zip", "imbalanceShort", "2024-01-01 00:00", 15, 384, 2882.67)]
    [InlineData("balancing/AT_imbalance_2024-01-01_04.zip", "imbalanceLong", "2024-01-01 00:00", 15, 384, 2882.67)]
    public void Real_documents_give_the_reference_sums(
        string file,
        string name,
        string start,
        int minutes,
        int steps,
        params double[] sums
    )
    {
        var upload = HistoryFile.Read(File.ReadAllBytes(Needs.Reference($"market/{file}")), Berlin);
        var series = upload.Series.Single(one => one.Name == name);
        Assert.Equal(
            ("EUR/MWh", DateTimeOffset.Parse($"{start}Z", CultureInfo.InvariantCulture), minutes, steps * sums.Length),
            (series.Unit, series.Start, series.StepMinutes, series.Values.Length)
        );
        Check.Near(sums, series.Values.Chunk(steps).Select(period => period.Sum()), 1e-6);
    }

    [Fact]
    public void An_omitted_position_holds_under_A03_and_is_a_gap_under_A01()
    {
        var period = Period(0, 5, 60, (4, 0), (1, -500), (2, 9999.99));
        Holds(Read(DayAhead(Curve(period))).Series[0], "00:00", 60, -500, 9999.99, 9999.99, 0, 0);
        var fixedBlocks = Read(DayAhead(Curve(period, "A01")));
        Holds(fixedBlocks.Series[0], "00:00", 60, -500, 9999.99, double.NaN, 0);
        Warns(fixedBlocks, "Only under the curve type A03");
    }

    [Theory]
    [InlineData(23)]
    [InlineData(25)]
    public void A_day_has_the_steps_of_its_interval(int hours) =>
        Assert.Equal(4 * hours, Read(DayAhead(Curve(Period(0, hours, 15, (1, 7))))).Series[0].Values.Length);

    [Fact]
    public void A04_is_long_and_A05_is_short_and_a_price_without_a_category_is_both()
    {
        var points = ImbalancePoint(1, 5, "A04") + ImbalancePoint(1, 90, "A05") + ImbalancePoint(3, 80, "A05");
        var both = Read(Imbalance(Period(0, 3, 60, points))).Series.ToDictionary(series => series.Name);
        Holds(both["imbalanceLong"], "00:00", 60, 5, 5, 5);
        Holds(both["imbalanceShort"], "00:00", 60, 90, 90, 80);
        var single = Read(
            Imbalance(Period(0, 1, 60, ImbalancePoint(1, 7, "")), "<docStatus><value>A01</value></docStatus>")
        );
        Assert.Equal([7, 7], single.Series.Select(series => series.Values.Single()));
        Warns(single, "taken for both");
        Warns(single, "intermediate");
        var inTurns = Read(Imbalance(Period(0, 3, 60, ImbalancePoint(1, 5, "A04") + ImbalancePoint(3, 80, "A05"))));
        Holds(inTurns.Series.Single(series => series.Name == "imbalanceLong"), "00:00", 60, 5, 5);
    }

    [Fact]
    public void Members_and_repeats_are_joined_while_they_agree()
    {
        byte[] With(string period) =>
            Zip(
                ("a.xml", Bytes(DayAhead(Curve(TwoHours), Curve(TwoHours)))),
                ("b.xml.gz", Gzip(Bytes(DayAhead(Curve(period))))),
                ("none.xml", Bytes(Document("Acknowledgement", "451-1:acknowledgementdocument:7:0", "")))
            );
        var upload = HistoryFile.Read(With(Period(1, 3, 30, (1, 19), (2, 21), (4, 3))), Berlin);
        Holds(upload.Series.Single(), "00:00", 30, 10, 10, 19, 21, 21, 3);
        Warns(upload, "\"none.xml\" was left out");
        var clash = With(Period(1, 2, 60, (1, 20.01)));
        Check.Refused(ProblemCodes.AmbiguousFile, "two prices for 2025-03-14T00:00Z", () =>
            HistoryFile.Read(clash, Berlin)
        );
        Holds(HistoryFile.Read(clash, Berlin with { Sheet = "b.xml.gz" }).Series.Single(), "01:00", 60, 20.01);
    }

    [Fact]
    public void Areas_are_kept_apart_and_the_parameters_choose_rename_and_average()
    {
        var zip = Zip(
            ("be.xml", Bytes(DayAhead(Curve(TwoHours)))),
            ("nl.xml", Bytes(DayAhead(Curve(Period(2, 4, 60, (1, 1), (2, 4)), area: Holland))))
        );
        IEnumerable<string> Names(HistoryOptions options) =>
            HistoryFile.Read(zip, options).Series.Select(one => one.Name);
        Assert.Equal([$"dayAhead {Belgium}", $"dayAhead {Holland}"], Names(Berlin));
        Assert.Equal(["dayAhead"], Names(Berlin with { Column = Holland }));
        Assert.Equal(["spot"], Names(Berlin with { Column = $"dayAhead {Holland}", Series = "spot" }));
        Holds(HistoryFile.Read(zip, Berlin with { Column = Holland, StepMinutes = 120 }).Series[0], "02:00", 120, 2.5);
        Check.Refused(ProblemCodes.UnreadableFile, "there are \"dayAhead 10YBE", () =>
            Names(Berlin with { Column = "x" })
        );
    }

    [Fact]
    public void Two_auctions_without_sequences_are_told_apart_by_their_steps_and_intraday_is_left_out()
    {
        const string Intraday = "<contract_MarketAgreement.type>A07</contract_MarketAgreement.type>";
        var upload = Read(
            DayAhead(Curve(Period(0, 2, 30, (1, 33))), Curve(TwoHours), Curve(Period(0, 2, 60, (1, 1)), more: Intraday))
        );
        Assert.Equal(["dayAhead", "dayAhead2"], upload.Series.Select(series => series.Name));
        Holds(upload.Series[0], "00:00", 60, 10, 20);
        Holds(upload.Series[1], "00:00", 30, 33, 33, 33, 33);
        Warns(upload, "no sequence");
        Warns(upload, "\"A07\") were left out");
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-8")]
    public void The_bytes_tell_the_encoding(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] file = [.. encoding.Preamble, .. encoding.GetBytes("\r\n" + DayAhead(Curve(TwoHours)))];
        Holds(HistoryFile.Read(file, Berlin).Series[0], "00:00", 60, 10, 20);
    }

    [Theory]
    [InlineData("A44", "A25", "of the type \"A25\" (allocation results)")]
    [InlineData("Publication_", "GL_", "is a \"GL_MarketDocument\"")]
    [InlineData("?>", "?><!DOCTYPE Publication_MarketDocument [<!ENTITY a \"b\">]>", "has a DTD")]
    [InlineData("</TimeSeries>", "", "not well-formed")]
    [InlineData("A03", "A02", "curveType \"A02\" is not read")]
    [InlineData(">20<", ">1,234<", "line 9: price.amount \"1,234\" is no number")]
    [InlineData(">2</pos", ">3</pos", "position 3 lies beyond the 2 steps")]
    [InlineData(">2</pos", ">0</pos", "position \"0\"")]
    [InlineData("PT60M", "P1M", "resolution \"P1M\"")]
    [InlineData("PT60M", "PT45M", "no whole number of 45-minute steps")]
    [InlineData("01:00Z", "01:00", "is no time such as")]
    [InlineData("<end>2025", "<end>2199", "far more steps than it has prices")]
    [InlineData("MWH", "MAW", "per \"MAW\"")]
    [InlineData("</type>", "</type><docStatus><value>A13</value></docStatus>", "withdrawn")]
    public void What_cannot_be_read_is_refused_by_name(string sound, string faulty, string words) =>
        Check.Refused(ProblemCodes.UnreadableFile, words, () => Read(DayAhead(Curve(TwoHours)).Replace(sound, faulty)));

    [Fact]
    public void An_acknowledgement_is_refused_with_its_reason()
    {
        const string Reason = "<Reason><code>999</code><text>No matching data found</text></Reason>";
        var answer = Document("Acknowledgement", "451-1:acknowledgementdocument:7:0", Reason);
        Check.Refused(ProblemCodes.UnreadableFile, "999 No matching data found", () => Read(answer));
    }
}
