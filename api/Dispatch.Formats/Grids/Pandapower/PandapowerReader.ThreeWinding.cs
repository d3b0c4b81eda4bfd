using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Pandapower;

// The table trafo3w: three two-winding transformers that meet at a star point.
internal sealed partial class PandapowerReader
{
    private static readonly string[] Windings = ["hv", "mv", "lv"];

    private void AddThreeWinding(FrameRow row)
    {
        double[] mva = [.. Windings.Select(side => row.Number($"sn_{side}_mva"))];
        var (listed, changer, regulator) = ReadTap(row);
        var impedances = StarImpedances(row, listed, mva);
        var star = AddInnerBus(row, "star", buses[BusOf(row, "hv_bus")].NominalKv);
        var (lossSide, ironKw, noLoadPercent) = (LossSide(row), row.Number("pfe_kw"), NoLoadPercent(row));
        foreach (var (index, side) in Windings.Index())
        {
            var (bus, isHigh) = (BusOf(row, $"{side}_bus"), index == 0);
            var tapped = changer?.Winding == side ? changer : null;
            var scale = StarTapScale(row, tapped);
            var (percent, open) = (impedances[index] / scale, IsOpen("t3", row, bus));
            var unit = new Transformer
            {
                Id = $"{row.Id}-{side}",
                Name = row.Name,
                HighBus = isHigh ? bus : star.Id,
                LowBus = isHigh ? star.Id : bus,
                RatedKva = mva[index] * 1000,
                HighKv = row.Number("vn_hv_kv"),
                LowKv = row.Number($"vn_{side}_kv"),
                ShortCircuitPercent = percent.Magnitude,
                ResistivePercent = percent.Real,
                ReactivePercent = percent.Imaginary,
                IronLossKw = side == lossSide ? Unless(0, ironKw * scale) : null,
                NoLoadCurrentPercent = side == lossSide ? Unless(0, noLoadPercent * scale) : null,
                ShiftDegrees = Shift((row.Optional($"shift_{side}_degree") ?? 0) + (tapped?.ShiftDegrees ?? 0)),
                Tap = tapped?.Tap,
                Regulator = tapped is null ? null : regulator,
                HighOpen = isHigh ? open : null,
                LowOpen = isHigh ? null : open,
                InService = Off(row.InService && buses[bus].IsInService),
            };
            AddTapped(limits.Limit(unit, row, "t3"), tapped);
        }

        if (lossSide == "star")
        {
            var (mw, noLoadMva) = (ironKw / 1000, noLoadPercent / 100 * mva[0]);
            var mvar = Math.Sqrt(Math.Max(0, (noLoadMva * noLoadMva) - (mw * mw)));
            AddAdmittance(star.Id, star.Id, mw, mvar, row.Number("vn_hv_kv"));
        }
    }

    private string LossSide(FrameRow row)
    {
        switch (row.Text("loss_side")?.ToLowerInvariant())
        {
            case ("hv" or "mv" or "lv" or "star") and var side:
                return side;
            case not null:
                grid.Note(
                    $"These transformers' loss_side is not hv, mv, lv or star, so {options.LossSide} was assumed",
                    row.Place
                );
                break;
        }

        return options.LossSide;
    }

    // A tap at the star point has the ratio of one at the terminal, with the winding's impedance on its other side.
    // So that impedance is smaller by the square of the factor, and the admittance larger.
    private double StarTapScale(FrameRow row, TapChanger? tapped)
    {
        if (tapped is null || row.Flag("tap_at_star_point") != true)
        {
            return 1;
        }

        grid.Note(ImpedanceStays, row.Place);
        return tapped.Factor * tapped.Factor;
    }

    /// <summary>
    /// The impedance from each winding to the star point, in percent of its own rating. The file's hv, mv and lv
    /// impedances are those between hv and mv, mv and lv, and lv and hv, each on the smaller rating of its pair.
    /// On a common base, and likewise for the other two,
    ///   Z_hv = (Z_hv,mv + Z_lv,hv - Z_mv,lv) / 2.
    /// </summary>
    private Complex[] StarImpedances(FrameRow row, FrameRow? listed, double[] mva)
    {
        Complex Pair(string winding, int index)
        {
            var (total, resistive) = (
                AtTap(row, listed, $"vk_{winding}_percent"),
                AtTap(row, listed, $"vkr_{winding}_percent")
            );
            var percent = new Complex(resistive, Math.Sqrt(Math.Max(0, (total * total) - (resistive * resistive))));
            return percent / Math.Min(mva[index], mva[(index + 1) % 3]);
        }

        Complex[] pairs = [.. Windings.Select(Pair)];
        return
        [
            .. pairs.Select((pair, index) => (pair + pairs[(index + 2) % 3] - pairs[(index + 1) % 3]) / 2 * mva[index]),
        ];
    }
}
