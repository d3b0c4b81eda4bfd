using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>
/// Reads transformers. Each tap's ideal ratio sits at its own end, outside the impedance, as it does in our model.
/// </summary>
internal sealed class Transformers(Conversion conversion)
{
    private readonly ILookup<CimObject, CimObject> ends = conversion.Model.ByOwner(
        "PowerTransformer",
        "PowerTransformerEnd"
    );
    private readonly TapChangers changers = new(conversion);
    private readonly Dictionary<string, int> clocks = [];

    public void Add()
    {
        foreach (var item in conversion.Placed("PowerTransformer"))
        {
            Winding[] windings =
            [
                .. ends[item]
                    .OrderBy(end => end.Optional("endNumber"))
                    .Select(end => WindingOf(item, end))
                    .OrderByDescending(winding => winding.Kv),
            ];
            if (windings.Length is not (2 or 3) || windings.DistinctBy(end => end.Terminal).Count() < windings.Length)
            {
                throw item.Unreadable(
                    $"has {windings.Length} PowerTransformerEnd, but needs 2 or 3, each with its own terminal"
                );
            }

            conversion.Terminals.Exactly(windings.Length, item);
            if (windings.Length == 3)
            {
                AddStar(item, windings);
            }
            else if (windings[0].Bus == windings[1].Bus)
            {
                conversion.Remarks.Add("These transformers have both ends at one bus, so they are left out", item);
            }
            else
            {
                AddPair(item, item.Id, windings[0], windings[1]);
            }
        }

        VectorGroups.Apply(conversion, clocks);
    }

    private Winding WindingOf(CimObject item, CimObject end)
    {
        var terminal = conversion.Model.Follow(end, "Terminal");
        if (terminal?.Kind != "Terminal" || conversion.Terminals.EquipmentOf(terminal) != item)
        {
            throw end.Unreadable($"needs a terminal of its transformer {item.Label}");
        }

        var kv = end.Positive("ratedU") ?? throw end.Unreadable("has no ratedU");
        return new(end, terminal, conversion.Buses.AtEnd(terminal, kv), kv);
    }

    // Each end is an arm of a star. The star point is no real bus, so its band is too wide to bind.
    private void AddStar(CimObject item, Winding[] windings)
    {
        var star = new Bus
        {
            Id = $"{item.Id}-star",
            NominalKv = windings[0].Bus.NominalKv,
            MinVoltagePu = 0.5,
            MaxVoltagePu = 1.5,
            InService = Conversion.Off(conversion.IsOn(item)),
        };
        conversion.Grid.Buses.Add(star);
        var centre = new Winding(null, null, star, windings[0].Kv);
        AddPair(item, $"{item.Id}-hv", windings[0], centre);
        AddPair(item, $"{item.Id}-mv", centre, windings[1]);
        AddPair(item, $"{item.Id}-lv", centre, windings[2]);
    }

    private void AddPair(CimObject item, string id, Winding high, Winding low)
    {
        if (high.End?.Has("x") != true && low.End?.Has("x") != true)
        {
            throw (high.End ?? low.End)!.Unreadable("has no x");
        }

        var (impedance, admittance) = (high.Impedance + low.Impedance, high.Admittance + low.Admittance);
        var tap = new RatioTaps(conversion, changers).Choose(high, low);
        TapEffect EffectAt(Winding winding) =>
            (winding.End is null ? [] : changers.At(winding.End)).Aggregate(TapEffect.None, (all, changer) =>
            {
                var effect = changers.EffectOf(
                    changer,
                    changers.PositionOf(changer),
                    impedance.Imaginary * winding.Kv * winding.Kv
                );
                return effect.Ratio > 0
                    ? all.With(changer == tap?.Changer ? effect with { Ratio = 1 } : effect)
                    : throw changer.Unreadable("has a ratio of 0 or less at its position");
            });

        // One tap changer stays a tap. The others become part of their winding's voltage.
        var (atHigh, atLow) = (EffectAt(high), EffectAt(low));
        var both = atHigh.With(atLow);
        impedance = new(impedance.Real * both.R, impedance.Imaginary * both.X);
        admittance = new(admittance.Real * both.G, admittance.Imaginary * both.B);
        if (impedance == 0)
        {
            conversion.Remarks.Add(
                "These transformers have a winding without impedance, which got 0.001 percent",
                item
            );
        }

        var (highSide, lowSide) = (SideOf(high, atHigh), SideOf(low, atLow));
        var (mva, derating) = RatingOf(item, [(high, highSide.Kv), (low, lowSide.Kv)]);
        var magnetising = TakeMagnetising(item, id, high.End is null ? low : high, admittance);
        conversion.Grid.Transformers.Add(
            Nameplate.Of(id, item.Name, highSide, lowSide, mva, impedance, magnetising) with
            {
                ShiftDegrees = Conversion.UnlessZero(atHigh.Degrees - atLow.Degrees),
                Tap = tap?.Tap,
                Regulator = tap?.Regulator,
                DeratingFactor = derating,
                InService = Conversion.Off(conversion.Solved.IsInService(item)),
            }
        );
        clocks[id] = low.Clock - high.Clock;
        if (tap?.Regulator is not null && conversion.Solved.Exists)
        {
            conversion.Grid.TapPositions[id] = tap.Tap.Position;
        }
    }

    private Nameplate.Side SideOf(Winding winding, TapEffect effect) =>
        new(
            winding.Bus.Id,
            winding.Kv * effect.Ratio,
            winding.Terminal is null ? null : conversion.Open(winding.Terminal)
        );

    // A nameplate has no capacitive or negative no-load current, so such a part becomes a shunt.
    private Complex TakeMagnetising(CimObject item, string id, Winding winding, Complex admittance)
    {
        var drawn = new Complex(Math.Max(admittance.Real, 0), Math.Min(admittance.Imaginary, 0));
        if (drawn != admittance)
        {
            conversion.Remarks.Add("These transformers have a positive b or a negative g, which became a shunt", item);
            var isOn = conversion.Solved.IsInService(item) && conversion.Terminals.IsConnected(winding.Terminal!);
            var siemens = (admittance - drawn) / (winding.Kv * winding.Kv);
            conversion.Grid.Shunts.Add(Shunts.Of($"{id}-magnetising", item.Name, winding.Bus, siemens, isOn));
        }

        return drawn;
    }

    /// <summary>
    /// Each winding may carry its permanent limit, or else its rated current. The tighter one sets the factor, by
    /// S = √3 V I at the voltage that our record has for the winding.
    /// </summary>
    private (double? Mva, double? Derating) RatingOf(CimObject item, (Winding Winding, double Kv)[] sides)
    {
        var rated = sides.Min(side => side.Winding.RatedMva);
        var allowed = sides
            .Where(side => side.Winding.Terminal is not null)
            .Min(side =>
                conversion.Limits.TakeAmperes(side.Winding.Terminal!, side.Winding.Bus.NominalKv) is { } amperes
                    ? Math.Sqrt(3) * side.Kv * amperes / 1000
                    : (side.Winding.RatedMva ?? rated) * side.Kv / side.Winding.Kv
            );
        if (allowed / rated is not { } factor)
        {
            return (allowed, null);
        }

        if (factor > 1.25)
        {
            conversion.Remarks.Add(
                "These transformers have permanent limits far above their rating, and the limits count",
                item
            );
        }

        // Tools write the rated current with six digits.
        return (rated, Math.Abs(factor - 1) < 1e-5 ? null : Math.Min(factor, 10));
    }
}
