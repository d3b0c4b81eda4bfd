using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Pandapower;

/// <summary>
/// Turns the tables of pandapower 2.x and 3.x into our elements, from each row's own values and never its standard
/// type. <see cref="ColumnList"/> names the columns that it reads.
/// </summary>
internal sealed partial class PandapowerReader
{
    public const string OutOfService = "These are out of service, and were left out";
    private readonly Frames frames;
    private readonly SourceGrid grid = new();
    private readonly Dictionary<string, Bus> buses = [];
    private readonly FlowOptions options;
    private readonly Characteristics characteristics;
    private readonly BranchLimits limits;
    private readonly TapControls controls;

    private PandapowerReader(Frames frames)
    {
        this.frames = frames;
        (options, characteristics, limits, controls) = (new(frames, grid), new(frames), new(grid), new(grid));
    }

    public static bool Recognises(string text) => text.AsSpan().TrimStart().StartsWith("{");

    public static SourceGrid Read(string text)
    {
        try
        {
            return new PandapowerReader(new(text)).Read();
        }
        catch (InvalidOperationException)
        {
            // The only one that reading a parsed element can throw here.
            throw FileFaults.Unreadable("file", "has text that is not valid Unicode");
        }
    }

    // A value that is our default is left out, which keeps the stored network short.
    private static bool? Off(bool inService) => inService ? null : false;

    private static double? Unless(double usual, double? value) => value == usual ? null : value;

    private SourceGrid Read()
    {
        // Buses come before all that names them, and switches and controllers before their branches. The order of
        // the others decides who keeps a name that is used twice, so a new table goes last.
        (string Table, Action<FrameRow> Add)[] readers =
        [
            ("bus", AddBus),
            ("ext_grid", AddSlack),
            ("switch", AddSwitch),
            ("controller", IfInService(controls.AddController)),
            ("line", AddLine),
            ("trafo", AddTransformer),
            ("trafo3w", AddThreeWinding),
            ("shunt", AddShunt),
            ("load", AddLoad),
            ("sgen", AddStaticGenerator),
            ("storage", AddBattery),
            ("gen", IfInService(AddGenerator)),
            ("asymmetric_load", IfInService(AddAsymmetric)),
            ("asymmetric_sgen", IfInService(AddAsymmetric)),
            ("motor", IfInService(AddMotor)),
            ("impedance", IfInService(AddImpedance)),
            ("ward", IfInService(AddWard)),
            ("xward", IfInService(AddExtendedWard)),
            ("dcline", IfInService(AddDcLine)),
        ];
        ReadSettings();
        foreach (var (table, add) in readers)
        {
            if (frames[table].CountBy(row => row.Index).FirstOrDefault(index => index.Value > 1).Key is { } repeated)
            {
                throw FileFaults.Unreadable(
                    frames[table].First(row => row.Index == repeated).Place,
                    "this index is used twice"
                );
            }

            frames[table].ForEach(add);
        }

        RefuseUntakenOpenEnds();
        limits.NoteUntaken();
        controls.NoteUntaken();
        Leftovers.Find(frames, grid);
        return grid;
    }

    // For the tables whose rows we approximate or solve for, which takes an element that runs.
    private Action<FrameRow> IfInService(Action<FrameRow> add) =>
        row =>
        {
            if (row.InService)
            {
                add(row);
            }
            else
            {
                grid.Note(OutOfService, row.Place);
            }
        };

    private void ReadSettings()
    {
        if (
            frames.Settings.GetValueOrDefault("name") is { ValueKind: JsonValueKind.String } name
            && name.GetString() is { Length: > 0 and <= 200 } text
            && !text.Any(char.IsControl)
        )
        {
            grid.Name = text;
        }

        if (frames.Settings.TryGetValue("f_hz", out var hertz))
        {
            if (PythonValues.Number(hertz) is { } number && double.IsFinite(number))
            {
                grid.FrequencyHz = number;
            }
            else
            {
                grid.Warnings.Add("f_hz is no number, so 50 Hz was assumed.");
            }
        }
    }

    private string BusOf(FrameRow row, string column) =>
        row.Reference(column) is var bus && buses.ContainsKey(bus) ? bus : throw row.Fault(column, $"no bus {bus}");

    private void AddBus(FrameRow row)
    {
        var bus = new Bus
        {
            Id = row.Index,
            Name = row.Name,
            NominalKv = row.Number("vn_kv"),
            InService = Off(row.InService),
        };
        buses[row.Index] = VoltageBands.With(bus, row.Optional("min_vm_pu"), row.Optional("max_vm_pu"), grid);
        grid.Buses.Add(buses[row.Index]);
    }

    // A node inside an element is no real bus, so its band is too wide to bind.
    private Bus AddInnerBus(FrameRow row, string role, double kv)
    {
        var bus = new Bus
        {
            Id = $"{row.Id}-{role}",
            NominalKv = kv,
            MinVoltagePu = 0.5,
            MaxVoltagePu = 1.5,
            InService = Off(row.InService),
        };
        grid.Buses.Add(buses.TryAdd(bus.Id, bus) ? bus : throw FileFaults.Unreadable(row.Place, "a bus has its id"));
        return bus;
    }

    private void AddSlack(FrameRow row)
    {
        if (row.InService && buses[BusOf(row, "bus")].IsInService)
        {
            // A generator has no angle, and takes that of an external grid at its bus.
            var degrees =
                row.Table == "ext_grid"
                    ? row.Optional("va_degree")
                    : grid.Slacks.Find(slack => slack.Bus == BusOf(row, "bus"))?.AngleDegrees;
            grid.Slacks.Add(new(row.Place, BusOf(row, "bus"), row.Number("vm_pu"), degrees ?? 0));
        }
    }
}
