using System.Text;
using Dispatch.Formats.Grids;
using Dispatch.Grid;
using static Dispatch.Tests.Formats.PandapowerSample;

namespace Dispatch.Tests.Formats;

/// <summary>The taps and generators of a file that hold a voltage.</summary>
public class GridControlTests
{
    private const string Discrete = "DiscreteTapControl",
        Band = "side=lv vm_lower_pu=1.02 vm_upper_pu=1.04";

    [Theory]
    [InlineData(Discrete, $"element=trafo element_index=0 {Band}", 0.01)]
    [InlineData(Discrete, $"trafotable=trafo tid=[0] {Band}", 0.01)]
    [InlineData(Discrete, $$"""tid={"_class":"int64","_object":0} trafotype=2W {{Band}}""", 0.01)]
    [InlineData(
        Discrete,
        """element_index={"_object":[0]} side=["lv"] vm_lower_pu=[1.02] vm_upper_pu={"_object":"1.04"}""",
        0.01
    )]
    [InlineData("ContinuousTapControl", "element=trafo element_index=0 side=lv vm_set_pu=1.03", null)]
    public void A_tap_controller_of_any_version_becomes_a_regulator(string kind, string attributes, double? deadBand)
    {
        var grid = Feeder().Set("trafo", "tap_changer_type=null tap_pos=null").Controller(kind, attributes).Import();
        Assert.Equal(
            new()
            {
                Bus = "1",
                VoltagePu = 1.03,
                DeadBandPu = deadBand,
                MinPosition = -9,
                MaxPosition = 9,
            },
            grid.Top.Transformers[0].Regulator
        );
        Assert.Equal(("", null), (grid.Warnings, grid.Report.Networks[0].OperatingPoint.TapPositions));
        Assert.Equal(1.03, grid.Voltage(1), 1e-9);
    }

    [Theory]
    [InlineData("element=trafo3w element_index=0 side=mv", "hv", 4)]
    [InlineData("trafotable=trafo3w tid=0 side=lv", "hv", 5)]
    [InlineData("trafotype=3W tid=0 side=mv", "mv", 4)]
    public void A_three_winding_transformer_is_regulated_by_its_tapped_winding(
        string attributes,
        string tapSide,
        int bus
    )
    {
        var grid = WithThreeWinding()
            .Set("trafo3w", $"tap_side={tapSide}")
            .Controller("ContinuousTapControl", $"{attributes} vm_set_pu=1.02")
            .Import();
        Assert.Equal($"trafo3w-0-{tapSide}", Assert.Single(grid.Flow.Taps).Key);
        Assert.Equal(1.02, grid.Voltage(bus), 1e-9);
    }

    [Fact]
    public void A_regulator_of_the_bus_that_feeds_it_is_left_out()
    {
        var grid = Feeder().Controller(Discrete, "tid=0 side=hv vm_lower_pu=1.02 vm_upper_pu=1.04").Import();
        Assert.Null(grid.Top.Transformers[0].Regulator);
        Assert.Contains("do not move the voltage of the bus that they should hold: \"trafo-0\"", grid.Warnings);
        grid.HasFlowOf(Feeder().Import());
    }

    [Fact]
    public void A_tap_without_a_type_does_nothing_once_its_regulator_is_left_out() =>
        Feeder()
            .Set("trafo", "tap_changer_type=null tap_pos=-4 autoTap=1 autoTapSide=HV autoTapSetp=1")
            .Import()
            .HasFlowOf(Feeder().Import());

    [Fact]
    public void Regulators_of_one_mesh_are_warned_of()
    {
        var sample = Feeder().Set("trafo", "autoTap=1 autoTapSide=LV autoTapSetp=1.02");
        sample.Tables["trafo"].Add(new(sample.Tables["trafo"][0]));
        Assert.Contains("hold different buses of one mesh", sample.Set("trafo", "lv_bus=3", row: 1).Import().Warnings);
    }

    // The table has 1.5 % a step, but hardly any at the file's position.
    [Theory]
    [InlineData(1, 1.001)]
    [InlineData(0, 1)]
    public void A_regulated_tap_that_follows_a_table_has_its_reach(int position, double ratio)
    {
        var grid = Feeder()
            .Set(
                "trafo",
                $"tap_changer_type=Tabular tap_step_percent=null tap_pos={position} "
                    + "tap_dependency_table=true id_characteristic_table=0"
            )
            .Add(
                "trafo_characteristic_table",
                "id_characteristic=0 step=-9 voltage_ratio=0.865",
                "id_characteristic=0 step=9 voltage_ratio=1.135",
                FormattableString.Invariant($"id_characteristic=0 step={position} voltage_ratio={ratio}")
            )
            .Controller(Discrete, $"tid=0 {Band}")
            .Import();
        var tap = grid.Top.Transformers[0].Tap;
        Check.Near([1.5, ratio, 1.03], [tap.StepPercent, tap.FactorAt(position), grid.Voltage(1)], 1e-9);
    }

    [Fact]
    public void A_generator_without_active_power_needs_no_series() =>
        Assert.True(Feeder().Add("gen", "bus=3 p_mw=0 vm_pu=0.99").Import().Top.Generators[0].Fixed);

    [Fact]
    public void A_slack_generator_takes_the_angle_of_the_external_grid_at_its_bus() =>
        Assert.Equal(
            30,
            Feeder()
                .Set("ext_grid", "va_degree=30")
                .Add("gen", "bus=0 p_mw=0 vm_pu=1 slack=true")
                .Import()
                .Report.Networks[0]
                .OperatingPoint.ConnectionAngleDegrees
        );

    [Fact]
    public void Regulators_of_one_bus_get_one_band_that_spans_theirs()
    {
        var sample = Feeder();
        sample.Tables["trafo"].Add(sample.Tables["trafo"][0]);
        var grid = sample
            .Controller(Discrete, "tid=0 side=lv vm_lower_pu=1.00 vm_upper_pu=1.02")
            .Controller(Discrete, "tid=1 side=lv vm_lower_pu=1.01 vm_upper_pu=1.04")
            .Import();
        Assert.All(grid.Top.Transformers, unit =>
            Assert.Equal((1.02, 0.02), (unit.Regulator.VoltagePu, unit.Regulator.DeadBandPu))
        );
        Assert.Contains("\"trafo-1\" (1.02 ± 0.02 pu)", grid.Warnings);
        Assert.Equal(1.02, grid.Voltage(1), 1e-9);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_regulator_is_left_out_if_a_split_takes_its_bus_away(bool split)
    {
        var grid = WithThreeWinding()
            .Set("bus", "vn_kv=0.4", row: 5)
            .Set("trafo3w", "vn_lv_kv=0.4")
            .Controller("ContinuousTapControl", "element=trafo3w element_index=0 side=lv vm_set_pu=1.02")
            .Import(split);
        Assert.Equal(split, grid.Flow.Taps is null);
        Assert.Equal(split, grid.Warnings.Contains("is in another network"));
    }

    [Fact]
    public void SimBenchs_columns_make_a_tap_without_a_type_act()
    {
        var grid = Feeder().Set("trafo", "tap_changer_type=null autoTap=1 autoTapSide=LV autoTapSetp=1.025").Import();
        Assert.Equal(0.0075, grid.Top.Transformers[0].Regulator.DeadBandPu);
        Assert.Equal(1.025, grid.Voltage(1), 1e-9);
        Assert.Contains("half a tap step", grid.Warnings);
    }

    [Theory]
    [InlineData("autoTapSetp=null", "for want of a set voltage")]
    [InlineData("autoTapSetp=20.5", "for want of a set voltage")]
    [InlineData("autoTapSide=MV", "for want of a side")]
    [InlineData("tap_max=null", "for want of a range")]
    [InlineData("tap_max=90", "at most 50 percent")]
    [InlineData("tap_step_percent=0", "for want of a tap")]
    [InlineData("autoTap=0 oltc=true", "marked oltc")]
    public void A_regulator_that_lacks_something_is_warned_of(string cells, string words)
    {
        var grid = Feeder().Set("trafo", "autoTap=1 autoTapSide=LV autoTapSetp=1.025").Set("trafo", cells).Import();
        Assert.Contains(words, grid.Warnings);
        grid.HasFlowOf(Feeder().Import());
    }

    [Theory]
    [InlineData(Discrete, "element_index=0", false, "out of service")]
    [InlineData(Discrete, "element_index=7", true, "name no transformer")]
    [InlineData("DERController", "element_index=0", true, "(\"DERController\")")]
    public void Any_other_controller_is_warned_of(string kind, string attributes, bool inService, string words)
    {
        var grid = Feeder().Controller(kind, $"{attributes} {Band}", inService).Import();
        Assert.Contains(words, grid.Warnings);
        Assert.Equal(Feeder().Import().Content, grid.Content);
    }

    [Theory]
    [InlineData("p_mw=2")]
    [InlineData("p_mw=2 scaling=0.5")]
    [InlineData("p_mw=-1")]
    [InlineData("p_mw=0")]
    public void A_generator_holds_its_voltage_below_a_regulator(string cells)
    {
        var grid = Feeder()
            .Controller(Discrete, $"element_index=0 {Band}")
            .Add("gen", $"bus=3 vm_pu=1.025 {cells}")
            .Import();
        Check.Near([1.03, 1.025], [grid.Voltage(1), grid.Voltage(3)], 1e-9);
        var element = grid.Top.Loads.Concat<ProfiledElement>(grid.Top.Generators ?? []).Last();
        Assert.Equal(
            grid.Report.Networks[0].OperatingPoint.ReactiveKvar["gen-0"],
            element.RatedKvar.Value * (element.Scaling ?? 1),
            1e-9
        );
    }

    [Fact]
    public void Generators_of_one_node_share_by_their_ranges_and_one_at_the_slack_keeps_its_power()
    {
        var grid = Feeder()
            .Add("bus", "vn_kv=20")
            .Add("switch", "et=b bus=3 element=4 in_ka=1")
            .Add(
                "gen",
                "bus=3 p_mw=1 vm_pu=0.99 min_q_mvar=-2 max_q_mvar=2",
                "bus=4 p_mw=1 vm_pu=0.99 min_q_mvar=-6 max_q_mvar=6",
                "bus=0 p_mw=1 vm_pu=1.05"
            )
            .Import();
        var kvar = grid.Report.Networks[0].OperatingPoint.ReactiveKvar;
        Check.Near([0.99, 3 * kvar["gen-0"], 0], [grid.Voltage(3), kvar["gen-1"], kvar["gen-2"]], 1e-8);
        Assert.Contains("keep the file's reactive power: \"gen-2\"", grid.Warnings);
    }

    [Fact]
    public void A_generator_at_a_regulated_bus_gets_its_power_at_the_files_tap()
    {
        var sample = Feeder().Set("trafo", "tap_pos=-2").Add("gen", "bus=1 p_mw=1 vm_pu=1.03");
        var kvar = sample.Import().Top.Generators[0].RatedKvar.Value;
        var grid = sample.Controller(Discrete, $"element_index=0 {Band}").Import();
        Check.Near([kvar, -2], [grid.Top.Generators[0].RatedKvar.Value, grid.Flow.Taps["trafo-0"].Position], 1e-5);
        Assert.Contains("holds the same bus", grid.Warnings);
    }

    [Fact]
    public void A_reactive_limit_is_warned_of_and_binds_where_the_file_asks_for_that()
    {
        var sample = Feeder().Add("gen", "bus=3 p_mw=1 vm_pu=1 max_q_mvar=0.5", "bus=1 p_mw=0 vm_pu=1");
        Assert.Equal(1, sample.Import().Voltage(3), 1e-9);
        Assert.Contains("beyond the generator's own limit for: \"gen-0\"", sample.Import().Warnings);
        var grid = sample.Options("enforce_q_lims=true").Import();
        Check.Near([500, 1], [grid.Top.Generators[0].RatedKvar.Value, grid.Voltage(1)], 1e-9);
    }

    // Without support, a reactance of 1 pu carries at most 0.5 pu.
    [Fact]
    public void A_grid_that_collapses_without_its_generators_is_solved()
    {
        var grid = ImportedGrid.Of(Stars(1, 1, loadMw: 7));
        Assert.Equal(1, grid.Voltage(2), 1e-9);
        Assert.Equal(10_000 * (1 - Math.Sqrt(1 - 0.49)), grid.Top.Generators[0].RatedKvar.Value, 1e-4);
    }

    [Fact]
    public void A_voltage_that_cannot_be_held_is_refused() =>
        Check.Refused(ProblemCodes.UnsupportedElement, "mpc.gen row 2: no reactive power was found", () =>
            ImportedGrid.Of(Stars(1, 1, loadMw: 11))
        );

    [Fact]
    public void Thousands_of_generators_are_solved_by_island_and_refused_in_one()
    {
        var grid = ImportedGrid.Of(Stars(20, 150, loadMw: 1));
        Assert.Equal(20, grid.Networks.Length);
        Assert.All(grid.Networks.SelectMany(network => network.Generators), unit =>
            Assert.Equal(10_000 * (1 - Math.Sqrt(1 - 0.01)), unit.RatedKvar.Value, 1e-4)
        );
        Check.Refused(ProblemCodes.UnsupportedElement, "3000 buses in this island, and at most 500", () =>
            ImportedGrid.Of(Stars(1, 3000, loadMw: 1))
        );
    }

    [Fact]
    public void A_held_tap_goes_to_its_network_and_stays_while_a_remote_bus_is_held()
    {
        var sample = Feeder()
            .Controller(Discrete, $"element_index=0 {Band}")
            .Add("sgen", "name=pv bus=3 p_mw=1 q_mvar=0");
        var source = Dispatch.Formats.Grids.Pandapower.PandapowerReader.Read(Encoding.UTF8.GetString(sample.Bytes()));
        source.TapPositions["trafo-0"] = -1;
        source.VoltageControls.Add(new("pv", "pv", "2", 1.01));
        HeldVoltages.Solve(source, "grid");
        var (networks, report) = new NetworkAssembly(source, new(source, "grid", split: false)).Import();
        var request = new PowerFlowRequest { OperatingPoints = new() { ["grid"] = report.Networks[0].OperatingPoint } };
        var flow = new Dispatch.Grid.Snapshot("grid", networks.ToDictionary(network => network.Id), request).Report();
        Assert.Equal(-1, report.Networks[0].OperatingPoint.TapPositions["trafo-0"]);
        Assert.Equal(1.01, flow.Networks[0].Buses[2].VoltagePu.Value, 1e-9);
    }

    // Each island is a slack with PV buses around it, behind 1 pu on 10 MVA.
    private static string Stars(int islands, int rays, int loadMw)
    {
        var buses = Enumerable
            .Range(1, islands * (rays + 1))
            .Select(bus => (Bus: bus, Slack: bus - ((bus - 1) % (rays + 1))))
            .ToList();
        var (nodes, units, branches) = (new StringBuilder(), new StringBuilder(), new StringBuilder());
        foreach (var (bus, slack) in buses)
        {
            nodes.AppendJoin(' ', bus, bus == slack ? "3 0" : $"2 {loadMw}", "0 0 0 1 1 0 20 1 1.1 0.9;");
            units.AppendJoin(' ', bus, "0 0 Inf -Inf 1 10 1;");
            branches.Append(bus == slack ? "" : $"{slack} {bus} 0 1 0 0 0 0 0 0 1;");
        }

        return $"mpc.baseMVA = 10; mpc.bus = [{nodes}]; mpc.gen = [{units}]; mpc.branch = [{branches}];";
    }
}
