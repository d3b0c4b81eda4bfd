using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>
/// Reads loads, generators and batteries. A rating is the power in SSH. The operating point has that of SV, which is
/// the one that gives the model's solved voltages.
/// </summary>
internal sealed class Injections(Conversion conversion)
{
    private static readonly string[] VoltageShares =
    [
        "pConstantCurrent",
        "pConstantImpedance",
        "qConstantCurrent",
        "qConstantImpedance",
    ];

    private readonly SourceGrid grid = conversion.Grid;
    private readonly Remarks remarks = conversion.Remarks;
    private readonly Converters converters = new(conversion);

    public void Add()
    {
        var injections = StandIns.Without(
            conversion,
            [.. conversion.Placed(Vocabulary.Injections).Select(item => Injection.Of(conversion, item))]
        );
        var slacks = new Slacks(conversion).Add(injections);
        foreach (var injection in injections.Where(injection => !slacks.Contains(injection.Item)))
        {
            Add(injection);
        }

        remarks.Add(
            "SV has a power at these nodes that no equipment accounts for (SvInjection), and it is left out",
            conversion
                .Model.All("SvInjection")
                .Where(rest => double.Hypot(rest.Optional("pInjection") ?? 0, rest.Optional("qInjection") ?? 0) > 1e-4)
                .Select(rest => conversion.Model.Find(rest, "TopologicalNode"))
                .OfType<CimObject>()
                .Where(node => conversion.Buses.OfNode(node) is not null)
        );
    }

    private static bool DependsOnVoltage(CimObject response) =>
        (response.Flag("exponentModel") == true ? ["pVoltageExponent", "qVoltageExponent"] : VoltageShares).Any(share =>
            response.Optional(share) is not (null or 0)
        );

    private void Add(Injection injection)
    {
        var item = injection.Item;

        if ((injection.Planned ?? injection.Solved ?? FromEquipmentProfile(item)) is not { } rated)
        {
            remarks.Add("These have no power in SSH or SV, and are left out", item);
            return;
        }

        var present = injection.Solved ?? rated;

        // What holds a voltage has a stale reactive power in SSH. Scenarios keep the ratio of the solved state.
        if (injection is { Target: not null, Solved: not null })
        {
            rated = rated with { Kvar = present.Kvar * (rated.Kw * present.Kw > 0 ? rated.Kw / present.Kw : 1) };
        }

        var id = grid.NewId(item.Name, item.Id);
        if (injection.IsOn)
        {
            NoteApproximations(injection, rated, present);
        }

        if (converters.BatteryOf(injection, id, rated) is { } battery)
        {
            grid.Batteries.Add(battery);
            grid.Powers[id] = (present.Reversed.Kw, present.Reversed.Kvar);
            return;
        }

        var isConsumer = Vocabulary.Consumers.Contains(item.Kind);
        var direction = rated.Kw != 0 ? rated.Kw : present.Kw;
        var isLoad = direction == 0 ? isConsumer || item.Kind == "AsynchronousMachine" : direction > 0;
        if (!isLoad)
        {
            (rated, present) = (rated.Reversed, present.Reversed);
            remarks.Add("These consumers feed power, so they became generators", isConsumer ? [item] : []);
        }

        // With a rating of 0, a generator would get no share of a profile.
        if (!isLoad && rated.Kw == 0 && present.Kw == 0 && InstalledKw(item) is { } installed)
        {
            remarks.Add("These generators are idle in the model, so their rating is their highest power", item);
            rated = rated with { Kw = installed };
        }

        rated = rated.Kw == 0 && present.Kw != 0 ? present : rated;
        grid.AddLoadOrGenerator(isLoad, id, item.Name, injection.Bus.Id, rated.Kw, rated.Kvar, 1, injection.IsOn);
        grid.Powers[id] = (present.Kw, present.Kvar);
        if (injection is { Target: { } target, Solved: null })
        {
            AddControl(item, new(item.Place, id, target.Bus.Id, target.VoltagePu), present.Kw);
        }
    }

    // Unlike its power, a machine's reactive limits count what is fed as positive. Equal ones are not filled in, and
    // its rating then leaves it √(S² - P²).
    private void AddControl(CimObject item, VoltageControl control, double kw)
    {
        var kva = item.Positive("ratedS") is { } mva ? Power.Kilo(mva) : double.PositiveInfinity;
        var spareKvar = Math.Sqrt(Math.Max(0, (kva * kva) - (kw * kw)));
        var (leastKvar, mostKvar) =
            (item.Optional("minQ"), item.Optional("maxQ")) is ({ } least, { } most) && least < most
                ? (Power.Kilo(least), Power.Kilo(most))
                : (-spareKvar, spareKvar);
        grid.EnforcesReactiveLimits = true;
        grid.VoltageControls.Add(control with { MinKvar = leastKvar, MaxKvar = mostKvar });
        remarks.Add(
            "These machines' capability curves are not read, so minQ and maxQ, or else ratedS, "
                + "limit their reactive power",
            item.Has("InitialReactiveCapabilityCurve") ? [item] : []
        );
    }

    private void NoteApproximations(Injection injection, Power rated, Power present)
    {
        var item = injection.Item;
        if (conversion.Model.Find(item, "LoadResponse") is { } response && DependsOnVoltage(response))
        {
            remarks.Add("These loads depend on the voltage, but are taken at constant power", item);
        }

        if (injection is { Target: not null, Solved: not null })
        {
            remarks.Add("These control a voltage, but keep the reactive power that they have in SV", item);
        }

        if (injection.Solved is null && Control.Of(conversion.Model, item) is { IsEnabled: true, HoldsVoltage: false })
        {
            remarks.Add("These control something other than a voltage, but keep the power that they have in SSH", item);
        }

        var gap = double.Hypot(present.Kw - rated.Kw, injection.Target is null ? present.Kvar - rated.Kvar : 0);
        if (gap > 0.01 + (1e-3 * double.Hypot(rated.Kw, rated.Kvar)))
        {
            remarks.Add(
                "These have another power in SV, which the operating point has, than in SSH, which is their rating",
                item
            );
        }

        if (item.Kind is "ExternalNetworkInjection" or "EquivalentInjection" or "StaticVarCompensator")
        {
            remarks.Add($"Each {item.Kind} that is no slack became a load or generator of constant power", item);
        }
    }

    private Power? FromEquipmentProfile(CimObject item)
    {
        var (mw, mvar) = (
            item.Optional("pfixed") ?? -conversion.Model.Find(item, "GeneratingUnit")?.Optional("initialP") ?? 0,
            item.Optional("qfixed") ?? 0
        );
        if (mw == 0 && mvar == 0)
        {
            return null;
        }

        remarks.Add("These have no power in SSH or SV, so they have that of EQ (pfixed, qfixed or initialP)", item);
        return Power.OfMega(mw, mvar);
    }

    // Tools write 9999 MW for no limit, so the rated apparent power caps it. Several machines may share a unit too.
    private double? InstalledKw(CimObject item)
    {
        var unitMw = conversion.Model.Find(item, "GeneratingUnit")?.Optional("maxOperatingP")
            ?? converters.UnitsOf(item).Sum(unit => unit.Optional("maxP"));
        return
            unitMw > 0
            && Math.Min(unitMw.Value, item.Positive("ratedS") ?? unitMw.Value) is < SourceGrid.NoLimitMw and var mw
            ? Power.Kilo(mw)
            : null;
    }
}
