using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Pandapower;

// The tables whose elements draw or feed power at a bus.
internal sealed partial class PandapowerReader
{
    private static readonly string[] VoltageShares =
    [
        "const_z_percent",
        "const_i_percent",
        "const_z_p_percent",
        "const_i_p_percent",
        "const_z_q_percent",
        "const_i_q_percent",
    ];

    private static double Scaling(FrameRow row) => row.Optional("scaling") ?? 1;

    private string AddPower(FrameRow row, bool isLoad, double mw, double mvar, bool isFixed = false)
    {
        var (id, bus) = (grid.NewId(row.Name, row.Id), BusOf(row, "bus"));
        var scaling = isFixed ? 1 : Scaling(row);
        grid.AddLoadOrGenerator(isLoad, id, row.Name, bus, mw * 1000, mvar * 1000, scaling, row.InService, isFixed);
        return id;
    }

    // The part of a larger element that is a shunt, by what it draws.
    private void AddAdmittance(string id, string bus, double mw, double mvar, double? kv = null, bool? inService = null)
    {
        if (mw != 0 || mvar != 0)
        {
            grid.Shunts.Add(
                new()
                {
                    Id = id,
                    Bus = bus,
                    ActiveKw = Unless(0, mw * 1000),
                    ReactiveKvar = mvar * 1000,
                    RatedKv = kv,
                    InService = inService,
                }
            );
        }
    }

    // The part of a larger element that feeds a fixed power and holds a voltage.
    private VoltageControl SourceOf(FrameRow row, string role, string bus, double mw, string voltageColumn)
    {
        var id = grid.NewId(null, $"{row.Id}-{role}");
        grid.AddLoadOrGenerator(isLoad: false, id, row.Name, bus, mw * 1000, 0, 1, inService: true, isFixed: true);
        return new(row.Place, id, bus, row.Number(voltageColumn));
    }

    private void AddControl(VoltageControl control, FrameRow row, string limit) =>
        grid.VoltageControls.Add(
            control with
            {
                MinKvar = BranchLimits.Read(row, $"min_{limit}", grid) * 1000 ?? control.MinKvar,
                MaxKvar = BranchLimits.Read(row, $"max_{limit}", grid) * 1000 ?? control.MaxKvar,
            }
        );

    // A shunt's own powers are those of one step, and a table's are those of all steps in use.
    private void AddShunt(FrameRow row)
    {
        var listed = characteristics.StepOf(row, "step_dependency_table", "shunt_characteristic_table", "step");
        double Power(string column) =>
            listed?.Number(column) * 1000 ?? row.Number(column) * (row.Optional("step") ?? 1) * 1000;
        grid.Shunts.Add(
            new()
            {
                Id = row.Id,
                Name = row.Name,
                Bus = BusOf(row, "bus"),
                ActiveKw = Unless(0, Power("p_mw")),
                ReactiveKvar = Power("q_mvar"),
                RatedKv = row.Optional("vn_kv"),
                InService = Off(row.InService),
            }
        );
    }

    private void AddLoad(FrameRow row)
    {
        var id = AddPower(row, isLoad: true, row.Number("p_mw"), row.Number("q_mvar"));
        if (options.LoadsDependOnVoltage && VoltageShares.Any(row.IsSet))
        {
            grid.Note(
                "These loads depend on their voltage in the file, and here draw their power at 1 pu at any voltage",
                FileFaults.Quote(id)
            );
        }
    }

    private void AddStaticGenerator(FrameRow row) =>
        AddPower(row, isLoad: false, row.Number("p_mw"), row.Number("q_mvar"));

    private void AddGenerator(FrameRow row)
    {
        if (row.Flag("slack") == true)
        {
            AddSlack(row);
            grid.Note("These generators are slacks, so they became a connection, whose power has no limit", row.Place);
            return;
        }

        var id = AddPower(row, isLoad: false, row.Number("p_mw"), 0);
        AddControl(new(row.Place, id, BusOf(row, "bus"), row.Number("vm_pu")), row, "q_mvar");
    }

    private void AddAsymmetric(FrameRow row)
    {
        double Sum(char power, string unit) => "abc".Sum(phase => row.Number($"{power}_{phase}_{unit}"));
        var id = AddPower(row, row.Table == "asymmetric_load", Sum('p', "mw"), Sum('q', "mvar"));
        grid.Note(
            "These asymmetric elements became balanced ones with the sum of their phases, so a single phase may be "
                + "worse off than results say",
            FileFaults.Quote(id)
        );
    }

    // It draws its shaft's power over its efficiency, and Q = P tan φ.
    private void AddMotor(FrameRow row)
    {
        var (efficiency, cosPhi) = ((row.Optional("efficiency_percent") ?? 100) / 100, row.Number("cos_phi"));
        if (efficiency <= 0 || Math.Abs(cosPhi) is 0 or > 1)
        {
            throw FileFaults.Unreadable(
                row.Place,
                "needs an efficiency_percent above 0, and a cos_phi above 0 and up to 1"
            );
        }

        var mw = row.Number("pn_mech_mw") * (row.Optional("loading_percent") ?? 100) / 100 / efficiency;
        AddPower(row, isLoad: true, mw, Math.Abs(mw) * Math.Tan(Math.Acos(Math.Abs(cosPhi))));
    }

    private void AddWard(FrameRow row)
    {
        AddPower(row, isLoad: true, row.Number("ps_mw"), row.Number("qs_mvar"), isFixed: true);
        AddAdmittance(row.Id, BusOf(row, "bus"), row.Number("pz_mw"), row.Number("qz_mvar"));
        grid.Note("These equivalents of other grids keep the file's power, and follow no series", row.Place);
    }

    // It adds a source without active power, which holds its voltage behind an impedance.
    private void AddExtendedWard(FrameRow row)
    {
        AddWard(row);
        var bus = buses[BusOf(row, "bus")];
        var inner = AddInnerBus(row, "source", bus.NominalKv);
        grid.Lines.Add(SeriesLine(row, bus.Id, inner.Id, row.Number("r_ohm"), row.Number("x_ohm")));
        grid.VoltageControls.Add(SourceOf(row, "source", inner.Id, 0, "vm_pu"));
    }

    // Each converter holds its bus's voltage, and the receiving one feeds what the losses leave.
    private void AddDcLine(FrameRow row)
    {
        var sent = row.Number("p_mw");
        if (sent < 0)
        {
            grid.Refusals.Add(new(row.Place, "a negative p_mw is not supported; swap the two ends"));
        }

        var received = (sent * (1 - (row.Number("loss_percent") / 100))) - row.Number("loss_mw");
        foreach (var (end, mw) in new[] { ("from", -sent), ("to", received) })
        {
            AddControl(SourceOf(row, end, BusOf(row, $"{end}_bus"), mw, $"vm_{end}_pu"), row, $"q_{end}_mvar");
        }

        grid.Note("These DC lines became a fixed load at one end and a fixed generator at the other", row.Place);
    }
}
