using System.Text.Json;

namespace Dispatch.Formats.Grids.Pandapower;

/// <summary>The options that a file stores for pandapower's power flow, in user_pf_options.</summary>
internal sealed class FlowOptions
{
    // These only steer the iteration.
    private static readonly string[] WithoutEffect =
    [
        "algorithm",
        "init",
        "init_vm_pu",
        "init_va_degree",
        "init_results",
        "max_iteration",
        "tolerance_mva",
        "numba",
        "lightsim2grid",
        "check_connectivity",
        "recycle",
        "v_debug",
        "use_umfpack",
        "permc_spec",
        "only_v_results",
        "delta_q",
    ];

    public FlowOptions(Frames frames, SourceGrid grid)
    {
        var options = frames.Settings.GetValueOrDefault("user_pf_options");
        if (options.ValueKind != JsonValueKind.Object)
        {
            return;
        }

        foreach (var option in options.EnumerateObject().Where(option => !WithoutEffect.Contains(option.Name)))
        {
            var value = PythonValues.Unwrap(option.Value);
            var text = value.ToString().ToLowerInvariant();
            switch (option.Name, text)
            {
                // Our power flow does these anyway.
                case ("trafo_model", "t") or ("trafo_loading", "current") or ("mode", "pf") or ("ac", "true"):
                case ("calculate_voltage_angles", "true" or "auto") or ("run_control", "true"):
                case ("distributed_slack" or "tdpf" or "neglect_open_switch_branches" or "enforce_p_lims", "false"):
                    break;
                case ("enforce_q_lims", "true" or "false"):
                    grid.EnforcesReactiveLimits = text == "true";
                    break;
                case ("voltage_depend_loads", "true" or "false"):
                    LoadsDependOnVoltage = text == "true";
                    break;
                case ("consider_line_temperature", "true" or "false"):
                    UsesLineTemperature = text == "true";
                    break;
                case ("trafo3w_losses", "hv" or "mv" or "lv" or "star"):
                    LossSide = text;
                    break;
                case ("switch_rx_ratio", _) when PythonValues.Number(value) is >= 0 and < 1e9 and var ratio:
                    SwitchRxRatio = ratio;
                    break;
                default:
                    grid.Note(
                        "These power flow options were left out, so results may differ from pandapower's",
                        FileFaults.Quote($"{option.Name} = {value}")
                    );
                    break;
            }
        }
    }

    public bool LoadsDependOnVoltage { get; } = true;

    public bool UsesLineTemperature { get; }

    /// <summary>Where a three-winding transformer has its iron loss, unless it says so itself.</summary>
    public string LossSide { get; } = "hv";

    /// <summary>R / X of a switch with impedance.</summary>
    public double SwitchRxRatio { get; } = 2;
}
