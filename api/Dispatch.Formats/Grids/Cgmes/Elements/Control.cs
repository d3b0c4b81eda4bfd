using Dispatch.Contracts;
using Dispatch.Formats.Grids.Cgmes.Cim;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>A voltage that some equipment is to hold.</summary>
/// <param name="DeadBandPu">The half-width; null if the model gives none.</param>
internal sealed record VoltageTarget(Bus Bus, double VoltagePu, double? DeadBandPu);

/// <summary>The RegulatingControl or TapChangerControl of some equipment.</summary>
internal sealed record Control(CimObject Owner, CimObject Settings)
{
    /// <summary>Whether SSH switches off neither the control nor this equipment's part in it.</summary>
    public bool IsEnabled => Owner.Flag("controlEnabled") != false && Settings.Flag("enabled") != false;

    public bool HoldsVoltage => IsEnabled && Settings.Choice("mode") is "voltage" or null;

    public static Control? Of(CimModel model, CimObject owner) =>
        (model.Follow(owner, "TapChangerControl") ?? model.Follow(owner, "RegulatingControl")) is { } settings
            ? new(owner, settings)
            : null;

    /// <summary>Null if there is no set voltage, or one that cannot be meant.</summary>
    /// <param name="ownTerminal">Regulated if the control names no terminal.</param>
    public VoltageTarget? Target(Conversion conversion, CimObject? ownTerminal)
    {
        if (!HoldsVoltage)
        {
            return null;
        }

        var terminal = conversion.Model.Follow(Settings, "Terminal") ?? ownTerminal;
        if (
            Settings.Optional("targetValue") is not ({ } value and not 0)
            || conversion.Buses.OfNode(conversion.Terminals.NodeOf(terminal)) is not { } bus
        )
        {
            return null;
        }

        bool IsPlausible(double kvPerUnit) => value * kvPerUnit / bus.NominalKv is > 0.5 and < 1.5;
        var scale = Settings.Choice("targetValueUnitMultiplier") switch
        {
            "k" or null => 1,
            "none" => 1e-3,
            "M" => 1e3,
            "m" => 1e-6,
            _ => double.NaN,
        };
        if (!IsPlausible(scale))
        {
            if (!IsPlausible(1))
            {
                conversion.Remarks.Add(
                    "These controls are left out, since their set voltage is far from the nominal one",
                    Settings
                );
                return null;
            }

            conversion.Remarks.Add(
                "These controls' set voltages are read as kV, whatever their unit multiplier says",
                Settings
            );
            scale = 1;
        }

        // The dead band is the full width. A control that moves in steps cannot have one of 0.
        var width =
            Settings.Flag("discrete") == true
                ? Settings.Positive("targetDeadband")
                : Settings.Optional("targetDeadband");
        var halfPu = width * scale / 2 / bus.NominalKv;
        if (halfPu is < 0 or > NetworkDefaults.WidestDeadBandPu)
        {
            conversion.Remarks.Add("These controls' dead bands are out of range, and are left out", Settings);
            halfPu = null;
        }

        return new(bus, value * scale / bus.NominalKv, halfPu);
    }
}
