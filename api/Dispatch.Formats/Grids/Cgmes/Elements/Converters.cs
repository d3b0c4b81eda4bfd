using Dispatch.Contracts;
using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>Reads the units behind a PowerElectronicsConnection. With batteries alone, it becomes a battery.</summary>
internal sealed class Converters(Conversion conversion)
{
    private readonly ILookup<string?, CimObject> byConverter = conversion
        .Model.All(["BatteryUnit", "PhotoVoltaicUnit", "PowerElectronicsWindUnit"])
        .ToLookup(unit => unit.Text("PowerElectronicsConnection"));

    /// <summary>Those in service. Either side may name the other.</summary>
    public CimObject[] UnitsOf(CimObject item) =>
        item.Kind != "PowerElectronicsConnection"
            ? []
            :
            [
                .. item
                    .Properties.Where(property => property.Name == "PowerElectronicsUnit")
                    .Select(property => conversion.Model.Find(property.Value))
                    .OfType<CimObject>()
                    .Union(byConverter[item.Id])
                    .Where(unit => conversion.Solved.IsInService(unit) || !conversion.IsOn(item)),
            ];

    public Battery? BatteryOf(Injection injection, string id, Power power)
    {
        var item = injection.Item;
        var units = UnitsOf(item);
        if (!units.Any(unit => unit.Kind == "BatteryUnit"))
        {
            return null;
        }

        double? Total(string property) =>
            units.All(unit => unit.Limit(property) is not null)
                ? Power.Kilo(units.Sum(unit => unit.Number(property)))
                : null;

        // The units' limits count power that is fed as positive.
        var (discharge, charge, capacity) = (Total("maxP"), 0 - Total("minP"), Total("ratedE"));
        var kva = item.Positive("ratedS") is { } mva
            ? Power.Kilo(mva)
            : new[] { discharge ?? 0, charge ?? 0, double.Hypot(power.Kw, power.Kvar) }.Max();
        if (units.Any(unit => unit.Kind != "BatteryUnit") || capacity is not > 0 || kva == 0)
        {
            conversion.Remarks.Add(
                "These batteries have no size or share their converter, so they became loads or generators",
                item
            );
            return null;
        }

        var charged = Total("storedE") / capacity;
        Note(capacity > 1000 * kva, "These batteries' ratedE looks like Wh or kWh, but is read as MWh");
        Note(
            charged is not (>= 0 and <= 1),
            "These batteries have no storedE within their ratedE, so they start half full"
        );
        Note(charge <= 0 || discharge <= 0, "These batteries' minP or maxP lets them run in one direction at most");
        Note(
            item.Limit("maxQ") * 1000 < kva || item.Limit("minQ") * 1000 > -kva,
            "These batteries' minQ and maxQ are not kept, so only their rating limits their reactive power"
        );
        Note(injection is { Target: not null, Solved: null }, "These batteries' voltage control is left out");
        return new()
        {
            Id = id,
            Name = item.Name,
            Bus = injection.Bus.Id,
            RatedKva = kva,
            MaxChargeKw = charge < kva ? Math.Max(0, charge.Value) : null,
            MaxDischargeKw = discharge < kva ? Math.Max(0, discharge.Value) : null,
            CapacityKwh = capacity.Value,
            MinSoc = 0,
            MaxSoc = 1,
            InitialSoc = charged is >= 0 and <= 1 ? charged.Value : 0.5,
            InService = Conversion.Off(injection.IsOn),
        };

        void Note(bool applies, string remark) => conversion.Remarks.Add(remark, applies ? [item] : []);
    }
}
