using System.Globalization;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Matpower;

/// <summary>
/// Turns MATPOWER's per-unit matrices into our elements. A case has no lengths and no frequency: each line is 1 km, at
/// 50 Hz.
/// </summary>
internal sealed class MatpowerReader(CaseScript script, SourceGrid grid)
{
    private readonly Dictionary<string, (Bus Bus, BusRow Row)> buses = [];
    private readonly Dictionary<string, int> slackIndices = [];

    public static bool Recognises(string text) => text.Contains(".bus", StringComparison.Ordinal);

    public static SourceGrid Read(string text)
    {
        var grid = new SourceGrid();
        var script = new CaseScript(text, grid);
        if (grid.Refusals.Count == 0)
        {
            new MatpowerReader(script, grid).Read();
        }

        return grid;
    }

    private static string Id(double number) => number.ToString(CultureInfo.InvariantCulture);

    // Only limits may be infinite.
    private static bool MayBeInfinite(string matrix, int column) =>
        (matrix, column) is ("bus", 11 or 12) or ("gen", 3 or 4) or ("branch", 5 or 6 or 7);

    private static double? RatedMva(BranchRow row) => row.RatedMva is > 0 and < 1e15 ? row.RatedMva : null;

    private void Read()
    {
        grid.Name = script.Name;
        ReadRows("bus", BusRow.Columns, (cells, number, place) => AddBus(new(cells), number, place));
        var standIn = StandInReference();
        ReadRows("gen", GeneratorRow.Columns, (cells, number, place) => AddGenerator(cells, number, place, standIn));
        ReadRows("branch", BranchRow.Columns, (cells, number, place) =>
        {
            AddBranch(new(cells), number, place);
            CaseColumns.NoteBranchLimits(cells, place, grid);
        });
    }

    // If no reference bus has a generator in service, MATPOWER takes the first PV bus that has one.
    private string? StandInReference()
    {
        var running = script
            .Matrix("gen", GeneratorRow.Columns)
            .Select(cells => new GeneratorRow(cells))
            .Where(row => row.Status > 0)
            .Select(row => Id(row.Bus))
            .ToHashSet();
        string? First(int type) =>
            grid.Buses.Find(bus => running.Contains(bus.Id) && buses[bus.Id].Row.Type == type)?.Id;
        if (First(BusTypes.Reference) is not null || First(BusTypes.VoltageControlled) is not { } standIn)
        {
            return null;
        }

        grid.Warnings.Add($"No reference bus has a generator in service, so PV bus {standIn} became the connection.");
        return standIn;
    }

    private void ReadRows(string matrix, int columns, Action<double[], int, string> add)
    {
        foreach (var (index, cells) in script.Matrix(matrix, columns).Index())
        {
            var place = $"mpc.{matrix} row {index + 1}";
            if (
                !cells
                    .Take(columns)
                    .Where((_, column) => !MayBeInfinite(matrix, column))
                    .All(value => Math.Abs(value) < 1e15)
            )
            {
                throw FileFaults.Unreadable(place, "has a value that is not finite");
            }

            add(cells, index + 1, place);
            CaseColumns.NoteFurther(matrix, cells, grid);
        }
    }

    private (Bus Bus, BusRow Row) BusOf(double number, string place) =>
        buses.TryGetValue(Id(number), out var bus) ? bus : throw FileFaults.Unreadable(place, $"no bus {Id(number)}");

    private void AddBus(BusRow row, int number, string place)
    {
        var id = Id(row.Number);
        if (row.Type is not (1 or BusTypes.VoltageControlled or BusTypes.Reference or BusTypes.Isolated))
        {
            grid.Note("These buses have a type other than 1 to 4, and count as PQ buses", id);
        }

        var bus = new Bus
        {
            Id = id,
            Name = script.BusNames.ElementAtOrDefault(number - 1) is { Length: > 0 } name ? name : null,
            NominalKv = row.BaseKv > 0 ? row.BaseKv : throw FileFaults.Unreadable(place, "baseKV must be above 0"),
            InService = row.Type == BusTypes.Isolated ? false : null,
        };
        bus = VoltageBands.With(bus, row.MinVoltagePu, row.MaxVoltagePu, grid);
        grid.Buses.Add(
            buses.TryAdd(id, (bus, row)) ? bus : throw FileFaults.Unreadable(place, $"bus {id} is listed twice")
        );
        if (row.LoadMw != 0 || row.LoadMvar != 0)
        {
            var (load, kw, kvar) = (grid.NewId(null, $"load-{id}"), row.LoadMw * 1000, row.LoadMvar * 1000);
            grid.AddLoadOrGenerator(isLoad: true, load, name: null, id, kw, kvar, scaling: 1, inService: true);
        }

        if (row.ShuntMw != 0 || row.ShuntMvar != 0)
        {
            grid.Shunts.Add(
                new()
                {
                    Id = $"shunt-{id}",
                    Bus = id,
                    ActiveKw = row.ShuntMw * 1000,
                    ReactiveKvar = -row.ShuntMvar * 1000,
                }
            );
        }
    }

    // The first generator in service at a reference bus is the slack, and further ones there keep their power.
    private void AddGenerator(double[] cells, int number, string place, string? standIn)
    {
        var row = new GeneratorRow(cells);
        var (bus, busRow) = BusOf(row.Bus, place);
        var inService = row.Status > 0;
        var atReference = inService && (busRow.Type == BusTypes.Reference || bus.Id == standIn);
        var holdsVoltage = inService && !atReference && busRow.Type == BusTypes.VoltageControlled;
        var isSlack = atReference && slackIndices.TryAdd(bus.Id, grid.Slacks.Count);
        CaseColumns.NoteGeneratorLimits(cells, isSlack, holdsVoltage, grid);
        if (isSlack)
        {
            grid.Slacks.Add(new(place, bus.Id, row.VoltagePu, busRow.AngleDegrees));
            return;
        }

        var (id, kw, kvar) = (grid.NewId(null, $"gen-{number}"), row.Mw * 1000, row.Mvar * 1000);
        grid.AddLoadOrGenerator(isLoad: false, id, name: null, bus.Id, kw, kvar, scaling: 1, inService);
        if (atReference)
        {
            AddBesideSlack(slackIndices[bus.Id], id, row.VoltagePu);
        }
        else if (holdsVoltage)
        {
            grid.VoltageControls.Add(
                new(place, id, bus.Id, row.VoltagePu) { MinKvar = row.MinMvar * 1000, MaxKvar = row.MaxMvar * 1000 }
            );
        }
    }

    private void AddBesideSlack(int slack, string id, double voltagePu)
    {
        grid.Note(
            "The first generator at a reference bus is the connection, and these further ones keep their power",
            FileFaults.Quote(id)
        );
        if (voltagePu != grid.Slacks[slack].VoltagePu)
        {
            grid.Slacks[slack] = grid.Slacks[slack] with { VoltagePu = voltagePu };
            grid.Note(
                "Generators at one reference bus differ in Vg, so the last one's counts, as in MATPOWER",
                $"{FileFaults.Quote(id)} ({FileFaults.Figure(voltagePu)} pu)"
            );
        }
    }

    private void AddBranch(BranchRow row, int number, string place)
    {
        var (from, to) = (BusOf(row.From, place).Bus, BusOf(row.To, place).Bus);
        var inService = row.Status != 0 && from.IsInService && to.IsInService ? (bool?)null : false;
        if (row.Ratio == 0 && row.ShiftDegrees == 0 && from.NominalKv == to.NominalKv)
        {
            grid.Lines.Add(LineOf(row, $"line-{number}", from, to) with { InService = inService });
            return;
        }

        var (id, ratio) = ($"trafo-{number}", row.Ratio == 0 ? 1 : row.Ratio);
        grid.Transformers.Add(TransformerOf(row, id, from, to, ratio) with { InService = inService });
        if (row.ChargingPu != 0)
        {
            // Our transformers have no charging, so each half becomes a shunt. That at the from end lies behind the
            // ratio.
            var kvar = -row.ChargingPu / 2 * script.BaseMva * 1000;
            Shunt Half(string end, Bus bus, double reactiveKvar) =>
                new()
                {
                    Id = $"{id}-{end}",
                    Bus = bus.Id,
                    ReactiveKvar = reactiveKvar,
                    InService = inService,
                };
            grid.Shunts.AddRange(Half("from", from, kvar / ratio / ratio), Half("to", to, kvar));
        }
    }

    // With the base impedance Z = kV² / MVA: R = r Z, X = x Z, and C = b / (2πf Z).
    private Line LineOf(BranchRow row, string id, Bus from, Bus to)
    {
        var baseOhm = from.NominalKv * from.NominalKv / script.BaseMva;
        return new()
        {
            Id = id,
            From = from.Id,
            To = to.Id,
            LengthKm = 1,
            ResistanceOhmPerKm = row.ResistancePu * baseOhm,
            ReactanceOhmPerKm = row.ReactancePu * baseOhm,
            CapacitanceNfPerKm =
                row.ChargingPu == 0 ? null : row.ChargingPu / baseOhm / (2 * Math.PI * grid.FrequencyHz) * 1e9,
            AmpacityA = RatedMva(row) * 1000 / Math.Sqrt(3) / from.NominalKv,
        };
    }

    // The ratio stands on the from side, whichever voltage that has, and a tap there refers the impedance through it
    // alike.
    private Transformer TransformerOf(BranchRow row, string id, Bus from, Bus to, double ratio)
    {
        var fromIsHigh = from.NominalKv >= to.NominalKv;
        var (high, low) = fromIsHigh ? (from, to) : (to, from);
        var (side, shift) = fromIsHigh
            ? (TransformerSides.High, row.ShiftDegrees)
            : (TransformerSides.Low, -row.ShiftDegrees);

        // Percentages are on the transformer's own rating, for which the base power stands in if it has none.
        var mva = RatedMva(row) ?? script.BaseMva;
        var toPercent = 100 * mva / script.BaseMva;
        return new()
        {
            Id = id,
            HighBus = high.Id,
            LowBus = low.Id,
            RatedKva = mva * 1000,
            Unlimited = RatedMva(row) is null ? true : null,
            HighKv = high.NominalKv,
            LowKv = low.NominalKv,
            ShortCircuitPercent = double.Hypot(row.ResistancePu, row.ReactancePu) * toPercent,
            ResistivePercent = row.ResistancePu * toPercent,
            ReactivePercent = row.ReactancePu * toPercent,
            ShiftDegrees = shift == 0 ? null : shift,
            Tap =
                ratio == 1
                    ? null
                    : new()
                    {
                        Side = side,
                        Position = 1,
                        StepPercent = 100 * (ratio - 1),
                    },
        };
    }
}
