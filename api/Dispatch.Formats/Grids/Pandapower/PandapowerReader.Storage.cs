using System.Globalization;

namespace Dispatch.Formats.Grids.Pandapower;

// The table storage. In the file, a storage consumes: a positive power charges it.
internal sealed partial class PandapowerReader
{
    // From here on, a bound stands for none.
    private const double UnlimitedKw = 1000 * SourceGrid.NoLimitMw;

    private void AddBattery(FrameRow row)
    {
        var id = grid.NewId(row.Name, row.Id);
        var (kw, kvar) = (row.Number("p_mw") * 1000, row.Number("q_mvar") * 1000);
        var scaling = Scaling(row);
        var (chargeKw, dischargeKw) = PowerLimits(row, id);
        var (ratedKva, capacityKwh) = BatterySize(row, id, kw, kvar, Math.Max(chargeKw ?? 0, dischargeKw ?? 0));
        if (row.Optional("min_e_mwh") * 1000 > capacityKwh)
        {
            grid.Note(
                "These storages' min_e_mwh is above their capacity, so as batteries they stay full",
                FileFaults.Quote(id)
            );
        }

        grid.Batteries.Add(
            new()
            {
                Id = id,
                Name = row.Name,
                Bus = BusOf(row, "bus"),
                RatedKva = ratedKva,
                MaxChargeKw = chargeKw,
                MaxDischargeKw = dischargeKw,
                CapacityKwh = capacityKwh,
                MinSoc = Math.Clamp((row.Optional("min_e_mwh") ?? 0) * 1000 / capacityKwh, 0, 1),
                MaxSoc = 1,
                InitialSoc = (row.Optional("soc_percent") ?? 50) / 100,
                InService = Off(row.InService),
            }
        );
        grid.Powers[id] = (-kw * scaling, -kvar * scaling);
    }

    private (double? ChargeKw, double? DischargeKw) PowerLimits(FrameRow row, string id)
    {
        double? Kw(string column, int sign) =>
            BranchLimits.Read(row, column, grid) * 1000 * sign is > -UnlimitedKw and < UnlimitedKw and var kw
                ? kw
                : null;
        var (chargeKw, dischargeKw) = (Kw("max_p_mw", 1), Kw("min_p_mw", -1));
        if (chargeKw <= 0 || dischargeKw <= 0)
        {
            grid.Note(
                chargeKw < 0 || dischargeKw < 0
                    ? "min_p_mw or max_p_mw keeps these storages running one way, but a battery may also rest"
                    : "min_p_mw or max_p_mw is 0, so as batteries these storages never discharge or never charge",
                FileFaults.Quote(id)
            );
        }

        return (chargeKw <= 0 ? 0 : chargeKw, dischargeKw <= 0 ? 0 : dischargeKw);
    }

    // A power flow needs neither a rating nor a capacity, so files often lack them.
    private (double RatedKva, double CapacityKwh) BatterySize(
        FrameRow row,
        string id,
        double kw,
        double kvar,
        double limitKw
    )
    {
        var (ratedKva, capacityKwh) = (row.Optional("sn_mva") * 1000, row.Optional("max_e_mwh") * 1000);
        if (!(ratedKva >= Math.Abs(kw) * Math.Min(1, Math.Abs(Scaling(row))) && ratedKva > 0))
        {
            ratedKva =
                Math.Max(double.Hypot(kw, kvar), limitKw) is > 0 and var kva ? kva
                : capacityKwh > 0 ? capacityKwh
                : 1;
            grid.BatteryWarnings.Add(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"Battery {FileFaults.Quote(id)} has no rating that covers its power, "
                        + $"so {ratedKva:G4} kVA was assumed. Set ratedKva before a dispatch."
                )
            );
        }

        if (!(capacityKwh > 0))
        {
            capacityKwh = ratedKva;
            grid.BatteryWarnings.Add(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"Battery {FileFaults.Quote(id)} has no capacity, so {capacityKwh:G4} kWh, one hour at its rating, "
                        + $"was assumed. Set capacityKwh before a dispatch."
                )
            );
        }

        return (ratedKva.Value, capacityKwh.Value);
    }
}
