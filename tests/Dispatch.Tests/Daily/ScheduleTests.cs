using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;
using Dispatch.Formats.Schedules;
using static Dispatch.Tests.Daily.DailyServer;

namespace Dispatch.Tests.Daily;

public class ScheduleTests
{
    private static IEnumerable<XElement> All(XContainer parent, string name) =>
        parent.Descendants().Where(one => one.Name.LocalName == name);

    private static XDocument Valid(string xml, string version)
    {
        var schemas = new XmlSchemaSet { XmlResolver = XmlResolver.FileSystemResolver };
        schemas.Add(null, Needs.Reference($"market/xsd/iec62325-451-2-schedule_v{version.Replace('.', '_')}.xsd"));
        var document = XDocument.Parse(xml);
        document.Validate(schemas, (_, found) => Assert.Fail(found.Message));
        Assert.True(schemas.Contains(document.Root.Name.NamespaceName));
        return document;
    }

    [Theory]
    [InlineData("2025-03-30", 15, "5.2", 92, "2025-03-29T23:00Z", "2025-03-30T22:00Z")]
    [InlineData("2025-10-26", 15, "5.1", 100, "2025-10-25T22:00Z", "2025-10-26T23:00Z")]
    [InlineData("2025-06-18", 60, "5.0", 96, "2025-06-17T22:00Z", "2025-06-18T22:00Z")]
    public async Task It_passes_its_schema_with_import_and_export_on_any_day(
        string day,
        int minutes,
        string version,
        int positions,
        string start,
        string end
    )
    {
        var date = DateOnly.Parse(day, null);
        await using var server = await LocalServer.StartAsync();
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        var options = Site.Routine.Schedule with
        {
            CimVersion = version,
            ResolutionMinutes = 15,
            MeteringPoint = version == "5.1" ? "10X1001A1001A450" : null,
        };
        await server.Api.PutRoutineAsync(Site.Id, Site.Routine with { Enabled = false, Schedule = options });
        var record = await server.PutInForceAsync(
            date,
            await server.PlanAsync(date, step => step is >= 11 and < 14 ? -350 : 600 + step, minutes)
        );
        var cim = Valid(await server.Api.GetScheduleAsync(Site.Id, date), version);
        Assert.All(All(cim, "start").Zip(All(cim, "end")), span =>
            Assert.Equal((start, end), (span.First.Value, span.Second.Value))
        );
        var series = All(cim, "TimeSeries").ToList();
        double[][] mw = [.. series.Select(one => All(one, "quantity").Select(value => (double)value).ToArray())];
        Assert.All(series, one =>
            Assert.Equal(Enumerable.Range(1, positions), All(one, "position").Select(position => (int)position))
        );
        Assert.All(mw[0].Zip(mw[1]), pair => Assert.Equal(0, Math.Min(pair.First, pair.Second)));
        Check.Near(
            record.PlanKw.SelectMany(kw => Enumerable.Repeat(kw, minutes / 15)),
            mw[0].Zip(mw[1], (import, export) => 1000 * (import - export)),
            0.5
        );
        Assert.Equal(
            [options.Sender, options.Sender],
            [
                All(series[0], "out_MarketParticipant.mRID").Single().Value,
                All(series[1], "in_MarketParticipant.mRID").Single().Value,
            ]
        );

        var ess = XDocument.Parse(await server.Api.GetScheduleAsync(Site.Id, date, ScheduleFormats.Ess));
        Assert.Equal(
            ("ScheduleMessage", "2", "3"),
            (ess.Root.Name.ToString(), ess.Root.Attribute("DtdVersion").Value, ess.Root.Attribute("DtdRelease").Value)
        );
        Assert.Equal($"{start}/{end}", ess.Root.Element("ScheduleTimeInterval").Attribute("v").Value);
        Assert.Equal(
            All(cim, "quantity").Select(one => one.Value),
            All(ess, "Qty").Select(one => one.Attribute("v").Value)
        );
    }

    [Fact]
    public async Task A_revision_raises_the_version_of_the_message_and_of_the_series_that_changed()
    {
        await using var server = await PlannedAsync();
        var first = await server.Api.GetScheduleAsync(Site.Id, Day);
        Assert.Equal(first, await server.Api.GetScheduleAsync(Site.Id, Day, ScheduleFormats.Cim));
        var dispatch = (await server.Api.GetDayAsync(Site.Id, Day)).Dispatch;
        await server.Api.RevisePlanAsync(
            dispatch,
            new() { Time = Site.At(Day, 6), Networks = Metered(default, 500, soc: 0.1).Networks }
        );
        var (before, after) = (Valid(first, "5.2"), Valid(await server.Api.GetScheduleAsync(Site.Id, Day), "5.2"));
        string[] Marks(XDocument document) =>
            [
                All(document, "mRID").First().Value,
                .. All(document, "revisionNumber").Concat(All(document, "version")).Select(one => one.Value),
            ];
        Assert.Equal(["20250618_TPS_11XEXAMPLE-DSO-D", "1", "1", "1"], Marks(before));
        Assert.Equal(["20250618_TPS_11XEXAMPLE-DSO-D", "2", "2", "1"], Marks(after));

        await Check.RefusedAsync(ProblemCodes.InvalidRequest, "format: must be one of cim, ess", () =>
            server.Api.GetScheduleAsync(Site.Id, Day, "pdf")
        );
        await server.Api.DeleteRoutineAsync(Site.Id);
        await Check.RefusedAsync(ProblemCodes.Conflict, "sender, receiver and area", () =>
            server.Api.GetScheduleAsync(Site.Id, Day)
        );
    }

    [Theory]
    [InlineData("10YCH-SWISSGRIDZ")]
    [InlineData("10YNL----------L")]
    [InlineData("10YBE----------2")]
    [InlineData("10Y1001A1001A82H")]
    [InlineData("10X1001A1001A450")]
    [InlineData("11XFC-CONS-----0")]
    [InlineData("11XFC-PROD-----E")]
    public void A_real_code_passes_and_any_one_wrong_character_fails(string code)
    {
        Assert.Null(EicCodes.FaultOf(code));
        Assert.All(Enumerable.Range(0, 16), place =>
            Assert.NotNull(EicCodes.FaultOf(code[..place] + (code[place] == '7' ? '8' : '7') + code[(place + 1)..]))
        );
        Assert.NotNull(EicCodes.FaultOf(code.ToLower(CultureInfo.InvariantCulture)));
    }
}
