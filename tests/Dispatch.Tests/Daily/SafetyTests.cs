using static Dispatch.Tests.Daily.DailyServer;

namespace Dispatch.Tests.Daily;

/// <summary>Answers to readings keep the grid's limits also where no plan has foreseen them.</summary>
public class SafetyTests
{
    private static readonly Network Sunny = Site.Network with
    {
        Connection = new()
        {
            Bus = "station",
            MaxExportKw = 200,
            MaxImportKw = 700,
        },
        Generators =
        [
            new()
            {
                Id = "pv",
                Bus = "site",
                RatedKw = 1000,
                Curtailable = true,
            },
        ],
    };

    private static SetpointRequest Read(double hour, Measurements measured) =>
        new()
        {
            Time = Site.At(Day, hour),
            Networks = new() { [Site.Id] = measured },
        };

    // An export of 200 kW takes 200.8 kW at the site, and curtailment comes in twentieths of the generation.
    [Theory]
    [InlineData(300, 450, 0, Verdicts.WithinLimits)]
    [InlineData(300, 950, 475, Verdicts.WithinLimits)]
    [InlineData(800, 50, 0, Verdicts.LimitsViolated)]
    public async Task Without_a_plan_generators_are_curtailed_as_far_as_a_limit_needs_it(
        double loadKw,
        double sunKw,
        double curtailedKw,
        string verdict
    )
    {
        await using var server = await LocalServer.StartAsync();
        await server.Api.PutNetworkAsync(Site.Id, Sunny);
        var answer = await server.Api.PostReadingAsync(
            Site.Id,
            Read(
                12,
                new()
                {
                    ActiveKw = new() { ["load"] = loadKw, ["pv"] = sunKw },
                }
            )
        );
        var orders = answer.Networks[0];
        Assert.Equal((true, verdict, 0), (answer.Fallback, answer.Verdict, orders.Batteries["bess"].ActiveKw));
        Assert.Equal(curtailedKw, orders.CurtailedKw["pv"], 1e-6);
        Assert.Equal(Site.ImportKw(loadKw - sunKw + curtailedKw), orders.ExpectedConnectionKw, 1e-3);
    }

    [Fact]
    public async Task Without_a_plan_a_generator_that_is_not_measured_stays_curtailed_for_a_limit()
    {
        await using var server = await LocalServer.StartAsync();
        await server.Api.PutNetworkAsync(Site.Id, Sunny);
        var measured = Metered(default, -199).Networks[Site.Id] with { CurtailedKw = new() { ["pv"] = 450 } };
        var answer = await server.Api.PostReadingAsync(Site.Id, Read(12, measured));
        Assert.Equal(Verdicts.WithinLimits, answer.Verdict);
        Assert.Equal(450, answer.Networks[0].CurtailedKw["pv"], 1e-6);
    }

    [Fact]
    public async Task Setpoints_keep_the_ratings_and_limits_that_are_stored_now()
    {
        await using var server = await LocalServer.StartAsync();
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        await server.PutInForceAsync(Day, await server.FlatAsync(Day, 500));
        async Task<Setpoints> AnswerAsync(int hour, Network network)
        {
            await server.Api.PutNetworkAsync(Site.Id, network);
            return await server.PostAsync(hour, Site.ImportKw(700));
        }

        var battery = Site.Network.Batteries[0];
        Assert.Equal(200, (await AnswerAsync(10, Site.Network)).Networks[0].Batteries["bess"].ActiveKw, 2.0);
        var derated = await AnswerAsync(12, Site.Network with { Batteries = [battery with { RatedKva = 50 }] });
        Assert.InRange(derated.Networks[0].Batteries["bess"].ActiveKw, 49, 50);
        Assert.DoesNotContain(derated.Warnings, warning => warning.Contains("changed", StringComparison.Ordinal));
        var off = await AnswerAsync(14, Site.Network with { Batteries = [battery with { InService = false }] });
        Assert.Equal((false, 0), (off.Fallback, off.Networks[0].Batteries["bess"].ActiveKw));
        var limited = await AnswerAsync(
            23,
            Site.Network with
            {
                Connection = new() { Bus = "station", MaxImportKw = 450 },
            }
        );

        // The solve counts on no relief from the losses, which are 10 kW at first.
        Assert.InRange(limited.Networks[0].ExpectedConnectionKw, 440, 450);
        var grown = await AnswerAsync(16, Sunny with { Batteries = [battery with { RatedKva = 50 }] });
        Assert.InRange(grown.Networks[0].Batteries["bess"].ActiveKw, 49, 50);
        Assert.Contains(grown.Warnings, warning =>
            warning.Contains("leave out profile \"pv\"", StringComparison.Ordinal)
        );
        var bare = await AnswerAsync(18, Site.Network with { Batteries = null });
        Assert.Equal((false, 0), (bare.Fallback, bare.Networks[0].Batteries.Count));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Curtailment_that_is_not_read_is_not_lifted_by_the_next_answer(bool isPlanned)
    {
        await using var server = await LocalServer.StartAsync();
        await server.Api.PutNetworkAsync(Site.Id, Sunny with { Batteries = null });
        if (isPlanned)
        {
            var scenario = new Scenario
            {
                ActiveKw = new()
                {
                    ["load"] = [.. Enumerable.Repeat(300.0, 24)],
                    ["pv"] = [.. Enumerable.Repeat(900.0, 24)],
                },
            };
            await server.Api.PutScenarioSetAsync(
                Site.Id,
                "day",
                new()
                {
                    Start = Site.At(Day),
                    StepMinutes = 60,
                    Scenarios = [scenario],
                }
            );
            await server.PutInForceAsync(Day, (await server.Client.DispatchAsync(Cases.Request())).Id);
        }

        var curtailedKw = 0.0;
        foreach (var minute in Enumerable.Range(0, 4))
        {
            Measurements measured = new()
            {
                ActiveKw = new() { ["load"] = 300, ["pv"] = 950 },
                ConnectionKw = Site.ImportKw(curtailedKw - 650),
            };
            var answer = await server.Api.PostReadingAsync(Site.Id, Read(12 + (minute / 60.0), measured));
            curtailedKw = answer.Networks[0].CurtailedKw["pv"];
            Assert.InRange(Site.ImportKw(curtailedKw - 650), -200.5, -150);
        }
    }

    [Fact]
    public async Task A_violation_that_curtailment_cannot_relieve_hides_none_that_it_can()
    {
        await using var server = await LocalServer.StartAsync();
        var below = Site.Network with
        {
            Connection = new() { Bus = "station", MaxImportKw = 10 },
            Batteries = null,
        };
        await server.Api.PutNetworkAsync("below", below);
        await server.Api.PutNetworkAsync(
            Site.Id,
            Sunny with
            {
                Downstream = [new() { Bus = "station", Network = "below" }],
            }
        );
        var reading = Read(
            12,
            new()
            {
                ActiveKw = new() { ["load"] = 300, ["pv"] = 620 },
            }
        );
        reading.Networks["below"] = new() { ActiveKw = new() { ["load"] = 100 } };
        var answer = await server.Api.PostReadingAsync(Site.Id, reading);
        Assert.Equal("below", answer.Violations.Single().Network);
        Assert.Equal(620 / 20.0, answer.Networks[0].CurtailedKw["pv"], 1e-6);
    }

    [Fact]
    public async Task Readings_before_the_routine_start_no_series_that_would_displace_irradiance()
    {
        await using var server = await LocalServer.StartAsync();
        await Site.StoreAsync(server.Api, Day, null);
        await server.Api.PutNetworkAsync(Site.Id, Sunny);
        var ghi = new SeriesValues
        {
            Name = "ghi",
            Unit = "W/m2",
            Start = Site.At(Day.AddDays(-21)),
            StepMinutes = 60,
            Values =
            [
                .. Enumerable
                    .Range(0, 24 * 24)
                    .Select(hour => (double?)Math.Max(0, -(600 + (hour / 7)) * Math.Cos(Math.Tau * hour / 24))),
            ],
        };
        await server.Api.ImportHistoryValuesAsync(Site.Id, new() { Series = [ghi] });
        await server.Api.PostReadingAsync(
            Site.Id,
            Read(
                9,
                new()
                {
                    ActiveKw = new() { ["load"] = 500, ["pv"] = 300 },
                }
            )
        );
        Assert.Equal(
            ["ghi", "load"],
            await server.Client.ListHistoryAsync(Site.Id).Select(one => one.Name).ToListAsync()
        );
    }
}
