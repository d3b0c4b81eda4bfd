using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids;

/// <summary>Warns of values that can be modelled but are unlikely to be meant.</summary>
internal sealed class Plausibility(SourceGrid grid)
{
    private const double HighVoltageKv = 60;
    private readonly Dictionary<string, double> kv = grid.Buses.ToDictionary(bus => bus.Id, bus => bus.NominalKv);
    private readonly bool hasLowerLevel = grid.Buses.Any(bus => bus.NominalKv <= 200);

    public void Warn()
    {
        Note(
            grid.Lines.Where(HasPlaceholderRating),
            "These lines' ratings look like placeholders, and will not protect the real cables"
        );
        Note(UnratedBranches(), "These branches have no rating, so their current is not limited");
        Note(grid.Buses.Where(IsInVolts), "These buses' voltages look like V, not kV");
        Note(grid.Lines.Where(IsInMetres), "These lines' lengths look like m, not km");
        Note(grid.Transformers.Where(IsInKva), "These transformers' ratings look like kVA given as MVA");
        Note(grid.LoadsAndGenerators.Where(IsInKw), "These powers look like kW given as MW");
    }

    private static bool IsLow(double kv) => kv <= Partition.LowVoltageKv;

    private static bool IsInKva(Transformer unit) =>
        IsLow(unit.LowKv) && unit.RatedKva > 20_000 && unit.Unlimited != true;

    private bool HasPlaceholderRating(Line line) =>
        line.AmpacityA >= 10_000 || (line.AmpacityA == 1000 && kv[line.From] < HighVoltageKv);

    private IEnumerable<Element> UnratedBranches() =>
        [
            .. grid.Lines.Where(line => line.AmpacityA is null),
            .. grid.Transformers.Where(unit => unit.Unlimited == true),
        ];

    // 230 and 400 are real voltages in kV too, so they count only in a grid that has no lower level.
    private bool IsInVolts(Bus bus) => bus.NominalKv > 1200 || (bus.NominalKv is 230 or 400 && !hasLowerLevel);

    private bool IsInMetres(Line line)
    {
        var longestKm =
            IsLow(kv[line.From]) ? 5
            : kv[line.From] < HighVoltageKv ? 150
            : 2000;
        return line.LengthKm > longestKm;
    }

    // I = P / (√3 V), and no single connection carries 10 kA at low voltage, or 2 kA above it.
    private bool IsInKw(ProfiledElement element) =>
        element.RatedKw / Math.Sqrt(3) / kv[element.Bus] > (IsLow(kv[element.Bus]) ? 10_000 : 2000);

    private void Note(IEnumerable<Element> elements, string remark)
    {
        foreach (var element in elements.Where(element => element.IsInService))
        {
            grid.Note(remark, FileFaults.Quote(element.Id));
        }
    }
}
