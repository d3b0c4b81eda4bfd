using Dispatch.Server.Synthetic;

namespace Dispatch.Tests.Server;

/// <summary>On the example's MV feeder, with four synthetic weeks up to Wednesday 18 June 2025.</summary>
public class HistoryQualityTests
{
    private static readonly GenerateRequest Friday = new()
    {
        Date = new(2025, 6, 20),
        Method = ScenarioMethods.SimilarDays,
        Count = 3,
    };

    [Theory]
    [InlineData("sqlite")]
    [InlineData("postgres")]
    public async Task An_operator_sees_findings_accepts_one_excludes_a_day_and_takes_both_back(string database)
    {
        await using var server = await LocalServer.StartAsync(Needs.Storage(database));
        var (api, series) = (server.Api, await StoreFeederAsync(server));
        series[0].Values[^50] = 2400;
        Array.Fill(series[0].Values, null, 100, 12);
        Assert.Equal(
            ["Left out of series \"village\" for a spike: 2025-06-18."],
            (await api.ImportHistoryValuesAsync("mv", new() { Series = series })).Warnings
        );
        async Task<SeriesQuality> VillageAsync() =>
            await server.Client.ListHistoryQualityAsync("mv", "village").SingleAsync();
        async Task<(string Days, bool HasSpike, int Warnings)> PlannedAsync() =>
            await api.GenerateScenarioSetAsync("mv", "day", Friday) is var set
                ? (
                    string.Join(' ', set.Scenarios.Select(one => one.ReferenceDate.Value.Day)),
                    set.Scenarios.Any(one => one.ActiveKw["village"].Contains(2400)),
                    set.Warnings.Length
                )
                : default;

        var report = await VillageAsync();
        Assert.Equal(
            ("village", 27, 1, 0, 100 - (1200.0 / 2688)),
            (report.Profile, report.UsableDays, report.DaysWithGaps, report.DaysLeftOut, report.CoveragePercent)
        );
        Assert.Equal(
            (series[0].Start.AddHours(25), series[0].Start.AddHours(28)),
            Assert.Single(report.Gaps.Select(gap => (gap.From, gap.To)))
        );
        Assert.Equal(("18 17 16", false, 1), await PlannedAsync());

        HistoryDecisionRequest accept = new()
        {
            Series = "village",
            Action = DecisionActions.Accept,
            Finding = Assert.Single(report.Findings).Id,
        };
        var accepted = await api.DecideHistoryAsync("mv", accept);
        Assert.Equal(
            accepted.Id,
            (await api.DecideHistoryAsync("mv", accept with { Note = "A test of the pumps" })).Id
        );
        Assert.Equal(("18 17 16", true, 0), await PlannedAsync());
        await api.DecideHistoryAsync("mv", accept with { Action = DecisionActions.Confirm });
        Assert.Equal(("18 17 16", false, 0), await PlannedAsync());
        await api.DecideHistoryAsync("mv", accept with { Note = "A test of the pumps" });

        // What was accepted does not cover a far larger spike on that day.
        SeriesValues Evening(double? kw) =>
            series[0] with
            {
                Start = series[0].Start.AddDays(28).AddHours(-5),
                Values = [kw],
            };
        Assert.Contains(
            "spike",
            Assert.Single(
                (await api.ImportHistoryValuesAsync("mv", new() { Series = [Evening(50_000)] }, dryRun: true)).Warnings
            )
        );

        // Decisions outlast a further upload.
        var excluded = await api.DecideHistoryAsync(
            "mv",
            new()
            {
                Series = "village",
                Action = DecisionActions.Exclude,
                FirstDay = new(2025, 6, 17),
            }
        );
        await api.ImportHistoryValuesAsync("mv", new() { Series = [series[0] with { Values = [150] }] });
        Assert.Equal(("18 16 13", true, 1), await PlannedAsync());
        report = await VillageAsync();
        Assert.Equal(
            (1, FindingTreatments.Accepted, "A test of the pumps"),
            (report.DaysLeftOut, report.Findings[0].Treatment, report.Decisions[1].Note)
        );
        var backtest = await server.Client.BacktestAsync(
            new()
            {
                Network = "mv",
                From = new(2025, 6, 17),
                To = new(2025, 6, 17),
                Methods = [DispatchMethods.Uncoordinated],
            }
        );
        Assert.Single(backtest.Result.Skipped);

        await api.DeleteHistoryDecisionAsync("mv", accepted.Id, "village");
        await api.DeleteHistoryDecisionAsync("mv", excluded.Id, "village");
        await Check.RefusedAsync(ProblemCodes.NotFound, "no decision", () =>
            api.DeleteHistoryDecisionAsync("mv", excluded.Id, "village")
        );
        Assert.Equal(("18 17 16", false, 1), await PlannedAsync());
        Assert.Equal(series[0].Values[1..], (await api.GetHistoryValuesAsync("mv", "village")).Values[1..]);
        var firstPage = await api.ListHistoryQualityAsync("mv", limit: 1);
        Assert.Equal(
            ["solar", "village"],
            firstPage
                .Items.Concat((await api.ListHistoryQualityAsync("mv", cursor: firstPage.NextCursor)).Items)
                .Select(one => one.Name)
        );
    }

    [Theory]
    [InlineData("""{"series":"village","action":"exclude"}""", "firstDay: ")]
    [InlineData(
        """{"series":"village","action":"exclude","firstDay":"2025-06-02","lastDay":"2025-06-01"}""",
        "lastDay: "
    )]
    [InlineData("""{"series":"village","action":"exclude","from":"2025-06-02T00:00:00Z"}""", "to: ")]
    [InlineData("""{"series":"village","action":"accept"}""", "finding: ")]
    [InlineData("""{"series":"village","action":"accept","finding":"spike-1"}""", "has no finding")]
    [InlineData("""{"series":"town","action":"exclude","firstDay":"2025-06-02"}""", "no series")]
    public async Task A_decision_that_makes_no_sense_is_refused(string body, string words)
    {
        await using var server = await LocalServer.StartAsync();
        await server.Api.ImportHistoryValuesAsync("mv", new() { Series = await StoreFeederAsync(server) });
        var answer = await server.SendAsync("POST", "/v1/networks/mv/history/decisions", body);
        Assert.InRange((int)answer.StatusCode, 400, 404);
        Assert.Contains(words, await answer.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_name_with_a_unit_serves_a_profile_while_nothing_else_does()
    {
        await using var server = await LocalServer.StartAsync();
        var (api, series) = (server.Api, await StoreFeederAsync(server));
        async Task<string[]> UploadAsync(SeriesValues values, string name, string unit = "kW", bool dryRun = false) =>
            (
                await api.ImportHistoryValuesAsync(
                    "mv",
                    new() { Series = [values with { Name = name, Unit = unit }] },
                    dryRun
                )
            ).ProfilesWithoutSeries;
        async Task<double> FirstKwAsync() =>
            (await api.GenerateScenarioSetAsync("mv", "day", Friday)).Scenarios[0].ActiveKw["village"][0];
        Assert.Equal(["solar", "village"], await UploadAsync(series[0], "village [kvar]", "kvar"));
        Assert.Equal(["village"], await UploadAsync(series[1], "solar_kw", dryRun: true));
        Assert.Equal(
            ["solar"],
            await UploadAsync(
                series[0] with
                {
                    Values = [.. series[0].Values.Select(kw => kw / 1000)],
                },
                "Village (MW)",
                "MW"
            )
        );
        Assert.Empty(await UploadAsync(series[1], "solar [kW]"));
        Assert.Equal(series[0].Values[^96].Value, await FirstKwAsync(), 1e-9);
        Assert.Equal(
            ["Village (MW)", "solar [kW]", "village [kvar]"],
            await server.Client.ListHistoryAsync("mv").Select(one => one.Name).ToArrayAsync()
        );

        Assert.Equal(["village"], await UploadAsync(series[0], "VILLAGE kWh"));
        await Check.RefusedAsync(
            ProblemCodes.InsufficientHistory,
            "could follow any of \"VILLAGE kWh\", \"Village (MW)\"",
            FirstKwAsync
        );
        Assert.Empty(
            await UploadAsync(series[0] with { Values = [.. series[0].Values.Select(kw => kw + 1)] }, "village")
        );
        Assert.Equal(series[0].Values[^96].Value + 1, await FirstKwAsync(), 1e-9);
    }

    [Fact]
    public async Task Where_too_few_days_are_left_the_error_says_where_the_others_went()
    {
        await using var server = await LocalServer.StartAsync();
        var series = await StoreFeederAsync(server);
        Array.Fill(series[0].Values, 333, 4 * 96, 24 * 96);
        await server.Api.ImportHistoryValuesAsync("mv", new() { Series = series });
        await Check.RefusedAsync(ProblemCodes.InsufficientHistory, "stuck meter: 2025-05-26 to 2025-06-18", () =>
            server.Api.GenerateScenarioSetAsync("mv", "day", Friday)
        );
    }

    // Gives its history, which is not yet uploaded.
    private static async Task<SeriesValues[]> StoreFeederAsync(LocalServer server) =>
        SyntheticHistory.Of(
            await server.Api.PutNetworkAsync("mv", FaultyExportTests.Example()),
            new(2025, 5, 22),
            28,
            seed: 1
        );
}
