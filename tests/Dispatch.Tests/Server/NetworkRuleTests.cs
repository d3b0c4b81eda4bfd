using Dispatch.Tests.Planning;

namespace Dispatch.Tests.Server;

public class NetworkRuleTests
{
    private static readonly Network Sound = Cases.RandomGrid(4, seed: 1).BelowRegulator();
    private static readonly Transformer Unit = Sound.Transformers[0];

    [Fact]
    public async Task Settings_that_cannot_work_are_refused_by_their_place()
    {
        static Network Regulating(Regulator regulator) =>
            Sound with
            {
                Transformers = [Unit with { Regulator = regulator }],
            };
        var twin = Unit with { Id = "twin", Regulator = Unit.Regulator with { VoltagePu = 1.03 } };
        var coupler = new BusSwitch
        {
            Id = "line1",
            From = "b0",
            To = "b3",
        };
        (string Words, Network Network)[] faulty =
        [
            ("transformers[0].regulator: needs a tap", Sound with { Transformers = [Unit with { Tap = null }] }),
            ("regulator.bus: no bus \"gone\"", Regulating(Unit.Regulator with { Bus = "gone" })),
            (
                "regulator.bus: the tap does not move the voltage of bus \"hv\"",
                Regulating(Unit.Regulator with { Bus = "hv" })
            ),
            ("regulator.voltagePu: must be from", Regulating(Unit.Regulator with { VoltagePu = 20.4 })),
            ("regulator.deadBandPu: must be from", Regulating(Unit.Regulator with { DeadBandPu = 1.5 })),
            ("regulator.minPosition: must not be above", Regulating(Unit.Regulator with { MinPosition = 10 })),
            ("regulator: has a range that changes", Regulating(Unit.Regulator with { MaxPosition = 90 })),
            (
                "transformers[1].regulator.voltagePu: must be that of \"oltc\"",
                Sound with
                {
                    Transformers = [Unit, twin],
                }
            ),
            (
                "transformers[1].regulator.bus: must be that of \"oltc\", which runs in parallel",
                Sound with
                {
                    Transformers = [Unit, twin with { Regulator = Unit.Regulator with { Bus = "b2" } }],
                }
            ),
            (
                "connection.voltagePu: must be from",
                Sound with
                {
                    Connection = Sound.Connection with { VoltagePu = 110 },
                }
            ),
            (
                "connection.otherBuses[0]: no bus",
                Sound with
                {
                    Connection = Sound.Connection with { OtherBuses = ["gone"] },
                }
            ),
            ("switches[0].id: \"line1\" is already used", Sound with { Switches = [coupler with { AmpacityA = 100 }] }),
            (
                "loads[0].fixed: cannot stand beside a profile",
                Sound with
                {
                    Loads = [Sound.Loads[0] with { Fixed = true }],
                }
            ),
            ("loads[0].scaling: must be from", Sound with { Loads = [Sound.Loads[0] with { Scaling = -1 }] }),
            (
                "batteries[0].maxChargeKw: must be from",
                Sound with
                {
                    Batteries = [OneBus.Battery with { Bus = "b1", MaxChargeKw = -1 }],
                }
            ),
        ];
        await using var server = await LocalServer.StartAsync("--Dispatch:Limits:MaxRegulators=2");
        await Assert.AllAsync(faulty, one =>
            Check.RefusedAsync(ProblemCodes.InvalidRequest, one.Words, () =>
                server.Api.PutNetworkAsync("mv", one.Network)
            )
        );
        await Check.RefusedAsync(ProblemCodes.LimitExceeded, "MaxRegulators", () =>
            server.Api.PutNetworkAsync("mv", Sound with { Transformers = [Unit, twin, twin with { Id = "third" }] })
        );

        // A switch without a limit may share its id with a line.
        await server.Api.PutNetworkAsync("mv", Sound with { Switches = [coupler] });
        Assert.Equal(Unit.Regulator, (await server.Api.GetNetworkAsync("mv")).Transformers[0].Regulator);
    }

    [Fact]
    public async Task Generated_scenarios_vary_around_the_connections_voltage_and_leave_fixed_loads_alone()
    {
        await using var server = await LocalServer.StartAsync();
        var network = Cases.Examples().Networks["lv"];
        await server.Api.PutNetworkAsync(
            "lv",
            network with
            {
                Connection = network.Connection with { VoltagePu = 1.05 },
                Loads = [.. network.Loads, network.Loads[0] with { Id = "store", Profile = null, Fixed = true }],
            }
        );
        var assigned = await server.Api.AssignProfileAsync("lv", new() { Profile = "homes" });
        Assert.Equal(["homes", null], assigned.Loads.Select(load => load.Profile));
        using var history = File.OpenRead(Path.Combine(Shell.Repository, "examples/lv.history.csv"));
        await server.Api.ImportHistoryAsync("lv", history);
        var request = new GenerateRequest { Date = new(2025, 6, 21) };
        await server.Api.GenerateScenarioSetAsync("lv", "day", request);
        var scenarios = (await server.Api.GetScenarioSetAsync("lv", "day")).Scenarios;
        var voltages = scenarios.SelectMany(scenario => scenario.ConnectionVoltagePu).ToList();
        Check.Near([1.03, 1.07], [voltages.Min(), voltages.Max()], 0.001);
        Assert.Equal(["homes"], scenarios[0].ActiveKw.Keys);
        await Check.RefusedAsync(ProblemCodes.InvalidRequest, "they are 1.03 and 1.02", () =>
            server.Api.GenerateScenarioSetAsync(
                "lv",
                "day",
                request with
                {
                    ConnectionVoltage = new() { MaxPu = 1.02 },
                }
            )
        );
    }
}
