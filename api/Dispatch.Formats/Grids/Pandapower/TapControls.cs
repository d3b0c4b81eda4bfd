using System.Globalization;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Pandapower;

/// <summary>What a file asks of a transformer's tap.</summary>
/// <param name="Side">The winding whose bus is held: hv, mv or lv.</param>
/// <param name="DeadBandPu">Null where the file gives none.</param>
internal sealed record TapControl(string? Side, double? VoltagePu, double? DeadBandPu);

/// <summary>Makes regulators of pandapower's tap controllers and of SimBench's autoTap columns.</summary>
internal sealed class TapControls(SourceGrid grid)
{
    private readonly Dictionary<(string Table, string Index), (string Place, TapControl Control)> controllers = [];

    public void AddController(FrameRow row)
    {
        var found = Frames.ObjectIn(row, "object") ?? Frames.ObjectIn(row, "controller");
        var item = found is null ? row.Place : $"{row.Place} ({FileFaults.Quote(found.Value.Class)})";
        switch (found)
        {
            case ("DiscreteTapControl" or "ContinuousTapControl", var attributes):
                AddTapController(row, attributes, isDiscrete: found.Value.Class == "DiscreteTapControl");
                break;
            case ("ConstControl", _):
                grid.Note(
                    "These controllers feed time series and do not change the grid as saved, so they were left out",
                    item
                );
                break;
            default:
                grid.Note(
                    "These controllers were left out, so what they control keeps the file's value, as in a power flow "
                        + "without run_control",
                    item
                );
                break;
        }
    }

    /// <summary>A transformer's controller, or else its autoTap columns. Each is given out once.</summary>
    public TapControl? Take(FrameRow row)
    {
        if (controllers.Remove((row.Table, row.Index), out var controller))
        {
            return controller.Control;
        }

        if (row.IsSet("autoTap") && row.Text("autoTap")?.ToLowerInvariant() is not ("false" or "no"))
        {
            var voltagePu = row.HasText("autoTapSetp") ? null : row.Optional("autoTapSetp");
            return new(row.Text("autoTapSide")?.ToLowerInvariant(), voltagePu, null);
        }

        if (row.IsSet("oltc"))
        {
            grid.Note(
                "These transformers are marked oltc, but nothing gives a set voltage, so their taps stay",
                row.Place
            );
        }

        return null;
    }

    /// <summary>Null, with a warning, if the file lacks something that a regulator needs.</summary>
    public Regulator? RegulatorOf(FrameRow row, TapControl control, Tap? tap)
    {
        double? End(string column) => row.HasText(column) ? null : row.Optional(column);
        var (first, last) = (End("tap_min"), End("tap_max"));
        var lacking =
            tap is null or { StepPercent: >= -1e-6 and <= 1e-6 } ? "a tap that changes the ratio"
            : first is null || last is null || first == last ? "a range from tap_min to tap_max"
            : !tap.Allows(first.Value) || !tap.Allows(last.Value)
                ? "a range that changes the voltage by at most 50 percent"
            : control.Side is not ("hv" or "lv") && (control.Side, row.Table) is not ("mv", "trafo3w")
                ? "a side to hold"
            : control.VoltagePu is not (>= 0.5 and <= 1.5) ? "a set voltage from 0.5 to 1.5 pu"
            : control.DeadBandPu is < 0 or > NetworkDefaults.WidestDeadBandPu
                ? "a band whose upper edge is up to 0.4 pu above the lower"
            : null;
        if (lacking is not null)
        {
            grid.Note($"These transformers got no regulator, and their taps stay, for want of {lacking}", row.Place);
            return null;
        }

        if (control.DeadBandPu is null)
        {
            grid.Note(
                "The file gives no dead band for these regulators, so half a tap step either way was assumed",
                row.Place
            );
        }

        return new()
        {
            Bus = row.Reference($"{control.Side}_bus"),
            VoltagePu = control.VoltagePu!.Value,
            DeadBandPu = (control.DeadBandPu ?? Math.Abs(tap!.StepPercent) / 200) is > 0 and var half ? half : null,
            MinPosition = Math.Min(first!.Value, last!.Value),
            MaxPosition = Math.Max(first.Value, last.Value),
        };
    }

    /// <summary>Call it when all transformers have taken theirs.</summary>
    public void NoteUntaken()
    {
        foreach (var (place, _) in controllers.Values)
        {
            NoteNoTransformer(place);
        }
    }

    private void NoteNoTransformer(string place) =>
        grid.Note("These tap controllers name no transformer of the file, and were left out", place);

    // One controller may serve a list of transformers, with one value for all or a list of them. The attributes have
    // changed their names between versions, and the newest comes first.
    private void AddTapController(FrameRow row, JsonElement attributes, bool isDiscrete)
    {
        JsonElement[] Values(params string[] names) =>
            names
                .Select(name => PythonValues.Items(PythonValues.Member(attributes, name)))
                .FirstOrDefault(values => values.Length > 0)
            ?? [];
        var table =
            Values("element", "trafotable", "trafotype") is [var kind] && kind.ToString() is "trafo3w" or "3W"
                ? "trafo3w"
                : "trafo";
        var (indices, sides) = (Values("element_index", "tid"), Values("side"));
        var lower = isDiscrete ? Values("vm_lower_pu", "u_lower") : Values("vm_set_pu", "_vm_set_pu", "u_set");
        var upper = isDiscrete ? Values("vm_upper_pu", "u_upper") : lower;
        if (indices.Length == 0)
        {
            NoteNoTransformer(row.Place);
        }

        if (Values("check_tap_bounds") is [{ ValueKind: JsonValueKind.False }])
        {
            grid.Note("These controllers may leave the tap's range, but their regulators keep to it", row.Place);
        }

        foreach (var (number, index) in indices.Index())
        {
            JsonElement Own(JsonElement[] values) => values is [var only] ? only : values.ElementAtOrDefault(number);
            var (low, high) = (PythonValues.Number(Own(lower)), PythonValues.Number(Own(upper)));
            var control = new TapControl(Own(sides).ToString(), Half(high + low), Half(high - low));
            var label = PythonValues.Number(index)?.ToString(CultureInfo.InvariantCulture) ?? "";
            if (!controllers.TryAdd((table, label), (row.Place, control)))
            {
                grid.Note("These tap controllers were left out, since an earlier one has their transformer", row.Place);
            }
        }
    }

    // Rounding drops the noise of the sum, as in 1.0300000000000002.
    private static double? Half(double? value) => value is { } whole ? Math.Round(whole / 2, 12) : null;
}
