using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes;

/// <summary>The SV profile: the result of the exporting tool's power flow, by the object that it is for.</summary>
internal sealed class SolvedState
{
    private readonly CimModel model;
    private readonly Dictionary<string, CimObject> voltages,
        flows,
        taps,
        sections,
        statuses,
        switches;

    public SolvedState(CimModel model, Terminals terminals)
    {
        this.model = model;

        // Each of the models that meet at a boundary node may give its voltage.
        voltages = By("SvVoltage", "TopologicalNode", ["v", "angle"], terminals.IsBoundary);
        flows = By("SvPowerFlow", "Terminal", ["p", "q"]);
        taps = By("SvTapStep", "TapChanger", ["position", "continuousPosition"]);
        sections = By("SvShuntCompensatorSections", "ShuntCompensator", ["sections", "continuousSections"]);
        statuses = By("SvStatus", "ConductingEquipment", ["inService"]);
        switches = By("SvSwitch", "Switch", ["open"]);
    }

    public bool Exists => voltages.Count + flows.Count + taps.Count > 0;

    /// <summary>Null also for a dead node.</summary>
    public (double Kv, double Degrees)? Voltage(CimObject? node) =>
        Of(voltages, node) is { } state && state.Positive("v") is { } kv ? (kv, state.Optional("angle") ?? 0) : null;

    public bool IsDead(CimObject? node) => Of(voltages, node)?.Optional("v") == 0;

    /// <summary>What the equipment draws at the terminal.</summary>
    public Power? Flow(CimObject terminal) =>
        Of(flows, terminal) is { } state ? Power.OfMega(state.Number("p"), state.Number("q")) : null;

    public double? Position(CimObject changer) =>
        Of(taps, changer) is { } state ? state.Optional("continuousPosition") ?? state.Number("position") : null;

    public double? Sections(CimObject shunt) =>
        Of(sections, shunt) is { } state ? state.Optional("continuousSections") ?? state.Number("sections") : null;

    public bool? IsOpen(CimObject coupler) => Of(switches, coupler)?.Flag("open");

    /// <summary>Either SSH or SV can take equipment out. Without both, EQ tells.</summary>
    public bool IsInService(CimObject equipment) =>
        (equipment.Flag("inService"), Of(statuses, equipment)?.Flag("inService")) switch
        {
            (null, null) => equipment.Flag("normallyInService") != false,
            var (planned, solved) => planned != false && solved != false,
        };

    private static CimObject? Of(Dictionary<string, CimObject> states, CimObject? item) =>
        item is null ? null : states.GetValueOrDefault(item.Id);

    private Dictionary<string, CimObject> By(
        string kind,
        string owner,
        string[] values,
        Func<CimObject, bool>? mayRepeat = null
    )
    {
        Dictionary<string, CimObject> states = new(model.All(kind).Length);
        foreach (var state in model.All(kind))
        {
            if (model.Find(state, owner) is not { } item || states.TryAdd(item.Id, state))
            {
                continue;
            }

            var first = states[item.Id];
            if (mayRepeat?.Invoke(item) != true && values.Any(value => first.Text(value) != state.Text(value)))
            {
                throw CimModel.Conflict(state, first.Origin, state.Origin, $"{item.Label} has another {kind}");
            }
        }

        return states;
    }
}

/// <summary>A power that is positive when drawn, as all of CGMES has it.</summary>
internal readonly record struct Power(double Kw, double Kvar)
{
    // Subtracting from 0 gives no negative zero.
    public Power Reversed => new(0 - Kw, 0 - Kvar);

    public static Power OfMega(double mw, double mvar) => new(Kilo(mw), Kilo(mvar));

    /// <summary>Rounded far below any measurement, so that 0.077 gives 77 and not 76.99999999999999.</summary>
    public static double Kilo(double mega) => Math.Round(mega * 1000, 10) + 0.0;
}
