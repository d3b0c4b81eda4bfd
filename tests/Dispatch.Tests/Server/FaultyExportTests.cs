using System.Text.Json;
using Dispatch.Client;

namespace Dispatch.Tests.Server;

/// <summary>
/// Synthetic files in the layouts of real publishers, and broken meters, against their known figures.
/// </summary>
public class FaultyExportTests
{
    private static readonly JsonSerializerOptions Web = new(JsonSerializerDefaults.Web);

    [Fact]
    public async Task Each_export_gives_its_series()
    {
        await using var server = await LocalServer.StartAsync();
        var cases = Cases("series");
        Assert.InRange(cases.Count, 18, 100);
        await Assert.AllAsync(cases, async one =>
        {
            var (due, id) = (one.Due, $"n{cases.IndexOf(one)}");
            await server.Api.PutNetworkAsync(
                id,
                Example() with
                {
                    TimeZone = due.GetProperty("networkTimeZone").GetString(),
                }
            );
            var import = await server.Api.ImportHistoryAsync(
                id,
                Open(one.File),
                due.GetProperty("query").Deserialize<HistoryQuery>(Web)
            );
            var series = await server.Api.GetHistoryValuesAsync(id, due.GetProperty("series").GetString());
            Assert.Equal(
                (
                    due.GetProperty("first").GetDateTimeOffset(),
                    due.GetProperty("stepMinutes").GetInt32(),
                    due.GetProperty("count").GetInt32(),
                    "kW"
                ),
                (series.Start, series.StepMinutes, series.Values.Count(kw => kw is not null), series.Unit)
            );
            Assert.Equal(due.GetProperty("sumKw").GetDouble(), series.Values.Sum().Value, 1e-5);
            if (due.TryGetProperty("valuesKw", out var values))
            {
                Check.Near(values.Deserialize<double[]>(), series.Values.Select(kw => kw.Value), 1e-6);
            }

            if (due.TryGetProperty("noSeriesInKwNamed", out var code))
            {
                Assert.DoesNotContain(import.Series, other => other.Name == code.GetString());
            }

            // The table to the right has daily sums.
            if (due.TryGetProperty("rule", out _))
            {
                Assert.Equal((1440, 3), (import.Series[1].StepMinutes, import.Series[1].Values));
            }
        });
    }

    [Theory]
    [InlineData("datetime1904", "datetime1900")]
    [InlineData("serial1904", "serial1900")]
    [InlineData("fulltime", "datetime1900")]
    public void A_workbook_reads_as_its_twin(string file, string twin)
    {
        Series.TimeSeries Read(string name) =>
            Assert.Single(
                Dispatch
                    .Formats.History.HistoryFile.Read(Open($"workbook-{name}.xlsx").ToArray(), new("UTC", 1 << 20))
                    .Series
            );
        Assert.Equal(
            (new DateTimeOffset(2025, 3, 14, 0, 0, 0, default), 15),
            (Read(file).Start, Read(file).StepMinutes)
        );
        Assert.Equal(Read(twin).Values, Read(file).Values);
    }

    [Theory]
    [InlineData("spike", "\"village\".*no reading: 2025-06-18\\.")]
    [InlineData("almost-zero", "\"village\".*stuck meter: 2025-06-16, 2025-06-17, 2025-06-18\\.")]
    [InlineData("dropout", "\"village\".*dropout: 2025-06-18\\.")]
    [InlineData("solar-nights", "\"solar\".*empty at night")]
    [InlineData("shift", "\"village\".*changed its level since 2025-06-17")]
    [InlineData("implausible", "\"solar\".*negative all day, so its sign is probably reversed")]
    public async Task A_broken_meter_is_named_at_the_upload_and_in_scenarios_that_do_not_follow_it(
        string fault,
        string warning
    )
    {
        var (file, due) = Cases("uploads").Single(one => one.File == $"scen-{fault}.csv");
        await using var server = await LocalServer.StartAsync();
        await server.Api.PutNetworkAsync("mv", Example());
        List<string> atUpload = [];
        foreach (var query in due.GetProperty("uploads").Deserialize<HistoryQuery[]>(Web))
        {
            atUpload.AddRange((await server.Api.ImportHistoryAsync("mv", Open(file), query)).Warnings);
        }

        Assert.Matches(warning, Assert.Single(atUpload, one => !one.Contains("\"stamps\"") && !one.Contains("-999")));

        // The new level is 1.6 times the old.
        double[] Bounds(string name, double[] usual) =>
            due.TryGetProperty(name, out var given)
                ? given.Deserialize<double[]>()
                : [.. usual.Select(kw => fault == "shift" ? 1.6 * kw : kw)];
        var (range, mean) = (Bounds("villageWithinKw", [150, 700]), Bounds("villageMeanWithinKw", [335, 410]));
        foreach (var method in new[] { ScenarioMethods.Bayesian, ScenarioMethods.SimilarDays })
        {
            var set = await server.Api.GenerateScenarioSetAsync(
                "mv",
                "day",
                due.GetProperty("generate").Deserialize<GenerateRequest>(Web) with
                {
                    Method = method,
                }
            );
            Assert.Matches(warning, Assert.Single(set.Warnings));
            var village = set.Scenarios.SelectMany(scenario => scenario.ActiveKw["village"]).ToList();
            Assert.All(village, kw => Assert.InRange(kw, range[0], range[1]));
            Assert.InRange(village.Average(), mean[0], mean[1]);
            Assert.All(set.Scenarios, scenario =>
            {
                Assert.Equal(0, scenario.ActiveKw["solar"][4], 1e-6);
                Assert.InRange(scenario.ActiveKw["solar"][52], 50, 550);
            });
        }
    }

    private static List<(string File, JsonElement Due)> Cases(string withField) =>
        [
            .. Needs
                .ReferenceJson("history/faults/expected.json")
                .EnumerateObject()
                .Where(one => one.Value.TryGetProperty(withField, out _))
                .Select(one => (one.Name, one.Value)),
        ];

    private static MemoryStream Open(string file) => new(File.ReadAllBytes(Needs.Reference($"history/faults/{file}")));

    /// <summary>The example's MV feeder, without the network below it.</summary>
    internal static Network Example() =>
        JsonSerializer.Deserialize<Network>(
            File.ReadAllBytes(Path.Combine(Shell.Repository, "examples", "mv.network.json")),
            DispatchJson.Options
        ) with
        {
            Downstream = null,
        };
}
