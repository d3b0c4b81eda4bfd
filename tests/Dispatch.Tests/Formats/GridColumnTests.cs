using System.Text.Json;
using Dispatch.Formats.Grids.Pandapower;

namespace Dispatch.Tests.Formats;

/// <summary>
/// Every documented column of pandapower, SimBench and MATPOWER, and what setting it does. One that is used changes
/// what is imported or said of it, one without effect changes nothing, and one that is left out only warns.
/// </summary>
public class GridColumnTests
{
    private const string Power = "name=x in_service=false bus=1 scaling=2";
    private const string Phases = $"{Power} p_a_mw=1 p_b_mw=1 p_c_mw=1 q_a_mvar=1 q_b_mvar=1 q_c_mvar=1";
    private const string Ward = "name=x in_service=false bus=1 ps_mw=1 qs_mvar=1 pz_mw=1 qz_mvar=1";
    private const string Bounds = "min_p_mw max_p_mw min_q_mvar max_q_mvar";
    private const string Curve = "id_q_capability_characteristic id_q_capability_curve_characteristic curve_style";
    private const string Tapped = """
        name=x in_service=false hv_bus=8 vn_hv_kv=115 pfe_kw=20 i0_percent=1 max_loading_percent=70 tap_side=lv
        tap_neutral=1 tap_step_percent=2 tap_step_degree=30 tap_pos=2 tap_changer_type=Ideal
        tap_changer_type=null,tap_pos=1:tap_phase_shifter=true id_characteristic_table=0:tap_dependency_table=true
        tap_dependency_table=true,id_characteristic_table=0:id_characteristic_table=1 tap_dependent_impedance=true
        autoTapSide=LV,autoTapSetp=1:autoTap=1 autoTap=1,autoTapSetp=1:autoTapSide=LV
        autoTap=1,autoTapSide=LV:autoTapSetp=1.02 autoTap=1,autoTapSide=LV,autoTapSetp=1:tap_min=-5
        autoTap=1,autoTapSide=LV,autoTapSetp=1:tap_max=5 oltc=true
        """;

    // Before a colon stand the cells without which a column means nothing.
    private static readonly Dictionary<string, string> Used = new()
    {
        ["bus"] = "name=x vn_kv=110.00001 in_service=false min_vm_pu=1 max_vm_pu=1",
        ["ext_grid"] = "bus=8 vm_pu=1.02 va_degree=10 in_service=false",
        ["switch"] = "name=x bus=3 element=7 et=l closed=false z_ohm=0.1 in_ka=0.1",
        ["line"] = """
            name=x in_service=false from_bus=3 to_bus=3 length_km=1 r_ohm_per_km=1 x_ohm_per_km=1 c_nf_per_km=1
            g_us_per_km=1 max_i_ka=0.3 df=0.5 parallel=2 max_loading_percent=70 temperature_degree_celsius=70
            temperature_degree_celsius=70:alpha=0.003
            """,
        ["trafo"] = $"""
            {Tapped} lv_bus=2 vn_lv_kv=21 sn_mva=20 vk_percent=10 vkr_percent=1 shift_degree=30 parallel=2 df=0.5
            {Curves("vk", "vkr")} leakage_resistance_ratio_hv=0.2 leakage_reactance_ratio_hv=0.2 {SecondTap()}
            """,
        ["trafo3w"] = $"""
            {Tapped} mv_bus=2 lv_bus=9 vn_mv_kv=21 vn_lv_kv=11 sn_hv_mva=50 sn_mv_mva=25 sn_lv_mva=12 vk_hv_percent=11
            vk_mv_percent=5 vk_lv_percent=7 vkr_hv_percent=1 vkr_mv_percent=1 vkr_lv_percent=1 shift_mv_degree=5
            shift_lv_degree=30 tap_pos=2:tap_at_star_point=true loss_side=lv
            {Curves("vk_hv", "vk_mv", "vk_lv", "vkr_hv", "vkr_mv", "vkr_lv")}
            """,
        ["impedance"] = """
            name=x in_service=false from_bus=3 to_bus=3 rft_pu=1 xft_pu=1 rtf_pu=1 xtf_pu=1 gf_pu=0.01 bf_pu=0.01
            gt_pu=0.01 bt_pu=0.01 sn_mva=20
            """,
        ["shunt"] = """
            name=x in_service=false bus=1 p_mw=0.1 q_mvar=1 vn_kv=21 step=2
            id_characteristic_table=0:step_dependency_table=true
            step_dependency_table=true,id_characteristic_table=0:id_characteristic_table=1
            """,
        ["load"] = $"""
            {Power} p_mw=1 q_mvar=1 const_z_percent=9 const_i_percent=9 const_z_p_percent=9 const_i_p_percent=9
            const_z_q_percent=9 const_i_q_percent=9
            """,
        ["sgen"] = $"{Power} p_mw=2 q_mvar=1",
        ["storage"] = $"{Power} p_mw=1 q_mvar=1 sn_mva=2 soc_percent=9 min_e_mwh=1 max_e_mwh=3 min_p_mw=-1 max_p_mw=1",
        ["gen"] = $"{Power} p_mw=2 vm_pu=0.99 slack=true min_q_mvar=90 max_q_mvar=-90",
        ["motor"] = $"{Power} pn_mech_mw=1 loading_percent=50 cos_phi=0.9 efficiency_percent=90",
        ["asymmetric_load"] = Phases,
        ["asymmetric_sgen"] = Phases,
        ["ward"] = Ward,
        ["xward"] = $"{Ward} r_ohm=2 x_ohm=10 vm_pu=1.01",
        ["dcline"] = """
            name=x in_service=false from_bus=5 to_bus=1 p_mw=1 loss_percent=2 loss_mw=0.1 vm_from_pu=0.99 vm_to_pu=0.99
            min_q_from_mvar=90 max_q_from_mvar=-90 min_q_to_mvar=90 max_q_to_mvar=-90
            """,
        ["controller"] = """
            object={"_class":"Other","_object":{}} object=null:controller={"_class":"Other","_object":{}}
            in_service=false
            """,
    };

    private static readonly Dictionary<string, string> WithoutEffect = new()
    {
        ["ext_grid"] = """
            slack_weight dspf sn_mva p_disp_mw s_sc_max_mva s_sc_min_mva rx_max rx_min r0x0_max r0x0_min x0x_max x0x_min
            name
            """,
        ["line"] = """
            r0_ohm_per_km x0_ohm_per_km c0_nf_per_km g0_us_per_km endtemp_degree q_mm2 tdpf wind_speed_m_per_s
            wind_angle_degree conductor_outer_diameter_m air_temperature_degree_celsius emissivity mc_joule_per_m_k
            reference_temperature_degree_celsius solar_radiation_w_per_sq_m solar_absorptivity r_theta_kelvin_per_mw
            """,
        ["trafo"] = """
            vector_group vk0_percent vkr0_percent mag0_percent mag0_rx si0_hv_partial xn_ohm rn_ohm pt_percent
            power_station_unit tap2_min tap2_max
            """,
        ["trafo3w"] = """
            vk0_hv_percent vk0_mv_percent vk0_lv_percent vkr0_hv_percent vkr0_mv_percent vkr0_lv_percent vector_group
            power_station_unit
            """,
        ["impedance"] = "rft0_pu xft0_pu rtf0_pu xtf0_pu gf0_pu bf0_pu gt0_pu bt0_pu",
        ["shunt"] = "max_step",
        ["load"] = "sn_mva",
        ["sgen"] = $"sn_mva current_source k rx generator_type lrc_pu max_ik_ka kappa slack_weight dspf {Curve}",
        ["storage"] = "controllable",
        ["gen"] = $"""
            sn_mva controllable slack_weight dspf vn_kv xdss_pu rdss_ohm rdss_pu cos_phi pg_percent power_station_trafo
            {Curve}
            """,
        ["motor"] = "cos_phi_n efficiency_n_percent lrc_pu vn_kv rx",
        ["asymmetric_load"] = "sn_mva sn_a_mva sn_b_mva sn_c_mva",
        ["asymmetric_sgen"] = "sn_mva sn_a_mva sn_b_mva sn_c_mva current_source",
        ["ward"] = "dspf",
        ["xward"] = "slack_weight dspf",
        ["dcline"] = "length_km",
        ["controller"] = "name order level initial_run recycle",
    };

    private static readonly Dictionary<string, string> LeftOut = new()
    {
        ["ext_grid"] = $"{Bounds} controllable profile",
        ["load"] = $"{Bounds} controllable profile",
        ["sgen"] = $"{Bounds} controllable profile reactive_capability_curve",
        ["gen"] = "min_p_mw max_p_mw min_vm_pu max_vm_pu profile reactive_capability_curve",
        ["storage"] = "min_q_mvar max_q_mvar profile efficiency_percent self-discharge_percent_per_day resistance_ohm",
        ["shunt"] = "scaling",
        ["impedance"] = "r_pu x_pu",
        ["dcline"] = "max_p_mw min_p_mw max_loading_percent cost_per_mw",
    };

    public static TheoryData<string> Tables => [.. ColumnList.Tables.Keys];

    [Theory]
    [MemberData(nameof(Tables))]
    public void A_column_that_is_used_changes_the_import(string table)
    {
        var cells = Words(Used[table])
            .Select(entry =>
                entry.StartsWith("object={", StringComparison.Ordinal) ? ["", entry] : entry.Split(':', 2)
            );
        var changes = cells
            .Select(parts => (Needs: parts.Length > 1 ? parts[0].Replace(',', ' ') : "", Cell: parts[^1]))
            .ToList();
        Assert.Equal(
            ColumnList.Tables[table].Read.Order(),
            changes.Select(change => change.Cell.Split('=')[0]).Order()
        );
        Assert.All(changes, change =>
        {
            var before = Sample(table).Set(table, change.Needs).Import();
            Assert.NotEqual(
                before.Content + before.Warnings,
                Outcome(Sample(table).Set(table, change.Needs).Set(table, change.Cell))
            );
        });
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void A_column_without_effect_changes_nothing(string table)
    {
        var columns = Words(WithoutEffect.GetValueOrDefault(table, ""));
        Assert.Equal(ColumnList.Tables[table].WithoutEffect.Order(), columns.Order());
        var before = Outcome(Sample(table));
        Assert.All(columns.Concat(ColumnList.Labels), column =>
            Assert.Equal(before, Outcome(Sample(table).Set(table, $"{column}=7")))
        );
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void Any_other_column_warns_when_it_is_set(string table)
    {
        var before = Sample(table).Import();
        Assert.All(Words($"{LeftOut.GetValueOrDefault(table)} users_own"), column =>
        {
            var after = Sample(table).Set(table, $"{column}=7").Import();
            Assert.Equal(before.Content, after.Content);
            Assert.Contains($"\"{table}.{column}\"", after.Warnings);
            Assert.Equal(before.Warnings, Sample(table).Set(table, $"{column}=null").Import().Warnings);
        });
    }

    [Fact]
    public void The_list_has_every_column_of_the_reference_files()
    {
        var files = Directory.GetFiles(Needs.Reference("grids"), "*.json", SearchOption.AllDirectories);
        var unlisted = files
            .Where(path =>
                JsonElement.Parse(File.ReadAllBytes(path)) is { ValueKind: JsonValueKind.Object } root
                && root.TryGetProperty("_object", out _)
            )
            .Select(path => new Frames(File.ReadAllText(path)))
            .SelectMany(frames => Used.Keys.SelectMany(table => frames[table].Take(1)))
            .SelectMany(row =>
                row.Columns.Keys.Except(ColumnList.Tables[row.Table].Read)
                    .Except(
                        Words($"{WithoutEffect.GetValueOrDefault(row.Table)} {LeftOut.GetValueOrDefault(row.Table)}")
                    )
                    .Except(ColumnList.Labels)
                    .Select(column => $"{row.Table}.{column}")
            );
        Assert.Empty(unlisted);
    }

    [Fact]
    public void Other_tables_and_settings_are_refused_warned_of_or_without_effect()
    {
        var plain = Outcome(PandapowerSample.Feeder());
        Assert.All(Words("svc ssc tcsc vsc b2b_vsc bi_vsc line_dc load_dc source_dc of_a_later_version"), table =>
        {
            Check.Refused(ProblemCodes.UnsupportedElement, $"{table}[0]", () =>
                PandapowerSample.Feeder().Add(table, "bus=1 in_service=true").Import()
            );
            Assert.Contains(
                $"left out: {table}[0]",
                Outcome(PandapowerSample.Feeder().Add(table, "bus=1 in_service=false"))
            );
        });
        Assert.All(Words("loadcases protection bus_dc notes"), table =>
            Assert.Contains($"left out: \"{table}\"", Outcome(PandapowerSample.Feeder().Add(table, "value=1")))
        );
        Assert.All(Words("poly_cost pwl_cost measurement group substation res_bus bus_geodata characteristic"), table =>
            Assert.Equal(plain, Outcome(PandapowerSample.Feeder().Add(table, "bus=1")))
        );
        var sample = PandapowerSample.Feeder().Options("init=dc numba=false trafo_model=t distributed_slack=false");
        Assert.Equal(plain, Outcome(sample));
        sample.Options("trafo_model=pi").Settings["profiles"] = PandapowerSample.Python("dict", "load=1");
        Assert.Contains("\"trafo_model = pi\"", Outcome(sample));
        Assert.Contains("left out: \"profiles\"", Outcome(sample));
    }

    // By column: u is used, n has no effect, and w warns. Further columns hold results if they are as many as those.
    [Theory]
    [InlineData("bus", "2 2 1 1 0 0 1 1 0 20 1 1.1 0.9", "9 1 2 2 1 1 2 1.1 5 21 2 1 1", "uuuuuunnnunuu", 17)]
    [InlineData("bus", "2 3 1 1 0 0 1 1 0 20 1 1.1 0.9", "9 1 2 2 1 1 2 1.1 5 21 2 1 1", "uuuuuunnuunuu", 17)]
    [InlineData(
        "gen",
        "3 1 0 0 0 1 10 1 9999 0 0 0 0 0 0 0 0 0 0 0 0",
        "1 2 1 5 -5 1.1 20 0 5 1 1 1 1 1 1 1 1 1 1 1 1",
        "uuuwwnnuwwwwwwwwwwwwn",
        25
    )]
    [InlineData(
        "branch",
        "1 3 0.1 0.1 0 5 0 0 0 0 1 -360 360",
        "2 2 0.2 0.2 0.1 6 4 4 1.1 5 0 -30 30",
        "uuuuuuwwuuuww",
        21
    )]
    public void Each_column_of_a_case_is_used_warned_of_or_without_effect(
        string matrix,
        string row,
        string changed,
        string effects,
        int solvedColumns
    )
    {
        var cells = row.Split(' ');
        var before = Case(matrix, cells);
        char EffectOf(IEnumerable<string> other)
        {
            ImportedGrid after = null;
            return Record.Exception(() => after = Case(matrix, other)) is not null || after.Content != before.Content
                    ? 'u'
                : after.Warnings != before.Warnings ? 'w'
                : 'n';
        }

        var found = changed
            .Split(' ')
            .Select((value, column) => EffectOf([.. cells[..column], value, .. cells[(column + 1)..]]));
        Assert.Equal(effects, string.Concat(found));
        Assert.Equal('n', EffectOf([.. cells, .. Enumerable.Repeat("7", solvedColumns - cells.Length)]));
        Assert.Equal('w', EffectOf([.. cells, "7"]));
    }

    // The row is the last of its matrix, and the others are filled up to its length.
    private static ImportedGrid Case(string matrix, IEnumerable<string> cells)
    {
        string Matrix(string name, params string[] rows)
        {
            string[] last = name == matrix ? [.. cells] : rows[^1].Split(' ');
            var others = rows[..^1].Select(row => row.Split(' ').Concat(Enumerable.Repeat("0", 30)).Take(last.Length));
            return $"mpc.{name} = [{string.Join(';', others.Append(last).Select(row => string.Join(' ', row)))}];\n";
        }

        return ImportedGrid.Of(
            "mpc.baseMVA = 10;\n"
                + Matrix(
                    "bus",
                    "1 3 0 0 0 0 1 1 0 20 1 1.1 0.9",
                    "3 1 1 0 0 0 1 1 0 20 1 1.1 0.9",
                    "2 2 1 1 0 0 1 1 0 20 1 1.1 0.9"
                )
                + Matrix("gen", "1 0 0 0 0 1 10 1", "2 1 0 0 0 1 10 1 9999", "3 1 0 0 0 1 10 1 9999")
                + Matrix("branch", "1 2 0.1 0.1 0 5 0 0 0 0 1", "1 3 0.1 0.1 0 5 0 0 0 0 1")
        );
    }

    private static string Curves(params string[] values) =>
        string.Join(' ', values.Select(value => $"tap_dependent_impedance=true:{value}_percent_characteristic=0"));

    private static string SecondTap() =>
        string.Join(
            ' ',
            Words("side=lv neutral=1 step_percent=2 step_degree=30 pos=3 changer_type=Ideal phase_shifter=true")
                .Select(cell => $"tap2_side=hv,tap2_neutral=0,tap2_pos=2,tap2_step_percent=1:tap2_{cell}")
        );

    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static PandapowerSample Sample(string table)
    {
        var sample = PandapowerSample
            .Everything()
            .Add("bus", "vn_kv=110", "vn_kv=10")
            .Add("switch", "bus=0 element=8 et=b")
            .Add(
                "trafo_characteristic_table",
                "id_characteristic=0 step=0 voltage_ratio=1.01",
                "id_characteristic=1 step=0 voltage_ratio=1.02"
            )
            .Add(
                "shunt_characteristic_table",
                "id_characteristic=0 step=1 p_mw=0 q_mvar=1",
                "id_characteristic=1 step=1 p_mw=0 q_mvar=2"
            )
            .Object("characteristic", "SplineCharacteristic", "x_vals=[-1,1] y_vals=[3,4]")
            .Options("consider_line_temperature=true");

        // A controller would outrank the autoTap columns.
        return table == "controller" ? sample : sample.Set("controller", "in_service=false");
    }

    private static string Outcome(PandapowerSample sample)
    {
        try
        {
            var import = sample.Import();
            return import.Content + import.Warnings;
        }
        catch (DispatchException refusal)
        {
            return refusal.Message;
        }
    }
}
