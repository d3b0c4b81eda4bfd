using System.Numerics;
using static Dispatch.Tests.Formats.CgmesCase;

namespace Dispatch.Tests.Formats;

/// <summary>Synthetic models of what the reference exports lack, against circuits that are worked out here.</summary>
public class CgmesModelTests(CgmesServer server) : IClassFixture<CgmesServer>
{
    private static readonly Complex Ohm = new(2, 3),
        Mva = new(3, 1);

    [Theory]
    [InlineData("ACLineSegment", "r=1 x=1 length=2500", 1, 1)]
    [InlineData("SeriesCompensator", "r=0 x=-2", 0, -2)]
    [InlineData("EquivalentBranch", "r=1 x=2 r21=1 x21=2", 1, 2)]
    [InlineData("EquivalentBranch", "r=-0.5 x=2", -0.5, 2)]
    [InlineData("ACLineSegment", "r=0 x=0", 0, 0)]
    [InlineData("Jumper", "normalOpen=false", 0, 0)]
    public async Task Series_equipment_adds_its_impedance(string kind, string values, double r, double x)
    {
        var model = Cable().Node("c", 20).Equipment(kind, "link", values, "b", "c").Load("load", "c", "p=3 q=1");
        (await server.SolveAsync(model)).HasKv("c", Behind(20.4, Ohm + new Complex(r, x), Mva));
    }

    [Theory]
    [InlineData("LinearShuntCompensator", "bPerSection=0.002 gPerSection=0.0001 normalSections=1", 0.0002, 0.004)]
    [InlineData("NonlinearShuntCompensator", "normalSections=3", 0.0001, -0.003)]
    [InlineData("EquivalentShunt", "g=0.001 b=-0.002", 0.001, -0.002)]
    public async Task A_shunt_has_the_sections_that_are_switched_in(string kind, string values, double g, double b)
    {
        var model = Cable().Equipment(kind, "bank", values, "b").Set("bank", "sections=2");
        foreach (var point in new[] { "1 b=-0.001 g=0.0001", "2 b=-0.002", "3 b=-0.004" })
        {
            model.Add(
                "NonlinearShuntCompensatorPoint",
                $"p{point[0]}",
                $"NonlinearShuntCompensator=#bank sectionNumber={point}"
            );
        }

        (await server.SolveAsync(model)).HasKv("b", 20.4 / (1 + (Ohm * new Complex(g, b))));
    }

    [Theory]
    [InlineData(20, 0.001)]
    [InlineData(20, -0.001)]
    [InlineData(22, 0.001)]
    public async Task A_line_is_a_pi_even_to_a_node_of_another_nominal_voltage(double kv, double bch)
    {
        var model = new SyntheticCgmes()
            .Node("a", 20)
            .Node("b", kv)
            .Infeed("a", 20.4)
            .Equipment("ACLineSegment", "line", FormattableString.Invariant($"r=2 x=3 gch=0.0002 bch={bch}"), "a", "b");
        (await server.SolveAsync(model)).HasKv("b", 20.4 / (1 + (Ohm * new Complex(0.0001, bch / 2))));
    }

    [Theory]
    [InlineData("NonConformLoad", "p=3 q=1", 3, 1)]
    [InlineData("EnergyConsumer", "p=-3 q=1", -3, 1)]
    [InlineData("AsynchronousMachine", "p=-3 q=1", -3, 1)]
    [InlineData("SynchronousMachine", "p=-3 q=-1", -3, -1)]
    [InlineData("SynchronousMachine", "p=0 q=-1", 0, -1)]
    [InlineData("EnergySource", "activePower=-3 reactivePower=0.5", -3, 0.5)]
    [InlineData("EquivalentInjection", "p=3 q=-1", 3, -1)]
    [InlineData("PowerElectronicsConnection", "p=-3 q=1", -3, 1)]
    [InlineData("ExternalNetworkInjection", "p=-3 q=1 referencePriority=0", -3, 1)]
    [InlineData("StaticVarCompensator", "q=-1", 0, -1)]
    [InlineData("EnergyConsumer", "pfixed=3 qfixed=1", 3, 1)]
    public async Task An_injection_is_positive_when_it_draws(string kind, string values, double mw, double mvar)
    {
        var solved = await server.SolveAsync(Cable().Equipment(kind, "unit", "", "b").Set("unit", values));
        solved.HasKv("b", Behind(20.4, Ohm, new(mw, mvar)));
        Assert.Equal(mw > 0, solved.Network.Loads is not null);
    }

    [Fact]
    public async Task The_rating_is_that_of_SSH_and_the_operating_point_that_of_SV()
    {
        var solved = await server.SolveAsync(Loaded().Solved("SvPowerFlow", "Terminal=#load.1 p=2.9 q=0.9"));
        Assert.Equal((3000, 2900), (solved.Network.Loads![0].RatedKw, solved.Point.ActiveKw!["load"]));
        solved.Warns("another power in SV");
    }

    [Fact]
    public async Task A_machine_holds_its_voltage_unless_SV_has_its_reactive_power()
    {
        var model = WithMachine(Cable(), "", "p=-2 q=0", "targetValue=20.5");
        Assert.Equal(20.5, (await server.SolveAsync(model)).Kv("b").Magnitude, 1e-4);
        (await server.SolveAsync(model.Set("chp", "minQ=-0.1 maxQ=2", "EQ"))).HasKv(
            "b",
            Behind(20.4, Ohm, new(-2, 0.1))
        );
        var solved = await server.SolveAsync(model.Solved("SvPowerFlow", "Terminal=#chp.1 p=-2 q=0.3"));
        solved.HasKv("b", Behind(20.4, Ohm, new(-2, 0.3)));
        Assert.Equal(-300, solved.Network.Generators!.Single().RatedKvar);
    }

    [Fact]
    public async Task Without_reactive_limits_a_machine_keeps_to_its_rating()
    {
        var model = WithMachine(
            Loaded(),
            "ratedS=1 minQ=0 maxQ=0 InitialReactiveCapabilityCurve=#curve",
            "p=-0.8 q=0",
            "targetValue=20.5"
        );
        var solved = await server.SolveAsync(model);
        Assert.Equal(600, solved.Network.Generators!.Single().RatedKvar!.Value, 1e-6);
        solved.Warns("capability curves are not read");
    }

    [Fact]
    public async Task Limits_that_are_not_held_are_named()
    {
        var model = Loaded()
            .Set("grid", "minP=0 maxP=1", "EQ")
            .Limit("line.1", "CurrentLimit", 500, "tatl")
            .Limit("line.2", "CurrentLimit", double.MaxValue)
            .Limit("line.2", "ActivePowerLimit", 0, "reverse")
            .Set("reverse", "direction=OperationalLimitDirectionKind.low", "EQ")
            .Equipment("PowerElectronicsConnection", "store", "ratedS=1 minQ=-0.1 maxQ=0.1", "b")
            .Add("BatteryUnit", "cells", "maxP=3.4E38 ratedE=2 PowerElectronicsConnection=#store")
            .Set("store", "p=0 q=0");
        var solved = await server.SolveAsync(model);
        Assert.All(
            [
                "bounds on it are left out",
                "only limits for a short time",
                "reverse flow",
                "minQ and maxQ are not kept",
                "no rating",
            ],
            solved.Warns
        );
        solved = await server.SolveAsync(model.Limit("line.1", "ActivePowerLimit", 6, "stability"));
        Assert.Equal(6000 / Math.Sqrt(3) / 20, solved.Network.Lines![0].AmpacityA!.Value, 1e-9);
    }

    [Fact]
    public async Task A_solved_power_out_of_range_is_refused() =>
        await server.RefusesAsync(
            ProblemCodes.UnreadableFile,
            "\"load\": its power",
            Loaded().Solved("SvPowerFlow", "Terminal=#load.1 p=1e308 q=0")
        );

    [Theory]
    [InlineData("retained=false", null)]
    [InlineData("", "v=0")]
    public async Task A_switch_without_a_state_is_open_if_its_ends_are_apart(string values, string? farVoltage)
    {
        var model = Loaded()
            .Node("c", 20)
            .Equipment("Breaker", "breaker", $"normalOpen=false {values}", "b", "c")
            .Load("dead", "c", "p=5 q=0");
        if (farVoltage is not null)
        {
            model
                .Solved("SvVoltage", "TopologicalNode=#b v=20 angle=0")
                .Solved("SvVoltage", $"TopologicalNode=#c {farVoltage}");
        }

        var solved = await server.SolveAsync(model);
        solved.HasKv("b", Behind(20.4, Ohm, Mva));
        solved.Warns("taken as open");
    }

    [Fact]
    public async Task Two_circuits_to_one_boundary_node_keep_both_injections()
    {
        var model = Cable().Node("x", 20, "TP_BD");
        foreach (var circuit in "12")
        {
            model
                .Equipment("ACLineSegment", $"circuit{circuit}", "r=2 x=2", "b", "x")
                .Equipment("EquivalentInjection", $"them{circuit}", "", "x")
                .Set($"them{circuit}", "p=1.5 q=0.5");
        }

        (await server.SolveAsync(model)).HasKv("x", Behind(20.4, new(3, 4), Mva));
    }

    [Theory]
    [InlineData("p=-0.5 q=0")]
    [InlineData("p=2 q=0")]
    public async Task The_boundary_is_the_connection_whichever_way_its_power_flows(string power)
    {
        var model = new SyntheticCgmes()
            .Node("x", 20, "TP_BD")
            .Node("b", 20)
            .Equipment("ACLineSegment", "line", "r=2 x=3", "x", "b")
            .Equipment("EquivalentInjection", "upstream", "", "x")
            .Set("upstream", power);
        model = WithMachine(model, "", "p=-2 q=0", "targetValue=20.2");
        Assert.Equal("x", (await server.SolveAsync(model)).Network.Connection.Bus);
    }

    [Fact]
    public async Task Converters_become_generators_and_batteries()
    {
        var model = Cable()
            .Equipment("PowerElectronicsConnection", "roof", "ratedS=1.1 PowerElectronicsUnit=#panels", "b")
            .Add("PhotoVoltaicUnit", "panels", "maxP=1.2")
            .Set("roof", "p=0 q=0")
            .Equipment("PowerElectronicsConnection", "hill", "", "b")
            .Add("PowerElectronicsWindUnit", "turbine", "maxP=3 PowerElectronicsConnection=#hill")
            .Set("hill", "p=-2 q=0")
            .Equipment("PowerElectronicsConnection", "store", "ratedS=1", "b")
            .Add("BatteryUnit", "cells", "maxP=0.8 minP=-0.6 ratedE=2 PowerElectronicsConnection=#store")
            .Set("cells", "storedE=0.5")
            .Set("store", "p=0.4 q=0.1");
        var solved = await server.SolveAsync(model);
        solved.HasKv("b", Behind(20.4, Ohm, new(-1.6, 0.1)));
        Assert.Equal(
            [("hill", 2000), ("roof", 1100)],
            solved.Network.Generators!.Select(unit => (unit.Id, (int)unit.RatedKw))
        );
        var battery = solved.Network.Batteries!.Single();
        Assert.Equal(
            [1000, 600, 800, 2000, 0.25],
            new[]
            {
                battery.RatedKva,
                battery.MaxChargeKw,
                battery.MaxDischargeKw,
                battery.CapacityKwh,
                battery.InitialSoc,
            }
        );
    }

    [Fact]
    public async Task Without_TP_the_switches_join_the_connectivity_nodes()
    {
        var model = Cable(nodeBreaker: true)
            .Add("Bay", "bay", "VoltageLevel=#b.level")
            .Add("ConnectivityNode", "c", "ConnectivityNodeContainer=#bay")
            .Add("ConnectivityNode", "d")
            .Add("ConnectivityNode", "e")
            .Equipment("Breaker", "breaker", "normalOpen=true", "b", "c")
            .Set("breaker", "open=false")
            .Equipment("Fuse", "fuse", "", "c", "d")
            .Equipment("Disconnector", "spare", "normalOpen=true", "d", "e")
            .Load("load", "d", "p=3 q=1")
            .Load("dead", "e", "p=5 q=1");
        var solved = await server.SolveAsync(model);
        solved.HasKv("d", Behind(20.4, Ohm, Mva));
        solved.Warns("no TP profile");
        Assert.Equal("e", solved.Network.Buses.Single(bus => bus.InService == false).Id);
    }

    [Fact]
    public async Task A_switch_inside_a_topological_node_keeps_its_limit()
    {
        var model = Cable()
            .Add("ConnectivityNode", "bar")
            .Add("ConnectivityNode", "bay")
            .Set("bar", "TopologicalNode=#b", "TP")
            .Set("bay", "TopologicalNode=#b", "TP")
            .Set("line.2", "ConnectivityNode=#bar", "EQ")
            .Equipment("BusbarSection", "busbar", "", "bar")
            .Equipment("Breaker", "breaker", "ratedCurrent=630", "bar", "bay")
            .Limit("breaker.2", "CurrentLimit", 100)
            .Equipment("Breaker", "loop", "", "bar", "bar")
            .Load("load", "bay", "p=3 q=1");
        var solved = await server.SolveAsync(model);
        var amperes = Mva.Magnitude * 1000 / Math.Sqrt(3) / Behind(20.4, Ohm, Mva).Magnitude;
        Assert.Equal(
            amperes,
            solved.Flow.Branches.Single(branch => branch.Id == "breaker").LoadingPercent!.Value,
            1e-3
        );
        Assert.Equal(("b", "bay"), (solved.Network.Switches!.Single().From, solved.Network.Loads![0].Bus));
        solved.Warns("both ends at one bus, so they are left out (1): \"loop\"");
    }

    [Theory]
    [InlineData("twin.1", "connected=false")]
    [InlineData("twin.2", "connected=false")]
    [InlineData("twin", "inService=false")]
    [InlineData("twin", "normallyInService=false")]
    public async Task What_is_open_or_out_of_service_carries_nothing(string id, string state)
    {
        var model = Loaded()
            .Equipment("ACLineSegment", "twin", "r=1 x=1", "a", "b")
            .Set(id, state)
            .Load("idle", "b", "p=9 q=9")
            .Set(id.Replace("twin", "idle").Replace('2', '1'), state);
        (await server.SolveAsync(model)).HasKv("b", Behind(20.4, Ohm, Mva));
    }

    [Theory]
    [InlineData(SyntheticCgmes.Version2)]
    [InlineData(SyntheticCgmes.Version3)]
    public async Task The_tightest_permanent_limit_counts(string space)
    {
        var model = Loaded(space)
            .Limit("line.1", "CurrentLimit", 400)
            .Limit("line.2", "CurrentLimit", 300)
            .Limit("line.2", "CurrentLimit", 0)
            .Limit("line.2", "CurrentLimit", 200, "patlt")
            .Limit("line.2", "VoltageLimit", 20, "highVoltage")
            .Limit("load.1", "VoltageLimit", 18.4, "lowVoltage")
            .Limit("load.1", "CurrentLimit", 50)
            .Set("b.level", "lowVoltageLimit=19 highVoltageLimit=22", "EQ");
        var solved = await server.SolveAsync(model);
        var bus = solved.Network.Buses.Single(bus => bus.Id == "b");
        Assert.Equal([300, 0.95, 1], new[] { solved.Network.Lines![0].AmpacityA, bus.MinVoltagePu, bus.MaxVoltagePu });
        solved.Warns("is not held");

        solved = await server.SolveAsync(model.Limit("line.1", "ApparentPowerLimit", 6));
        Assert.Equal(6000 / Math.Sqrt(3) / 20, solved.Network.Lines![0].AmpacityA!.Value, 1e-9);
    }

    [Fact]
    public async Task An_equivalent_injection_counts_only_while_the_other_model_is_absent()
    {
        var model = Cable()
            .Node("x", 20, "TP_BD")
            .Node("unused", 380, "TP_BD")
            .Equipment("ACLineSegment", "ours", "r=1 x=1", "b", "x")
            .Equipment("EquivalentInjection", "them", "", "x")
            .Set("them", "p=3 q=1");
        var alone = await server.SolveAsync(model);
        alone.HasKv("x", Behind(20.4, new(3, 4), Mva));
        Assert.Equal(["a", "b", "x"], alone.Import.Buses.Keys.Order());

        var withoutBoundary = SyntheticCgmes.Zip(model.Files.Where(file => file.Key != "TP_BD.xml"));
        await Check.RefusedAsync(ProblemCodes.UnreadableFile, "boundary set (TP_BD)", () =>
            server.SolveAsync(withoutBoundary)
        );
        await Check.RefusedAsync(ProblemCodes.UnreadableFile, "TopologicalNode \"x\"", () =>
            server.SolveAsync(withoutBoundary)
        );

        model
            .Node("c", 20)
            .EquipmentIn("EQ2", "ACLineSegment", "theirs", "r=1 x=1", "x", "c")
            .EquipmentIn("EQ2", "ConformLoad", "town", "", "c")
            .Set("town", "p=2 q=1");
        (await server.SolveAsync(model)).HasKv("c", Behind(20.4, new(4, 5), new(2, 1)));
    }

    [Fact]
    public async Task Each_fed_island_is_a_network()
    {
        var model = Loaded().Node("far", 10).Infeed("far", 10.5, "second").Node("dead", 10);
        var solved = await server.SolveAsync(
            model.Equipment("SynchronousMachine", "spare", "", "dead").Set("spare", "p=0 q=0")
        );
        Assert.Equal(
            [1.02, 1.05],
            solved.Import.Networks.Select(part => Math.Round(part.OperatingPoint.ConnectionVoltagePu!.Value, 9))
        );
        Assert.Equal("grid-2", solved.Import.Buses["far"].Network);
        Assert.False(solved.Network.Buses.Single(bus => bus.Id == "dead").InService);
    }

    [Fact]
    public async Task Two_infeeds_of_one_voltage_are_one_connection()
    {
        var model = Loaded()
            .Node("c", 20)
            .Infeed("c", 20.4, "second")
            .Equipment("ACLineSegment", "twin", "r=2 x=3", "c", "b");
        (await server.SolveAsync(model)).HasKv("b", Behind(20.4, Ohm / 2, Mva));
    }

    [Theory]
    [InlineData("SynchronousMachine", "p=-9 q=0 referencePriority=1", null)]
    [InlineData("EnergySource", "voltageMagnitude=20.4", null)]
    [InlineData("EquivalentInjection", "p=-9 q=0", "a")]
    public async Task Without_an_external_grid_another_source_is_the_slack(
        string kind,
        string values,
        string? reference
    )
    {
        var model = new SyntheticCgmes()
            .Node("a", 20)
            .Node("b", 20)
            .Equipment("ACLineSegment", "line", "r=2 x=3", "a", "b")
            .Equipment(kind, "source", "", "a")
            .Set("source", values)
            .Equipment("SynchronousMachine", "chp", "", "b")
            .Set("chp", "p=-10 q=0 referencePriority=0");
        if (kind != "EnergySource")
        {
            model.Solved("SvVoltage", "TopologicalNode=#a v=20.4 angle=0");
        }

        if (reference is not null)
        {
            model.Solved("TopologicalIsland", $"AngleRefTopologicalNode=#{reference}");
        }

        var solved = await server.SolveAsync(model);
        solved.HasKv("b", Behind(20.4, Ohm, -10));
        solved.Warns("became the slack (1): \"source\"");
        Assert.Equal("chp", solved.Network.Generators!.Single().Id);
    }

    [Theory]
    [InlineData("VsConverter")]
    [InlineData("FrequencyConverter")]
    [InlineData("SomethingNew")]
    public async Task Other_equipment_is_refused_by_name_unless_it_is_out_of_service(string kind)
    {
        var model = Loaded().Equipment(kind, "odd", "", "b");
        await server.RefusesAsync(ProblemCodes.UnsupportedElement, $"{kind} \"odd\"", model);
        (await server.SolveAsync(model.Set("odd", "inService=false"))).Warns(kind);
    }

    [Theory]
    [InlineData("r=1,5 x=1", "\"EQ.xml\", line 46, ACLineSegment \"bad\": r is \"1,5\"")]
    [InlineData("r=1 x=NaN", "x is \"NaN\"")]
    [InlineData("r=1", "ACLineSegment \"bad\": has no x")]
    [InlineData("r=1 x=1 normallyInService=maybe", "not true or false")]
    public Task An_error_names_the_file_the_object_and_the_cause(string values, string words) =>
        server.RefusesAsync(
            ProblemCodes.UnreadableFile,
            words,
            Loaded().Equipment("ACLineSegment", "bad", values, "a", "b")
        );

    [Fact]
    public async Task Two_states_or_two_models_are_not_merged()
    {
        await server.RefusesAsync(
            ProblemCodes.AmbiguousFile,
            "p is \"4\" here, but \"3\" in \"SSH.xml\"",
            Loaded().Set("load", "p=4", "SSH2")
        );
        var solved = Loaded()
            .Solved("SvPowerFlow", "Terminal=#load.1 p=3 q=1")
            .Add("SvPowerFlow", "later", "Terminal=#load.1 p=4 q=1", "SV2");
        await server.RefusesAsync(ProblemCodes.AmbiguousFile, "has another SvPowerFlow", solved);
        var files = Loaded().Files;
        files["EQ2.xml"] = Loaded().Equipment("BusbarSection", "new", "", "b").Files["EQ.xml"];
        await Check.RefusedAsync(ProblemCodes.AmbiguousFile, "second EQ profile", () =>
            server.SolveAsync(SyntheticCgmes.Zip(files))
        );
    }

    private static SyntheticCgmes Cable(bool nodeBreaker = false, string space = SyntheticCgmes.Version3) =>
        new SyntheticCgmes(nodeBreaker, space)
            .Node("a", 20)
            .Node("b", 20)
            .Infeed("a", 20.4)
            .Equipment("ACLineSegment", "line", "r=2 x=3", "a", "b");

    private static SyntheticCgmes WithMachine(SyntheticCgmes model, string values, string power, string control) =>
        model.Equipment("SynchronousMachine", "chp", values, "b").Set("chp", power).Control("chp", "chp.1", control);

    private static SyntheticCgmes Loaded(string space = SyntheticCgmes.Version3) =>
        Cable(space: space).Load("load", "b", "p=3 q=1");
}
