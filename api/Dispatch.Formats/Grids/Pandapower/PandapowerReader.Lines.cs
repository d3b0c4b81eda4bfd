using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Pandapower;

// The tables switch, line and impedance.
internal sealed partial class PandapowerReader
{
    private readonly HashSet<OpenEnd> openEnds = [];

    // A line of 1 km stands for a plain impedance.
    private static Line SeriesLine(FrameRow row, string from, string to, double resistanceOhm, double reactanceOhm) =>
        new()
        {
            Id = row.Id,
            Name = row.Name,
            From = from,
            To = to,
            LengthKm = 1,
            ResistanceOhmPerKm = resistanceOhm,
            ReactanceOhmPerKm = reactanceOhm,
        };

    private int? Parallel(FrameRow row)
    {
        var count = row.Optional("parallel") ?? 1;
        if (!double.IsInteger(count))
        {
            grid.Note("These branches' parallel is no whole number, and was rounded down", row.Place);
        }

        return count == 1 ? null : (int)Math.Clamp(count, 0, 1e6);
    }

    private bool? IsOpen(string kind, FrameRow row, string bus) =>
        openEnds.Remove(new(kind, row.Index, bus)) ? true : null;

    // Each branch has taken its own open ends from the set.
    private void RefuseUntakenOpenEnds() =>
        grid.Refusals.AddRange(
            openEnds.Select(end => new Fault(
                "switch",
                $"an open switch at bus {end.Bus} names element {end.Element} of kind \"{end.Kind}\", "
                    + "which does not end there"
            ))
        );

    // A switch joins two buses (b), or stands at an end of a line (l) or a transformer (t, or t3 with three windings).
    private void AddSwitch(FrameRow row)
    {
        var (kind, closed) = (row.Text("et"), row.Flag("closed") ?? true);
        if (kind == "b")
        {
            AddCoupler(row, closed);
            return;
        }

        if (kind is not ("l" or "t" or "t3"))
        {
            throw row.Fault("et", "must be b, l, t or t3");
        }

        limits.AddSwitch(row, kind);
        if (!closed)
        {
            openEnds.Add(new(kind, row.Reference("element"), BusOf(row, "bus")));
        }
        else if (row.Optional("z_ohm") > 0)
        {
            grid.Note("z_ohm has no effect at the end of a branch, as in pandapower", row.Place);
        }
    }

    private void AddCoupler(FrameRow row, bool closed)
    {
        var (from, to, amperes) = (BusOf(row, "bus"), BusOf(row, "element"), limits.AmperesOf(row));
        if (closed && row.Optional("z_ohm") is > 0 and var ohm)
        {
            var reactance = ohm / double.Hypot(1, options.SwitchRxRatio);
            var line = SeriesLine(row, from, to, reactance * options.SwitchRxRatio, reactance);
            grid.Lines.Add(line with { AmpacityA = amperes });
            grid.Note("These switches have an impedance, so they became lines", FileFaults.Quote(row.Id));
            return;
        }

        grid.Switches.Add(
            new()
            {
                Id = row.Id,
                Name = row.Name,
                From = from,
                To = to,
                Closed = Off(closed),
                AmpacityA = amperes,
            }
        );
    }

    private void AddLine(FrameRow row)
    {
        var (from, to) = (BusOf(row, "from_bus"), BusOf(row, "to_bus"));
        var line = new Line
        {
            Id = row.Id,
            Name = row.Name,
            From = from,
            To = to,
            LengthKm = row.Number("length_km"),
            ResistanceOhmPerKm = row.Number("r_ohm_per_km") * Warming(row),
            ReactanceOhmPerKm = row.Number("x_ohm_per_km"),
            CapacitanceNfPerKm = Unless(0, row.Number("c_nf_per_km")),
            ConductanceUsPerKm = Unless(0, row.Optional("g_us_per_km")),
            AmpacityA = Unless(0, row.Optional("max_i_ka")) * 1000,
            Parallel = Parallel(row),
            DeratingFactor = Unless(1, row.Optional("df")),
            FromOpen = IsOpen("l", row, from),
            ToOpen = IsOpen("l", row, to),
            InService = Off(row.InService),
        };
        grid.Lines.Add(limits.Limit(line, row));
    }

    // R = R₂₀ (1 + α (T - 20 °C)).
    private double Warming(FrameRow row)
    {
        const string Temperature = "temperature_degree_celsius";
        if (options.UsesLineTemperature)
        {
            return 1 + ((row.Optional("alpha") ?? 0.004) * ((row.Optional(Temperature) ?? 20) - 20));
        }

        if (row.HasText(Temperature) || row.Optional(Temperature) is not (null or 20))
        {
            grid.Note($"{Temperature} has no effect without the option consider_line_temperature", row.Place);
        }

        return 1;
    }

    // Its values are in per unit of its own sn_mva and of each bus's voltage.
    private void AddImpedance(FrameRow row)
    {
        var (from, to, mva) = (buses[BusOf(row, "from_bus")], buses[BusOf(row, "to_bus")], row.Number("sn_mva"));
        var (resistance, reactance) = (row.Number("rft_pu"), row.Number("xft_pu"));
        var asymmetry = double.Hypot(
            (row.Optional("rtf_pu") ?? resistance) - resistance,
            (row.Optional("xtf_pu") ?? reactance) - reactance
        );
        if (asymmetry > 1e-6 * double.Hypot(resistance, reactance))
        {
            grid.Refusals.Add(new(row.Place, "an impedance that differs between its two directions is not supported"));
        }

        var inService = Off(from.IsInService && to.IsInService);
        var baseOhm = mva > 0 ? from.NominalKv * from.NominalKv / mva : throw row.Fault("sn_mva", "must be above 0");
        if (from.NominalKv == to.NominalKv && resistance >= 0)
        {
            var line = SeriesLine(row, from.Id, to.Id, resistance * baseOhm, reactance * baseOhm);
            grid.Lines.Add(line with { InService = inService });
        }
        else
        {
            var (high, low) = from.NominalKv >= to.NominalKv ? (from, to) : (to, from);
            grid.Transformers.Add(
                new()
                {
                    Id = row.Id,
                    Name = row.Name,
                    HighBus = high.Id,
                    LowBus = low.Id,
                    RatedKva = mva * 1000,
                    Unlimited = true,
                    HighKv = high.NominalKv,
                    LowKv = low.NominalKv,
                    ShortCircuitPercent = 100 * double.Hypot(resistance, reactance),
                    ResistivePercent = 100 * resistance,
                    ReactivePercent = 100 * reactance,
                    InService = inService,
                }
            );
        }

        foreach (var (end, bus) in new[] { ("from", from), ("to", to) })
        {
            var (conductance, susceptance) = (row.Optional($"g{end[0]}_pu") ?? 0, row.Optional($"b{end[0]}_pu") ?? 0);
            AddAdmittance($"{row.Id}-{end}", bus.Id, conductance * mva, -susceptance * mva, inService: inService);
        }
    }

    /// <summary>Where an open switch cuts a branch off a bus. The kind is that of the switch.</summary>
    private readonly record struct OpenEnd(string Kind, string Element, string Bus);
}
