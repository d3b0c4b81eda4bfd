using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Pandapower;

// The table trafo, and what trafo3w shares with it.
internal sealed partial class PandapowerReader
{
    private const string ImpedanceStays =
        "These transformers' impedance changes with the tap, but stays as it is at the file's position";

    private static double? Shift(double degrees) =>
        Unless(0, Math.Abs(degrees) > 360 ? Math.IEEERemainder(degrees, 360) : degrees);

    private void AddTransformer(FrameRow row)
    {
        var (high, low) = (BusOf(row, "hv_bus"), BusOf(row, "lv_bus"));
        var (listed, changer, regulator) = ReadTap(row);
        var (total, resistive) = (AtTap(row, listed, "vk_percent"), AtTap(row, listed, "vkr_percent"));

        // An equivalent may have a negative resistance or reactance.
        var isEquivalent = (total < 0 || resistive < 0) && Math.Abs(resistive) <= Math.Abs(total);
        var unit = new Transformer
        {
            Id = row.Id,
            Name = row.Name,
            HighBus = high,
            LowBus = low,
            RatedKva = row.Number("sn_mva") * 1000,
            HighKv = row.Number("vn_hv_kv"),
            LowKv = row.Number("vn_lv_kv"),
            ShortCircuitPercent = isEquivalent ? Math.Abs(total) : total,
            ResistivePercent = resistive,
            ReactivePercent = isEquivalent
                ? Math.Sign(total) * Math.Sqrt((total * total) - (resistive * resistive))
                : null,
            IronLossKw = Unless(0, row.Number("pfe_kw")),
            NoLoadCurrentPercent = Unless(0, NoLoadPercent(row)),
            ShiftDegrees = Shift((row.Optional("shift_degree") ?? 0) + (changer?.ShiftDegrees ?? 0)),
            Tap = changer?.Tap,
            Regulator = regulator,
            Parallel = Parallel(row),
            DeratingFactor = Unless(1, row.Optional("df")),
            HighOpen = IsOpen("t", row, high),
            LowOpen = IsOpen("t", row, low),
            InService = Off(row.InService && buses[high].IsInService && buses[low].IsInService),
        };
        AddTapped(WithSecondTap(limits.Limit(unit, row, "t"), row), changer);
        if (
            row.Optional("leakage_resistance_ratio_hv") is not (null or 0.5)
            || row.Optional("leakage_reactance_ratio_hv") is not (null or 0.5)
        )
        {
            grid.Note(
                "These transformers' leakage ratios were left out, so each side has half the impedance",
                row.Place
            );
        }
    }

    private void AddTapped(Transformer unit, TapChanger? changer)
    {
        grid.Transformers.Add(unit);
        if (changer?.IsUntyped == true)
        {
            grid.TapsOnlyForRegulators.Add(unit.Id);
        }
    }

    private (FrameRow? Listed, TapChanger? Changer, Regulator? Regulator) ReadTap(FrameRow row)
    {
        var listed = characteristics.StepOf(row, "tap_dependency_table", "trafo_characteristic_table", "tap_pos");
        var control = controls.Take(row);
        if (row.Flag("tap_dependent_impedance") == true)
        {
            grid.Note(ImpedanceStays, row.Place);
        }

        // Where no regulator comes of it, the tap does what it does without one.
        var regulated = control is null ? null : TapChanger.Read(row, "tap", isRegulated: true, listed, grid);
        if (regulated is not null && listed is not null && characteristics.PercentPerStep(row) is { } slope)
        {
            regulated = regulated.WithStep(slope, listed.Number("step"));
        }

        return control is not null && controls.RegulatorOf(row, control, regulated?.Tap) is { } regulator
            ? (listed, regulated, regulator)
            : (listed, TapChanger.Read(row, "tap", isRegulated: false, listed, grid), null);
    }

    private double AtTap(FrameRow row, FrameRow? listed, string column) =>
        listed?.Optional(column) ?? characteristics.OnCurve(row, column) ?? row.Number(column);

    // pandapower 3 uses only its square.
    private double NoLoadPercent(FrameRow row)
    {
        if (row.Number("i0_percent") < 0)
        {
            grid.Note(
                "These transformers' i0_percent is negative, and counts as positive, as in pandapower 3; "
                    + "2.x takes it as capacitive",
                row.Place
            );
        }

        return Math.Abs(row.Number("i0_percent"));
    }

    // We have one tap, so a second becomes part of its winding's rated voltage. A lower voltage would raise that
    // winding's rated current, which the derating takes back.
    private Transformer WithSecondTap(Transformer unit, FrameRow row)
    {
        if (TapChanger.Read(row, "tap2", isRegulated: false, listed: null, grid) is not { } second)
        {
            return unit;
        }

        grid.Note(
            "These transformers' second tap became part of their rated voltage, so their loading may read too high by "
                + "its share",
            row.Place
        );
        return unit with
        {
            HighKv = unit.HighKv * (second.Winding == "hv" ? second.Factor : 1),
            LowKv = unit.LowKv * (second.Winding == "lv" ? second.Factor : 1),
            ShiftDegrees = Shift((unit.ShiftDegrees ?? 0) + second.ShiftDegrees),
            DeratingFactor = Unless(1, unit.Derating * Math.Min(1, second.Factor)),
        };
    }
}
