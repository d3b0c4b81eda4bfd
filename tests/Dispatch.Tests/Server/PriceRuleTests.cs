namespace Dispatch.Tests.Server;

public class PriceRuleTests
{
    [Fact]
    public async Task Faulty_prices_and_limits_are_named_and_sound_ones_are_kept()
    {
        await using var server = await LocalServer.StartAsync();
        var inputs = Planning
            .OneBus.Case(
                [
                    [100, 100],
                ],
                Planning.OneBus.Battery
            )
            .Priced([-20, 120], 60, 25)
            .WithSet("mv", set => set with { MaxExportKw = [null, 0] });
        var (network, set, prices) = (inputs.Networks["mv"], inputs.ScenarioSets["mv"], inputs.Prices);
        await server.Client.StoreAsync(inputs);
        Task Put(ScenarioSet changed) => server.Api.PutScenarioSetAsync("mv", "day", changed);
        Task Store(Network changed) => server.Api.PutNetworkAsync("mv", changed);
        var backtest = new BacktestRequest
        {
            Network = "mv",
            From = new(2025, 6, 1),
            To = new(2025, 6, 1),
            Methods = [DispatchMethods.Centralized],
        };
        var opening = new CoordinationRequest
        {
            ProtocolVersion = 1,
            Network = "mv",
            ScenarioSet = "day",
            Start = set.Start,
            StepMinutes = 60,
            Steps = 2,
            Probabilities = [1],
            NominalKv = 20,
            Objective = Objectives.Cost,
        };
        var told = new Surcharges
        {
            ShortPerMwh = [1],
            LongPerMwh = [1, 1],
            ScalePerMwh = 0,
            CeilingPerMwh = 1,
        };
        (string Words, Func<Task> Call)[] faults =
        [
            ("prices.energyPerMwh: has 1 values, where the others have 2", () =>
                Put(set with { Prices = prices with { EnergyPerMwh = [1] } })
            ),
            ("prices.longPerMwh[1]: must be from 0", () =>
                Put(set with { Prices = prices with { LongPerMwh = [1, -1] } })
            ),
            ("prices.peakPerKw: must be from 0", () => Put(set with { Prices = prices with { PeakPerKw = -1 } })),
            ("prices.currency: must be three capital letters", () =>
                Put(set with { Prices = prices with { Currency = "<b>" } })
            ),
            ("maxImportKw: has 3 values", () => Put(set with { MaxImportKw = [1, 2, 3] })),
            ("maxExportKw[0]: must be from 0", () => Put(set with { MaxExportKw = [-5, null] })),
            ("connection.maxExportKw: must be from 0", () =>
                Store(inputs.WithContract("mv", exportKw: -1).Networks["mv"])
            ),
            ("batteries[0].wearPerMwh: must be from 0", () =>
                Store(network with { Batteries = [network.Batteries[0] with { WearPerMwh = -1 }] })
            ),
            ("generators[0].curtailmentPerMwh: must be from 0", () =>
                Store(network with { Generators = [network.Generators[0] with { CurtailmentPerMwh = -1 }] })
            ),
            ("objective: must be", () => server.Client.DispatchAsync(Cases.Request() with { Objective = "profit" })),
            ("scenarios.prices: is needed", () =>
                server.Api.StartBacktestAsync(backtest with { Objective = Objectives.Cost })
            ),
        ];
        foreach (var (words, call) in faults)
        {
            await Check.RefusedAsync(ProblemCodes.InvalidRequest, words, call);
        }

        var key = await server.KeyAsync(Roles.Coordinator, "mv");
        async Task<string> OpenAsync(CoordinationRequest request) =>
            await (
                await server.SendAsync("PUT", "/v1/coordinations/one", Check.Json(request), key)
            ).Content.ReadAsStringAsync();
        Assert.Contains("goes with the objective", await OpenAsync(opening));
        Assert.Matches(
            "(?s)surcharges.scalePerMwh.*surcharges.shortPerMwh",
            await OpenAsync(opening with { Surcharges = told })
        );

        var stored = await server.Api.GetScenarioSetAsync("mv", "day");
        Assert.Equal(Check.Json(prices), Check.Json(stored.Prices));
        Assert.Equal([null, 0], stored.MaxExportKw);
    }

    [Fact]
    public async Task A_battery_alone_needs_only_prices()
    {
        await using var server = await LocalServer.StartAsync();
        var inputs = Planning
            .OneBus.Case(
                [
                    [0, 0],
                ],
                Planning.OneBus.Battery
            )
            .Priced([20, 120], 60, 25)
            .With("mv", network => network with { Loads = null, Generators = null })
            .WithSet("mv", set => set with { Scenarios = [new() { ActiveKw = [] }] });
        await server.Client.StoreAsync(inputs);
        var money = (await server.Client.DispatchAsync(Cases.Request().ForCost())).Result.Money;
        Check.Near([-8, 0], [money.ExpectedCost, money.IdleCost], 0.001);
    }
}
