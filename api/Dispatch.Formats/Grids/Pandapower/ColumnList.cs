namespace Dispatch.Formats.Grids.Pandapower;

/// <summary>
/// The columns that are read, and those without effect on a balanced power flow or its limits: labels, and data for
/// short circuits, unbalanced flows and options that give a warning themselves. Any other gives a warning when set.
/// </summary>
internal static class ColumnList
{
    private const string Power = "bus p_mw q_mvar scaling in_service name";
    private const string Phases = "bus p_a_mw p_b_mw p_c_mw q_a_mvar q_b_mvar q_c_mvar scaling in_service name";
    private const string Ward = "bus ps_mw qs_mvar pz_mw qz_mvar in_service name";
    private const string Curve = "id_q_capability_characteristic id_q_capability_curve_characteristic curve_style";
    private const string Tapped = """
        name in_service hv_bus lv_bus vn_hv_kv vn_lv_kv pfe_kw i0_percent max_loading_percent tap_side tap_neutral
        tap_min tap_max tap_step_percent tap_step_degree tap_pos tap_changer_type tap_phase_shifter
        tap_dependency_table id_characteristic_table tap_dependent_impedance autoTap autoTapSide autoTapSetp oltc
        """;

    /// <summary>Of any table: pandapower's own labels, and those of SimBench and of the converters.</summary>
    public static readonly HashSet<string> Labels = Words(
        """
        type std_type zone geo description subnet voltLvl substation phys_type calc_type origin_id origin_class
        equipment chr_name for_name sernum
        """
    );

    /// <summary>Bounds for an optimal power flow, which count as set even at zero.</summary>
    public static readonly HashSet<string> Limits = Words(
        """
        min_p_mw max_p_mw min_q_mvar max_q_mvar min_vm_pu max_vm_pu
        """
    );

    public static readonly Dictionary<string, (HashSet<string> Read, HashSet<string> WithoutEffect)> Tables = new()
    {
        ["bus"] = Of("name vn_kv in_service min_vm_pu max_vm_pu", ""),
        ["ext_grid"] = Of(
            "bus vm_pu va_degree in_service",
            """
            name slack_weight dspf sn_mva p_disp_mw s_sc_max_mva s_sc_min_mva rx_max rx_min r0x0_max r0x0_min x0x_max
            x0x_min
            """
        ),
        ["switch"] = Of("name bus element et closed z_ohm in_ka", ""),
        ["line"] = Of(
            """
            name in_service from_bus to_bus length_km r_ohm_per_km x_ohm_per_km c_nf_per_km g_us_per_km max_i_ka df
            parallel max_loading_percent temperature_degree_celsius alpha
            """,
            """
            r0_ohm_per_km x0_ohm_per_km c0_nf_per_km g0_us_per_km endtemp_degree q_mm2 tdpf wind_speed_m_per_s
            wind_angle_degree conductor_outer_diameter_m air_temperature_degree_celsius
            reference_temperature_degree_celsius solar_radiation_w_per_sq_m solar_absorptivity emissivity
            r_theta_kelvin_per_mw mc_joule_per_m_k
            """
        ),
        ["trafo"] = Of(
            $"""
            {Tapped} sn_mva vk_percent vkr_percent shift_degree parallel df vk_percent_characteristic
            vkr_percent_characteristic leakage_resistance_ratio_hv leakage_reactance_ratio_hv tap2_side tap2_neutral
            tap2_step_percent tap2_step_degree tap2_pos tap2_changer_type tap2_phase_shifter
            """,
            """
            tap2_min tap2_max vector_group vk0_percent vkr0_percent mag0_percent mag0_rx si0_hv_partial xn_ohm rn_ohm
            pt_percent power_station_unit
            """
        ),
        ["trafo3w"] = Of(
            $"""
            {Tapped} mv_bus vn_mv_kv sn_hv_mva sn_mv_mva sn_lv_mva vk_hv_percent vk_mv_percent vk_lv_percent
            vkr_hv_percent vkr_mv_percent vkr_lv_percent shift_mv_degree shift_lv_degree tap_at_star_point loss_side
            vk_hv_percent_characteristic vk_mv_percent_characteristic vk_lv_percent_characteristic
            vkr_hv_percent_characteristic vkr_mv_percent_characteristic vkr_lv_percent_characteristic
            """,
            """
            vector_group vk0_hv_percent vk0_mv_percent vk0_lv_percent vkr0_hv_percent vkr0_mv_percent vkr0_lv_percent
            power_station_unit
            """
        ),
        ["impedance"] = Of(
            "name in_service from_bus to_bus rft_pu xft_pu rtf_pu xtf_pu gf_pu bf_pu gt_pu bt_pu sn_mva",
            "rft0_pu xft0_pu rtf0_pu xtf0_pu gf0_pu bf0_pu gt0_pu bt0_pu"
        ),
        ["shunt"] = Of(
            "name in_service bus p_mw q_mvar vn_kv step step_dependency_table id_characteristic_table",
            "max_step"
        ),
        ["load"] = Of(
            $"""
            {Power} const_z_percent const_i_percent const_z_p_percent const_i_p_percent const_z_q_percent
            const_i_q_percent
            """,
            "sn_mva"
        ),
        ["sgen"] = Of(
            Power,
            $"{Curve} sn_mva current_source k rx generator_type lrc_pu max_ik_ka kappa slack_weight dspf"
        ),
        ["storage"] = Of($"{Power} sn_mva soc_percent min_e_mwh max_e_mwh min_p_mw max_p_mw", "controllable"),
        ["gen"] = Of(
            "name in_service bus p_mw vm_pu scaling slack min_q_mvar max_q_mvar",
            $"""
            {Curve} sn_mva controllable slack_weight dspf vn_kv xdss_pu rdss_ohm rdss_pu cos_phi pg_percent
            power_station_trafo
            """
        ),
        ["motor"] = Of(
            "name in_service bus pn_mech_mw loading_percent cos_phi efficiency_percent scaling",
            "cos_phi_n efficiency_n_percent lrc_pu vn_kv rx"
        ),
        ["asymmetric_load"] = Of(Phases, "sn_mva sn_a_mva sn_b_mva sn_c_mva"),
        ["asymmetric_sgen"] = Of(Phases, "sn_mva sn_a_mva sn_b_mva sn_c_mva current_source"),
        ["ward"] = Of(Ward, "dspf"),
        ["xward"] = Of($"{Ward} r_ohm x_ohm vm_pu", "slack_weight dspf"),
        ["dcline"] = Of(
            """
            name in_service from_bus to_bus p_mw loss_percent loss_mw vm_from_pu vm_to_pu min_q_from_mvar
            max_q_from_mvar min_q_to_mvar max_q_to_mvar
            """,
            "length_km"
        ),
        ["controller"] = Of("object controller in_service", "name order level initial_run recycle"),
    };

    private static (HashSet<string>, HashSet<string>) Of(string read, string withoutEffect) =>
        (Words(read), Words(withoutEffect));

    private static HashSet<string> Words(string text) =>
        [.. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)];
}
