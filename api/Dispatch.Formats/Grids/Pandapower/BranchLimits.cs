using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Pandapower;

/// <summary>
/// Folds max_loading_percent, and the rating of the switches at a branch's ends, into its derating factor. A loading
/// above 100 percent then still means that a limit is broken.
/// </summary>
internal sealed class BranchLimits(SourceGrid grid)
{
    private const double LeastFactor = 0.001,
        GreatestFactor = 10,
        LargestAmperes = 1e12;
    private const string SwitchIsTighter =
        "A switch's in_ka is the tighter limit of these branches, so their loading is in percent of that";
    private readonly Dictionary<(string Kind, string Element), List<(string Place, string Bus, double Amperes)>> ends =
    [];

    /// <summary>A limit's value. One that is no number must not keep the grid from being read.</summary>
    public static double? Read(FrameRow row, string column, SourceGrid grid)
    {
        if (!row.HasText(column))
        {
            return row.Optional(column);
        }

        grid.Note("These limits are no numbers, and were left out", $"{row.Place}.{column}");
        return null;
    }

    /// <summary>A switch's rating. Zero stands for none.</summary>
    public double? AmperesOf(FrameRow row)
    {
        var amperes = Read(row, "in_ka", grid) * 1000;
        if (amperes is < 0 or (> 0 and < LeastFactor))
        {
            grid.Note("These switches' in_ka is no possible rating, and was left out", row.Place);
        }

        return amperes is >= LeastFactor and <= LargestAmperes ? amperes : null;
    }

    public void AddSwitch(FrameRow row, string kind)
    {
        string Label(string column) => row.HasText(column) || row.Optional(column) is null ? "" : row.Reference(column);
        if (AmperesOf(row) is { } amperes)
        {
            ends.TryAdd((kind, Label("element")), []);
            ends[(kind, Label("element"))].Add((row.Place, Label("bus"), amperes));
        }
    }

    public Line Limit(Line line, FrameRow row)
    {
        var factor = line.AmpacityA is null ? line.Derating : line.Derating * AllowedShare(row);
        var switchAmperes = Math.Min(Take("l", row, line.From), Take("l", row, line.To)) / line.Circuits;
        if (double.IsFinite(switchAmperes) && !(switchAmperes >= line.AmpacityA * factor))
        {
            grid.Note(SwitchIsTighter, FileFaults.Quote(line.Id));
            factor = switchAmperes / line.AmpacityA ?? 0;
            if (factor is < LeastFactor or > GreatestFactor)
            {
                return line with { AmpacityA = Math.Max(switchAmperes, LeastFactor), DeratingFactor = null };
            }
        }

        return factor == line.Derating ? line : line with { DeratingFactor = InRange(factor, line) };
    }

    /// <param name="kind">That of its switches.</param>
    public Transformer Limit(Transformer unit, FrameRow row, string kind)
    {
        // A winding's rated current is S / (√3 V).
        double Share(string bus, double kv) => Take(kind, row, bus) * Math.Sqrt(3) * kv / (unit.RatedKva * unit.Units);
        var factor = unit.Derating * AllowedShare(row);
        var switchFactor = Math.Min(Share(unit.HighBus, unit.HighKv), Share(unit.LowBus, unit.LowKv));
        if (switchFactor < factor)
        {
            grid.Note(SwitchIsTighter, FileFaults.Quote(unit.Id));
            factor = switchFactor;
        }

        return factor == unit.Derating ? unit : unit with { DeratingFactor = InRange(factor, unit) };
    }

    /// <summary>Call it when all branches have taken theirs.</summary>
    public void NoteUntaken()
    {
        foreach (var (place, _, _) in ends.Values.SelectMany(switches => switches))
        {
            grid.Note("These switches are at no end of the branch that they name, so their in_ka was left out", place);
        }
    }

    // The lowest rating of the switches at one end.
    private double Take(string kind, FrameRow row, string bus)
    {
        var switches = ends.GetValueOrDefault((kind, row.Index)) ?? [];
        var lowest = switches.Where(end => end.Bus == bus).Min(end => (double?)end.Amperes);
        switches.RemoveAll(end => end.Bus == bus);
        return lowest ?? double.PositiveInfinity;
    }

    private double AllowedShare(FrameRow row)
    {
        switch (Read(row, "max_loading_percent", grid))
        {
            case null or 100:
                return 1;
            case > 0 and <= 100 * GreatestFactor and var percent:
                grid.Note(
                    "max_loading_percent is part of these branches' limits, so their loading is in percent of that",
                    $"{FileFaults.Quote(row.Id)} ({FileFaults.Figure(percent)} %)"
                );
                return percent / 100;
            default:
                grid.Note(
                    "These branches' max_loading_percent is 0 or a placeholder, so their rating is their limit",
                    FileFaults.Quote(row.Id)
                );
                return 1;
        }
    }

    private double? InRange(double factor, Element branch)
    {
        if (factor is < LeastFactor or > GreatestFactor)
        {
            grid.Note(
                "These branches' limits were brought within 0.001 to 10 times their rating",
                FileFaults.Quote(branch.Id)
            );
        }

        return factor == 1 ? null : Math.Clamp(factor, LeastFactor, GreatestFactor);
    }
}
