using Dispatch.Contracts;
using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>Equipment that draws or feeds power at one node.</summary>
/// <param name="Planned">Its power in SSH.</param>
/// <param name="Solved">Its power in SV.</param>
/// <param name="Target">The voltage that it holds, if it does.</param>
internal sealed record Injection(
    CimObject Item,
    CimObject Node,
    Bus Bus,
    bool IsOn,
    Power? Planned,
    Power? Solved,
    VoltageTarget? Target
)
{
    public Power? Power => Solved ?? Planned;

    /// <summary>1 is the first choice for the slack, and 0 is none.</summary>
    public double Priority => Item.Optional("referencePriority") is > 0 and var priority ? priority : double.MaxValue;

    public bool HasPriority => Priority < double.MaxValue;

    public static Injection Of(Conversion conversion, CimObject item)
    {
        var terminal = conversion.Terminals.Exactly(1, item)[0];
        var node = conversion.Terminals.NodeOf(terminal)!;
        var isOn = conversion.IsOn(item) && conversion.Model.Find(item, "GeneratingUnit")?.Flag("inService") != false;
        var target = isOn ? TargetOf(conversion, item, terminal, conversion.Buses.OfNode(node)!) : null;
        return new(
            item,
            node,
            conversion.Buses.At(terminal)!,
            isOn,
            PlannedOf(item),
            conversion.Solved.Flow(terminal),
            target
        );
    }

    private static Power? PlannedOf(CimObject item)
    {
        var (active, reactive) = item.Kind == "EnergySource" ? ("activePower", "reactivePower") : ("p", "q");
        return !item.Has(active) && !item.Has(reactive)
            ? null
            : Cgmes.Power.OfMega(item.Kind == "StaticVarCompensator" ? 0 : item.Number(active), item.Number(reactive));
    }

    // An equivalent injection has no control, but the set voltage itself.
    private static VoltageTarget? TargetOf(Conversion conversion, CimObject item, CimObject terminal, Bus bus) =>
        item.Flag("regulationStatus") == true
        && item.Optional("regulationTarget") / bus.NominalKv is > 0.5 and < 1.5 and var pu
            ? new(bus, pu, null)
            : Control.Of(conversion.Model, item)?.Target(conversion, terminal);
}
