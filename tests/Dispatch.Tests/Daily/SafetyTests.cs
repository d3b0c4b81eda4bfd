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
        Assert.Contains((await AnswerAsync(23, Sunny)).Warnings, warning =>
            warning.Contains("keep its former ratings", StringComparison.Ordinal)
        );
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
