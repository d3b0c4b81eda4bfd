using System.IO.Compression;
using System.Text;
using Dispatch.Formats.Grids;
using static Dispatch.Tests.Formats.PandapowerSample;

namespace Dispatch.Tests.Formats;

/// <summary>Elements that we have no record for, each against the plain elements that it equals.</summary>
public class GridElementTests
{
    [Theory]
    [InlineData(
        "motor",
        "pn_mech_mw=0.9 efficiency_percent=90 loading_percent=50 cos_phi=0.8 scaling=2",
        "p_mw=1 q_mvar=0.75"
    )]
    [InlineData(
        "asymmetric_load",
        "p_a_mw=1 p_b_mw=2 p_c_mw=-1 q_a_mvar=0 q_b_mvar=1 q_c_mvar=1 scaling=0.5",
        "p_mw=1 q_mvar=1"
    )]
    [InlineData("asymmetric_sgen", "p_a_mw=1 p_b_mw=0 p_c_mw=0 q_a_mvar=0 q_b_mvar=0 q_c_mvar=1", "p_mw=-1 q_mvar=-1")]
    [InlineData("ward", "ps_mw=-1 qs_mvar=0.5 pz_mw=0 qz_mvar=0", "p_mw=-1 q_mvar=0.5")]
    public void An_element_of_constant_power_equals_a_load(string table, string cells, string load) =>
        Feeder().Add(table, $"bus=2 {cells}").Import().HasFlowOf(Feeder().Add("load", $"bus=2 {load}").Import());

    [Fact]
    public void A_later_table_takes_no_name_from_a_load()
    {
        var grid = Feeder()
            .Add("motor", "name=town bus=2 pn_mech_mw=1 cos_phi=1", "name=idle in_service=false")
            .Import();
        Assert.Equal(["town", "motor-0"], grid.Top.Loads.Select(load => load.Id));
        Assert.Contains("left out: motor[1] \"idle\"", grid.Warnings);
    }

    // The base impedance is 20² / 10 = 40 ohm.
    [Theory]
    [InlineData("impedance", "from_bus=2 to_bus=3 sn_mva=10 rft_pu=0.01 xft_pu=0.005 rtf_pu=0.01 xtf_pu=0.005")]
    [InlineData("switch", "bus=2 element=3 et=b z_ohm=0.4472135955")]
    public void A_series_element_equals_a_line(string table, string cells) =>
        Feeder()
            .Set("line", "in_service=false", 1)
            .Add(table, cells)
            .Import()
            .HasFlowOf(Feeder().Set("line", "c_nf_per_km=0", 1).Import());

    [Fact]
    public void An_impedance_between_two_voltages_equals_a_transformer_and_shunts()
    {
        var sample = Feeder()
            .Set("trafo", "in_service=false")
            .Add("impedance", "from_bus=1 to_bus=0 sn_mva=16 rft_pu=0.03 xft_pu=0.04 gf_pu=0.01 bf_pu=0.1");
        var expected = Feeder()
            .Set("trafo", "vk_percent=5 vkr_percent=3 pfe_kw=0 i0_percent=0 shift_degree=0")
            .Add("shunt", "bus=1 p_mw=0.16 q_mvar=-1.6");
        sample.Import().HasFlowOf(expected.Import());
        Check.Refused(ProblemCodes.UnsupportedElement, "impedance[0]: an impedance that differs", () =>
            sample.Set("impedance", "xtf_pu=0.05").Import()
        );
    }

    [Fact]
    public void A_dc_line_equals_two_generators() =>
        Feeder()
            .Add("dcline", "from_bus=1 to_bus=3 p_mw=2 loss_percent=5 loss_mw=0.1 vm_from_pu=0.99 vm_to_pu=0.985")
            .Import()
            .HasFlowOf(Feeder().Add("gen", "bus=1 p_mw=-2 vm_pu=0.99", "bus=3 p_mw=1.8 vm_pu=0.985").Import());

    [Fact]
    public void A_line_without_length_becomes_a_switch_with_its_rating_and_state()
    {
        var sample = Feeder().Set("line", "length_km=0 parallel=2 max_loading_percent=50", 1);
        var grid = sample.Import();
        Assert.Equal(
            new()
            {
                Id = "line-1",
                From = "2",
                To = "3",
                AmpacityA = 400,
            },
            grid.Top.Switches[0]
        );
        Assert.Equal(grid.Voltage(2), grid.Voltage(3), 1e-8);
        Assert.False(sample.Add("switch", "et=l element=1 bus=3 closed=false").Import().Top.Switches[0].Closed);
        Assert.False(sample.Set("line", "in_service=false", 1).Import().Top.Switches[0].InService);
    }

    [Theory]
    [InlineData("true")]
    [InlineData("false")]
    public void A_line_without_impedance_keeps_its_charging(string closed)
    {
        ImportedGrid With(string cells) =>
            Feeder().Set("line", cells, 1).Add("switch", $"et=l element=1 bus=3 closed={closed}").Import();
        With("r_ohm_per_km=0 x_ohm_per_km=0").HasFlowOf(With("r_ohm_per_km=0 x_ohm_per_km=1e-6"));
    }

    [Fact]
    public void A_branch_from_a_bus_to_itself_is_left_out()
    {
        var grid = Feeder().Add("line", $"from_bus=2 to_bus=2 {Cable}").Add("switch", "et=b bus=1 element=1").Import();
        Assert.Contains("to the same bus, so they were left out: \"switch-0\", \"line-2\"", grid.Warnings);
    }

    // 1 + 0.03 exp(j 60°) has the magnitude √1.0309 and the angle 1.46627°.
    [Theory]
    [InlineData("i0_percent=-0.1", "i0_percent=0.1")]
    [InlineData("tap_pos=2 tap_step_degree=180", "tap_pos=-2")]
    [InlineData("tap_pos=2 tap_changer_type=Symmetrical", "tap_pos=2")]
    [InlineData("tap_pos=2 tap_step_degree=60", "vn_hv_kv=111.686570365 shift_degree=151.466269")]
    [InlineData("tap_pos=2 tap_step_degree=60 tap_side=lv", "vn_lv_kv=20.306649157 shift_degree=148.533731")]
    [InlineData("tap_pos=2 tap_step_degree=5 tap_step_percent=null tap_changer_type=Ideal", "shift_degree=160")]
    [InlineData("tap2_pos=2 tap2_neutral=0 tap2_side=lv tap2_step_percent=1.5", "tap_side=lv tap_pos=2")]
    [InlineData("tap_dependency_table=true id_characteristic_table=4", "vn_hv_kv=112.2 shift_degree=153 vk_percent=9")]
    [InlineData("tap_pos=1 tap_dependent_impedance=true vk_percent_characteristic=0", "tap_pos=1 vk_percent=13")]
    public void A_tap_of_any_kind_is_exact_at_its_position(string cells, string plain) =>
        Feeder()
            .Set("trafo", cells)
            .Add("trafo_characteristic_table", "id_characteristic=4 step=0 voltage_ratio=1.02 angle_deg=3 vk_percent=9")
            .Object("characteristic", "SplineCharacteristic", "x_vals=[-2,0,2] y_vals=[11,12,14]")
            .Import()
            .HasFlowOf(Feeder().Set("trafo", plain).Import());

    // The star point's side of the winding has its rated voltage divided by the tap's factor.
    [Theory]
    [InlineData("hv", 0)]
    [InlineData("mv", 1)]
    public void A_tap_at_the_star_point_has_the_impedance_on_its_other_side(string side, int winding)
    {
        var sample = WithThreeWinding().Set("trafo3w", $"tap_side={side} loss_side={side} tap_at_star_point=true");
        var expected = sample.Import();
        var unit = expected.Top.Transformers[winding + 1];
        expected.Top.Transformers[winding + 1] =
            winding == 0 ? unit with { LowKv = unit.LowKv / 1.06 } : unit with { HighKv = unit.HighKv / 1.06 };
        sample.Set("trafo3w", "tap_pos=4").Import().HasFlowOf(expected);
    }

    [Fact]
    public void The_iron_loss_of_three_windings_lies_where_the_file_says()
    {
        static IEnumerable<double> Losses(PandapowerSample sample) =>
            sample.Import().Top is var top
                ? [.. top.Transformers[1..].Select(unit => unit.IronLossKw ?? 0), top.Shunts?[0].ActiveKw ?? 0]
                : [];
        Assert.Equal([30, 0, 0, 0], Losses(WithThreeWinding()));
        Assert.Equal([0, 30, 0, 0], Losses(WithThreeWinding().Options("trafo3w_losses=mv")));
        Assert.Equal(
            [0, 0, 30, 0],
            Losses(WithThreeWinding().Options("trafo3w_losses=mv").Set("trafo3w", "loss_side=lv"))
        );
        Assert.Equal([0, 0, 0, 30], Losses(WithThreeWinding().Set("trafo3w", "loss_side=star")));
    }

    [Fact]
    public void Settings_are_read_through_the_wrappers_of_numpy()
    {
        var sample = Feeder().Set("line", "temperature_degree_celsius=70").Options("consider_line_temperature=true");
        sample.Settings["f_hz"] = Cells("""value={"_class":"float64","_object":60}""")["value"];
        var top = sample.Import().Top;
        Check.Near([60, 0.24], [top.FrequencyHz.Value, top.Lines[0].ResistanceOhmPerKm], 1e-12);
    }

    [Theory]
    [InlineData("mpc.owner = 'a; b % c';", null)]
    [InlineData("mpc.owner.name{2} = \"it's\"; mpc.owner(1, 2) = [1 2]';", null)]
    [InlineData("mpc.owner = system('date');", null)]
    [InlineData("mpc.owner = [1 2]'; mpc.bus(2, 3) = 5;", "mpc.bus(2, 3) = 5")]
    [InlineData("mpc.owner = 1, mpc.baseMVA(1) = 5", "mpc.baseMVA(1) = 5")]
    public void A_further_field_of_a_case_is_left_out_and_hides_no_statement(string statements, string? refused)
    {
        ImportedGrid Import() => ImportedGrid.Of($"{GridSamples.Matpower}\n{statements}");
        if (refused is not null)
        {
            Check.Refused(ProblemCodes.UnsupportedElement, refused, () => Import());
            return;
        }

        Assert.Contains("left out: \"mpc.owner\".", Import().Warnings);
        Assert.Equal(ImportedGrid.Of(GridSamples.Matpower).Content, Import().Content);
    }

    [Fact]
    public void A_further_generator_at_the_reference_bus_keeps_its_power_and_sets_the_voltage()
    {
        var grid = ImportedGrid.Of(GridSamples.Matpower.Replace("10 0];", "10 0; 1 0.4 0.1 9 -9 1.02 10 1 10 0];"));
        Assert.Equal(
            (1.02, 400, 100),
            (grid.Voltage(1), grid.Top.Generators[0].RatedKw, grid.Top.Generators[0].RatedKvar)
        );
        Assert.Contains("differ in Vg", grid.Warnings);
    }

    [Fact]
    public void A_case_without_a_reference_bus_is_fed_by_its_first_pv_bus()
    {
        var grid = ImportedGrid.Of(GridSamples.Matpower.Replace("1 3 0 ", "1 2 0 "));
        Assert.Contains("PV bus 1 became the connection", grid.Warnings);
        grid.HasFlowOf(ImportedGrid.Of(GridSamples.Matpower));
    }

    [Theory]
    [InlineData("\u0080\u0004\u0095", "pandapower.to_json(pandapower.from_pickle(")]
    [InlineData("(dp0\nVbus\n", "from_pickle")]
    [InlineData(" \n", "is empty")]
    [InlineData("# grid\n{}", "it starts with \"# grid {}\"")]
    [InlineData("SQLite format 3\0", "from_sqlite")]
    [InlineData("MATLAB 5.0 MAT-file, Platform", "savecase(")]
    public void Any_other_file_is_refused_with_what_it_is(string start, string advice) =>
        Check.Refused(ProblemCodes.UnreadableFile, advice, () =>
            GridFile.Read(Encoding.Latin1.GetBytes(start), new("grid"))
        );

    [Fact]
    public void A_workbook_is_not_taken_for_a_zip_of_profiles()
    {
        using var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true))
        {
            archive.CreateEntry("xl/workbook.xml");
        }

        Check.Refused(ProblemCodes.UnreadableFile, "from_excel", () => GridFile.Read(file.ToArray(), new("grid")));
    }
}
