using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Formats.Grids.Cgmes.Cim;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>Reads lines, series compensators, equivalent branches and switches.</summary>
internal sealed class Lines(Conversion conversion)
{
    private readonly SourceGrid grid = conversion.Grid;
    private readonly Remarks remarks = conversion.Remarks;

    public void Add()
    {
        foreach (var line in conversion.Placed(Vocabulary.Lines))
        {
            AddLine(line);
        }

        conversion.Switches.ForEach(AddSwitch);
    }

    private static double? Tighter(double? first, double? second) => first is null || second < first ? second : first;

    // Neighbours may call one level 380 and 400 kV. A larger difference is an error, which validation names.
    private static bool AreNamedApart(Bus from, Bus to) =>
        !NetworkTree.SameVoltage(from.NominalKv, to.NominalKv) && from.NominalKv / to.NominalKv is > 0.8 and < 1.25;

    private (Bus From, Bus To) BusesOf(CimObject from, CimObject to)
    {
        var kv = (conversion.Buses.At(from) ?? conversion.Buses.At(to))!.NominalKv;
        return (conversion.Buses.AtEnd(from, kv), conversion.Buses.AtEnd(to, kv));
    }

    private double? AmperesOf(CimObject first, Bus from, CimObject second, Bus to) =>
        Tighter(
            conversion.Limits.TakeAmperes(first, from.NominalKv),
            conversion.Limits.TakeAmperes(second, to.NominalKv)
        );

    private void AddLine(CimObject item)
    {
        var ends = conversion.Terminals.Exactly(2, item);
        var (from, to) = BusesOf(ends[0], ends[1]);
        var ohm = new Complex(item.Number("r"), item.Number("x"));
        var siemens = new Complex(item.Optional("gch") ?? 0, item.Optional("bch") ?? 0);
        var back = new Complex(item.Optional("r21") ?? ohm.Real, item.Optional("x21") ?? ohm.Imaginary);
        if (back != 0 && (back - ohm).Magnitude > 1e-6 * ohm.Magnitude && conversion.IsOn(item))
        {
            grid.Refusals.Add(new(item.Place, "has another impedance in each direction, which is not supported"));
        }

        // The values are those of the whole line. Its length is in km or in m, by tool, so each line is 1 km.
        var line = new Line
        {
            Id = item.Id,
            Name = item.Name,
            From = from.Id,
            To = to.Id,
            LengthKm = 1,
            ResistanceOhmPerKm = ohm.Real,
            ReactanceOhmPerKm = ohm.Imaginary,
            AmpacityA = AmperesOf(ends[0], from, ends[1], to),
            FromOpen = conversion.Open(ends[0]),
            ToOpen = conversion.Open(ends[1]),
            InService = Conversion.Off(conversion.Solved.IsInService(item)),
        };
        if (from == to)
        {
            remarks.Add("These lines have both ends at one bus, so they are left out, but for their charging", item);
        }
        else if (AreNamedApart(from, to) || ohm.Real < 0)
        {
            AddAsTransformer(item, line, from.NominalKv);
        }
        else if (siemens is { Real: >= 0, Imaginary: >= 0 })
        {
            grid.Lines.Add(
                line with
                {
                    ConductanceUsPerKm = Conversion.UnlessZero(siemens.Real * 1e6),
                    CapacitanceNfPerKm = Conversion.UnlessZero(
                        siemens.Imaginary / (2 * Math.PI * grid.FrequencyHz) * 1e9
                    ),
                }
            );
            return;
        }
        else
        {
            remarks.Add("These lines have a negative gch or bch, which became a shunt at each end", item);
            grid.Lines.Add(line);
        }

        AddCharging(line, from, to, siemens);
    }

    // With one end open, all of it hangs on the other.
    private void AddCharging(Line line, Bus from, Bus to, Complex siemens)
    {
        if (siemens != 0)
        {
            var isOn = line.IsInService && (line.FromOpen != true || line.ToOpen != true);
            grid.Shunts.Add(Shunts.Of($"{line.Id}-1", line.Name, line.FromOpen == true ? to : from, siemens / 2, isOn));
            grid.Shunts.Add(Shunts.Of($"{line.Id}-2", line.Name, line.ToOpen == true ? from : to, siemens / 2, isOn));
        }
    }

    // With both windings at one voltage, a transformer is just its impedance, and its rated current is the limit.
    private void AddAsTransformer(CimObject item, Line line, double kv)
    {
        remarks.Add(
            "These join two nominal voltages or have a negative resistance, so they became transformers of ratio 1",
            item
        );
        var mva = Math.Sqrt(3) * kv * line.AmpacityA / 1000;
        var perUnit = new Complex(line.ResistanceOhmPerKm, line.ReactanceOhmPerKm) / (kv * kv);
        grid.Transformers.Add(
            Nameplate.Of(
                line.Id,
                line.Name,
                new(line.From, kv, line.FromOpen),
                new(line.To, kv, line.ToOpen),
                mva,
                perUnit,
                0
            ) with
            {
                InService = line.InService,
            }
        );
    }

    private void AddSwitch(SwitchState state)
    {
        var (item, first, second, isClosed, isInService) = state;
        if (conversion.Buses.At(first) is not { } from || conversion.Buses.At(second) is not { } to)
        {
            remarks.Add("These switches have an end at no node, so they join nothing and are left out", item);
            return;
        }

        var amperes = Tighter(
            item.Limit("ratedCurrent") is null ? null : item.Positive("ratedCurrent"),
            AmperesOf(first, from, second, to)
        );
        if (from == to)
        {
            remarks.Add(
                amperes is null || !state.Conducts
                    ? "These switches have both ends at one bus, so they are left out"
                    : "These switches have both ends at one bus, so they are left out, and their limits are not held",
                item
            );
        }
        else if (state.Conducts && AreNamedApart(from, to))
        {
            var link = new Line
            {
                Id = item.Id,
                Name = item.Name,
                From = from.Id,
                To = to.Id,
                LengthKm = 1,
                ResistanceOhmPerKm = 0,
                ReactanceOhmPerKm = 0,
                AmpacityA = amperes,
            };
            AddAsTransformer(item, link, from.NominalKv);
        }
        else
        {
            grid.Switches.Add(
                new()
                {
                    Id = item.Id,
                    Name = item.Name,
                    From = from.Id,
                    To = to.Id,
                    Closed = isClosed ? null : false,
                    AmpacityA = amperes,
                    InService = Conversion.Off(isInService),
                }
            );
        }
    }
}
