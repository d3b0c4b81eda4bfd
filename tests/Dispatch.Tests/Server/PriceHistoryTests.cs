using Dispatch.Forecasting;
using Dispatch.Server.Jobs;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Dispatch.Tests.Server;

public class PriceHistoryTests
{
    [Fact]
    public async Task Uploaded_prices_reach_generated_sets_and_the_inputs_of_a_backtest()
    {
        await using var server = await LocalServer.StartAsync();
        await server.StoreExamplesAsync();
        var last = (await server.Api.ListHistoryAsync("mv")).Items[0].LastStart;
        var date = DateOnly.FromDateTime(last.UtcDateTime).AddDays(-1);
        double?[] cents = [.. Enumerable.Repeat(-2.0, 40), null, 3];
        HistoryUpload upload = new()
        {
            Series =
            [
                new()
                {
                    Name = "spot",
                    Unit = "Rappen/kWh",
                    Start = last.AddDays(-30),
                    StepMinutes = 1440,
                    Values = cents,
                },
            ],
        };
        (await server.SendAsync("POST", "/v1/networks/mv/history", Check.Json(upload))).EnsureSuccessStatusCode();
        PriceOptions prices = new()
        {
            EnergySeries = "spot",
            ShortSeries = "spot",
            LongPerMwh = 4,
        };
        Task<ScenarioSet> GenerateAsync(PriceOptions options) =>
            server.Api.GenerateScenarioSetAsync(
                "mv",
                "priced",
                new()
                {
                    Date = date,
                    Method = ScenarioMethods.SimilarDays,
                    Count = 2,
                    Prices = options,
                }
            );
        var set = (await GenerateAsync(prices)).Prices;
        Assert.Equal(("CHF", -20, 0, 4), (set.Currency, set.EnergyPerMwh[0], set.ShortPerMwh[0], set.LongPerMwh[0]));
        Assert.Null((await server.Api.GetScenarioSetAsync("lv", "priced")).Prices);
        foreach (
            var (faulty, code, words) in new[]
            {
                (prices with { EnergyPerMwh = 1 }, ProblemCodes.InvalidRequest, "prices.energySeries: cannot stand"),
                (prices with { LongPerMwh = null }, ProblemCodes.InvalidRequest, "prices.longSeries: is needed"),
                (prices with { LongPerMwh = -1 }, ProblemCodes.InvalidRequest, "prices.longPerMwh: must be from 0"),
                (prices with { Currency = "EUR" }, ProblemCodes.InconsistentInputs, "is in CHF, but currency is EUR"),
            }
        )
        {
            await Check.RefusedAsync(code, words, () => GenerateAsync(faulty));
        }

        Task<Backtest> BacktestAsync(PriceOptions options) =>
            server.Api.StartBacktestAsync(
                new()
                {
                    Network = "mv",
                    From = date,
                    To = date,
                    Methods = [DispatchMethods.Uncoordinated],
                    Scenarios = new()
                    {
                        Count = 1,
                        StepMinutes = 720,
                        Prices = options,
                    },
                },
                null
            );
        await Check.RefusedAsync(ProblemCodes.InsufficientHistory, "scenarios.prices.energySeries: no series", () =>
            BacktestAsync(prices with { EnergySeries = "other" })
        );
        var id = (await BacktestAsync(prices)).Id;
        await using var db = server.App.Services.GetRequiredService<Database>().Open();
        var inputs = await db.ReadDocumentAsync(await db.Jobs.SingleAsync(job => job.Id == id), DocumentRow.Inputs);
        Assert.Equal(
            cents.Select(cent => 10 * cent ?? double.NaN),
            Stored.Unpack<List<NetworkHistory>>(inputs)[0].Series["spot"].Values
        );
    }
}
