using Dispatch.Contracts;
using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>A ratio tap changer as our records.</summary>
internal sealed record ChosenTap(CimObject Changer, Tap Tap, Regulator? Regulator);

/// <summary>Chooses the tap changer that becomes a transformer's one tap, and reads its regulator.</summary>
internal sealed class RatioTaps(Conversion conversion, TapChangers changers)
{
    private const string Held = "These tap changers stay at their position, since ";

    private readonly Remarks remarks = conversion.Remarks;

    public ChosenTap? Choose(Winding high, Winding low)
    {
        var taps = Read(high, TransformerSides.High)
            .Concat(Read(low, TransformerSides.Low))
            .OrderBy(tap => tap.Regulator is null)
            .ToList();
        remarks.Add(
            Held + "their transformer has another one that regulates",
            taps.Skip(1).Where(tap => tap.Regulator is not null).Select(tap => tap.Changer)
        );
        return taps.FirstOrDefault();
    }

    private IEnumerable<ChosenTap> Read(Winding winding, string side)
    {
        foreach (var changer in winding.End is null ? [] : changers.At(winding.End))
        {
            var position = changers.PositionOf(changer);
            if (position < changer.Optional("lowStep") || position > changer.Optional("highStep"))
            {
                remarks.Add("These tap changers stand outside their range", changer);
            }

            if (Math.Abs(position - changer.Optional("step") ?? 0) > 0.5)
            {
                remarks.Add("These tap changers have their step of SV, although SSH has another", changer);
            }

            var control = Control.Of(conversion.Model, changer) is { IsEnabled: true } enabled ? enabled : null;
            if (changer.Kind == "RatioTapChanger")
            {
                if (Math.Abs((changer.Positive("neutralU") ?? winding.Kv) / winding.Kv - 1) > 1e-3)
                {
                    remarks.Add("These tap changers' neutralU is not their winding's ratedU, which counts", changer);
                }

                var tap = TapOf(changer, side, position);
                yield return new(changer, tap, control is null ? null : RegulatorOf(changer, tap, control));
            }
            else if (control is not null)
            {
                remarks.Add(Held + "they shift the phase", changer);
            }
        }
    }

    // A table becomes the straight line of its mean slope through the present position, which is exact there.
    private Tap TapOf(CimObject changer, string side, double position)
    {
        if (!changers.HasTable(changer))
        {
            return new()
            {
                Side = side,
                Position = position,
                Neutral = Conversion.UnlessZero(changer.Number("neutralStep")),
                StepPercent = changer.Number("stepVoltageIncrement"),
            };
        }

        var (lowest, highest) = changers.RangeOf(changer);
        var slope =
            highest > lowest ? (PercentAt(changer, highest) - PercentAt(changer, lowest)) / (highest - lowest) : 0;
        var percent = PercentAt(changer, position);
        return new()
        {
            Side = side,
            Position = position,
            Neutral = Conversion.UnlessZero(Math.Round(position - (slope == 0 ? 1 : percent / slope), 9)),
            StepPercent = slope == 0 ? percent : slope,
        };
    }

    private double PercentAt(CimObject changer, double position) =>
        Math.Round((changers.EffectOf(changer, position).Ratio - 1) * 100, 12);

    private Regulator? RegulatorOf(CimObject changer, Tap tap, Control control)
    {
        var (lowest, highest) = changers.RangeOf(changer);
        var target = control.Target(conversion, ownTerminal: null);
        var obstacle =
            !control.HoldsVoltage ? "their control holds something other than a voltage"
            : changer.Flag("ltcFlag") == false ? "they cannot move under load (ltcFlag)"
            : target is null ? "their control has no set voltage at a bus"
            : lowest >= highest || PercentAt(changer, lowest) == PercentAt(changer, highest) ? "they have no range"
            : null;
        if (obstacle is not null)
        {
            remarks.Add(Held + obstacle, changer);
            return null;
        }

        if (target!.DeadBandPu is null)
        {
            remarks.Add("These tap changers have no dead band, so it is half a step to either side", changer);
        }

        if (control.Settings.Flag("lineDropCompensation") == true)
        {
            remarks.Add("These tap changers' line drop compensation is left out, so they hold their own bus", changer);
        }

        // The ends are where the straight line has the table's first and last ratio, so that the reach is the true one.
        double OnLine(double step) => Math.Round((tap.Neutral ?? 0) + (PercentAt(changer, step) / tap.StepPercent), 6);
        if (changers.HasTable(changer))
        {
            remarks.Add(
                "These tap changers move in equal steps between their table's ends, at the present impedance",
                changer
            );
            (lowest, highest) = (OnLine(lowest), OnLine(highest));
        }

        return new()
        {
            Bus = target.Bus.Id,
            VoltagePu = target.VoltagePu,
            DeadBandPu = Conversion.UnlessZero(target.DeadBandPu ?? Math.Abs(tap.StepPercent) / 200),
            MinPosition = lowest,
            MaxPosition = highest,
        };
    }
}
