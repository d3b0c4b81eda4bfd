using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>Reads shunt compensators, at the sections that are switched in, and equivalent shunts.</summary>
internal sealed class Shunts(Conversion conversion)
{
    private readonly ILookup<CimObject, CimObject> points = conversion.Model.ByOwner(
        "NonlinearShuntCompensator",
        "NonlinearShuntCompensatorPoint"
    );

    /// <summary>An admittance g + jb draws (g - jb) V².</summary>
    public static Shunt Of(string id, string? name, Bus bus, Complex siemens, bool isInService)
    {
        var kva = siemens * bus.NominalKv * bus.NominalKv * 1000;
        return new()
        {
            Id = id,
            Name = name,
            Bus = bus.Id,
            ActiveKw = Conversion.UnlessZero(kva.Real),
            ReactiveKvar = 0 - kva.Imaginary,
            InService = Conversion.Off(isInService),
        };
    }

    public void Add()
    {
        foreach (var item in conversion.Placed(Vocabulary.Shunts))
        {
            var bus = conversion.Buses.At(conversion.Terminals.Exactly(1, item)[0])!;
            conversion.Grid.Shunts.Add(Of(item.Id, item.Name, bus, SiemensOf(item), conversion.IsOn(item)));
            if (conversion.IsOn(item) && Control.Of(conversion.Model, item) is { IsEnabled: true })
            {
                conversion.Remarks.Add("These shunts are switched by a control, but keep their present sections", item);
            }
        }
    }

    private static Complex Admittance(CimObject item, string conductance, string susceptance) =>
        new(item.Optional(conductance) ?? 0, item.Number(susceptance));

    private Complex SiemensOf(CimObject item)
    {
        if (item.Kind == "EquivalentShunt")
        {
            return Admittance(item, "g", "b");
        }

        var sections = conversion.Solved.Sections(item) ?? item.Optional("sections") ?? item.Number("normalSections");
        if (sections < 0)
        {
            throw item.Unreadable("has a negative number of sections");
        }

        if (item.Kind == "LinearShuntCompensator")
        {
            return sections * Admittance(item, "gPerSection", "bPerSection");
        }

        // Each point is one section's own admittance. A solved state may have a part of the last one.
        double ShareOf(CimObject point) => Math.Clamp(sections - point.Number("sectionNumber") + 1, 0, 1);
        return Math.Abs(points[item].Sum(ShareOf) - sections) < 1e-9
            ? points[item].Aggregate(Complex.Zero, (sum, point) => sum + (ShareOf(point) * Admittance(point, "g", "b")))
            : throw item.Unreadable("needs one NonlinearShuntCompensatorPoint for each section that is switched in");
    }
}
