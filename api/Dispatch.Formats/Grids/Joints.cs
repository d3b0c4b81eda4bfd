using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids;

/// <summary>Replaces the lines that are no pi section: those without impedance, or from a bus to itself.</summary>
internal static class Joints
{
    public static void ReplaceLines(SourceGrid grid)
    {
        var kv = grid.Buses.ToDictionary(bus => bus.Id, bus => bus.NominalKv);
        var dead = grid.Buses.Where(bus => !bus.IsInService).Select(bus => bus.Id).ToHashSet();
        var taken = grid.Switches.Concat<Element>(grid.Shunts).Select(element => element.Id).ToHashSet();
        foreach (var line in grid.Lines.Where(IsJoint))
        {
            var id = line.Id;
            while (!taken.Add(id))
            {
                id += "'";
            }

            grid.Switches.Add(SwitchOf(line, id));
            if (line.From != line.To)
            {
                grid.Note("These lines have no length or no impedance, so they became switches", FileFaults.Quote(id));
            }

            // The charging current flows from whichever end is connected.
            var fromIsCut = line.FromOpen == true || dead.Contains(line.From);
            var bus = fromIsCut ? line.To : line.From;
            if (ChargingOf(line, id, bus, kv[bus], grid.FrequencyHz) is { } shunt)
            {
                grid.Shunts.Add(fromIsCut && line.ToOpen == true ? shunt with { InService = false } : shunt);
            }
        }

        grid.Lines.RemoveAll(IsJoint);
        foreach (var loop in grid.Switches.Where(IsLoop))
        {
            grid.Note("These lead from a bus to the same bus, so they were left out", FileFaults.Quote(loop.Id));
        }

        grid.Switches.RemoveAll(IsLoop);
    }

    private static bool IsJoint(Line line) =>
        line is { LengthKm: 0 } or { LengthKm: > 0, ResistanceOhmPerKm: 0, ReactanceOhmPerKm: 0 }
        || line.From == line.To;

    private static bool IsLoop(BusSwitch coupler) => coupler.From == coupler.To;

    private static BusSwitch SwitchOf(Line line, string id) =>
        new()
        {
            Id = id,
            Name = line.Name,
            From = line.From,
            To = line.To,
            Closed = line.FromOpen == true || line.ToOpen == true ? false : null,
            AmpacityA = line.AmpacityA * line.Circuits * line.Derating,
            InService = line.InService,
        };

    // S = V² conj(Y), and a kV² times a microsiemens is a watt.
    private static Shunt? ChargingOf(Line line, string id, string bus, double kv, double frequencyHz)
    {
        var kwPerMicrosiemens = kv * kv * line.LengthKm * line.Circuits / 1000;
        var kw = (line.ConductanceUsPerKm ?? 0) * kwPerMicrosiemens;
        var kvar = -2 * Math.PI * frequencyHz * (line.CapacitanceNfPerKm ?? 0) / 1000 * kwPerMicrosiemens;
        return kw == 0 && kvar == 0
            ? null
            : new()
            {
                Id = id,
                Bus = bus,
                ActiveKw = kw == 0 ? null : kw,
                ReactiveKvar = kvar,
                InService = line.InService,
            };
    }
}
