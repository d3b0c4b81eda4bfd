using System.Text;
using System.Text.Json;
using Dispatch.Client;

namespace Dispatch.Tests.Server;

/// <summary>What lets a user look before storing, and try the server without any file.</summary>
public class PreviewTests
{
    [Fact]
    public async Task A_dry_run_shows_the_networks_that_the_import_then_stores()
    {
        var file = File.ReadAllBytes(Needs.Reference("grids/pandapower/cigre_lv.json"));
        await using var server = await LocalServer.StartAsync();
        Task<NetworkImport> ImportAsync(bool dryRun) =>
            server.Api.ImportGridAsync(
                "town",
                new MemoryStream(file),
                new()
                {
                    Split = true,
                    TimeZone = "Europe/Oslo",
                    DryRun = dryRun,
                }
            );
        var (shown, stored) = (await ImportAsync(dryRun: true), await ImportAsync(dryRun: false));
        Assert.Equal(4, shown.Networks.Length);
        Assert.All(stored.Networks, network => Assert.Null(network.Preview));
        await Assert.AllAsync(shown.Networks, async one =>
            Assert.Equal(
                JsonSerializer.Serialize(
                    await server.Api.GetNetworkAsync(one.Network) with
                    {
                        Version = null,
                    },
                    DispatchJson.Options
                ),
                JsonSerializer.Serialize(one.Preview, DispatchJson.Options)
            )
        );
    }

    [Fact]
    public async Task A_preview_has_the_values_as_read_with_their_findings_within_its_limits()
    {
        await using var server = await LocalServer.StartAsync();
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        var start = new DateTime(2024, 1, 1);
        Task<HistoryImport> PreviewAsync(string head, int rows, Func<int, string> cells, bool preview = true)
        {
            var lines = Enumerable.Range(0, rows).Select(row => $"{start.AddMinutes(15 * row):s}Z,{cells(row)}\n");
            var file = new MemoryStream(Encoding.UTF8.GetBytes($"time,{head}\n{string.Concat(lines)}"));
            return server.Api.ImportHistoryAsync(Site.Id, file, new() { DryRun = true, Preview = preview });
        }

        var read = await PreviewAsync("Load [kWh]", 40_010, row => row switch
            {
                3 or 2000 => "-9999",
                11 => "",
                _ => $"{100 + (row % 7)}",
            });
        var shown = Assert.Single(read.Previews);
        Assert.Equal((40_000, start.AddMinutes(150)), (shown.Series.Values.Length, shown.Series.Start.UtcDateTime));
        Assert.Equal([4 * 103, null, 4 * 105], shown.Series.Values[..3]);
        Assert.Equal(start.AddHours(500), Assert.Single(shown.Findings).From.UtcDateTime);
        Assert.Equal("load", read.Series.Single().Profile);
        Assert.Empty((await server.Api.ListHistoryAsync(Site.Id)).Items);

        var wide = await PreviewAsync(
            string.Join(',', Enumerable.Range(0, 30).Select(column => $"m{column} [kW]")),
            8,
            row => string.Join(',', Enumerable.Repeat(row * row % 5, 30))
        );
        Assert.Equal((30, 24), (wide.Series.Length, wide.Previews.Length));
        Assert.Null((await PreviewAsync("load [kW]", 8, _ => "5", preview: false)).Previews);
    }

    [Theory]
    [MemberData(nameof(ConventionTests.Databases), MemberType = typeof(ConventionTests))]
    public async Task The_example_replaces_nothing_and_a_result_keeps_the_warnings_of_its_scenarios(string database)
    {
        await using var server = await LocalServer.StartAsync(Needs.Storage(database));
        using var scoped = new DispatchClient(server.Url, await server.KeyAsync(Roles.Operator, "example-mv"));
        Assert.Equal(
            ProblemCodes.Forbidden,
            (await Assert.ThrowsAsync<DispatchException>(() => scoped.Api.CreateExampleAsync())).Code
        );
        await server.Api.PutNetworkAsync("example-lv2", Site.Network);
        Assert.Equal(
            ProblemCodes.Conflict,
            (await Assert.ThrowsAsync<DispatchException>(() => server.Api.CreateExampleAsync())).Code
        );
        Assert.Single((await server.Api.ListNetworksAsync()).Items);
        await server.Api.DeleteNetworkAsync("example-lv2");

        var top = (await server.Api.CreateExampleAsync()).Id;
        var series = (await server.Api.ListHistoryAsync(top)).Items;
        Assert.Equal(["homes", null, "solar", "works"], series.Select(one => one.Profile));
        Assert.InRange((DateTimeOffset.UtcNow - series[0].LastStart).TotalMinutes, 15, 35);
        async Task<string[]> WarningsAsync(int daysAhead, string putBack = null)
        {
            var date = DateOnly.FromDateTime(DateTime.UtcNow).AddDays(daysAhead);
            await server.Api.GenerateScenarioSetAsync(
                top,
                "day",
                new()
                {
                    Date = date,
                    Count = 2,
                    StepMinutes = 60,
                }
            );
            if (putBack is not null)
            {
                await server.Api.PutScenarioSetAsync(
                    putBack,
                    "day",
                    await server.Api.GetScenarioSetAsync(putBack, "day")
                );
            }

            var id = (await server.Client.DispatchAsync(Cases.Request() with { Network = top })).Id;
            await server.Api.DeleteScenarioSetAsync(top, "day");
            return (await server.Api.GetDispatchResultAsync(id)).ScenarioWarnings;
        }

        Assert.Empty(await WarningsAsync(daysAhead: 1));
        Assert.Contains(
            "example-lv1 were given",
            Assert.Single(await WarningsAsync(daysAhead: 1, putBack: "example-lv1"))
        );
        Assert.StartsWith("The history that was used ends on", (await WarningsAsync(daysAhead: 40))[0]);
    }
}
