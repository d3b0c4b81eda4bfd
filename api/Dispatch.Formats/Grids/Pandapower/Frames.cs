using System.Text.Json;
using System.Text.RegularExpressions;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Pandapower;

/// <summary>The tables and settings of a file that pandapower's to_json wrote.</summary>
internal sealed partial class Frames
{
    // A table is parsed when it is asked for, since one that we do not need may have any layout.
    private readonly Dictionary<string, Lazy<List<FrameRow>>> tables = [];

    public Frames(string text)
    {
        foreach (var member in NetworkOf(text).EnumerateObject())
        {
            if (!IsTable(member.Value))
            {
                Settings[member.Name] = PythonValues.Unwrap(member.Value);
            }
            else
            {
                tables[member.Name] = new(() => Rows(member.Name, member.Value));
            }
        }
    }

    public Dictionary<string, JsonElement> Settings { get; } = [];

    public IEnumerable<string> Names => tables.Keys;

    /// <summary>A table that the file lacks has no rows.</summary>
    public List<FrameRow> this[string table] =>
        tables.GetValueOrDefault(table)?.Value
        ?? (
            PythonValues.IsSet(Settings.GetValueOrDefault(table))
                ? throw FileFaults.Unreadable(table, "is no table")
                : []
        );

    /// <summary>The attributes of a Python object in a cell, such as a controller. Null if it is none.</summary>
    public static (string Class, JsonElement Attributes)? ObjectIn(FrameRow row, string column)
    {
        if (
            row.Raw(column) is not { ValueKind: JsonValueKind.Object } cell
            || !cell.TryGetProperty("_class", out var kind)
            || !cell.TryGetProperty("_object", out var state)
        )
        {
            return null;
        }

        state = state.ValueKind == JsonValueKind.String ? Parse(state.GetString()!, $"{row.Place}.{column}") : state;
        return state.ValueKind == JsonValueKind.Object ? (kind.ToString(), state) : null;
    }

    private static JsonElement NetworkOf(string text)
    {
        var root = Parse(text, "file");
        if (!root.TryGetProperty("_object", out var net))
        {
            // Without the wrapper, only the version tells MW from the kW of 1.x.
            if (
                root.TryGetProperty("bus", out _)
                && PythonValues.Member(root, "version").ToString() is ['2' or '3', '.', ..]
            )
            {
                return root;
            }

            const string TooOld =
                "has the layout of pandapower 1.x, which is not supported; "
                + "load it in a newer pandapower and save it again";
            throw root.TryGetProperty("bus", out _)
                ? new Fault("file", TooOld).ToException(ProblemCodes.UnsupportedElement)
                : FileFaults.Unreadable("file", "is JSON, but no pandapower network: it has no \"_object\"");
        }

        // An "_object" is either JSON, or a string that holds JSON.
        net = net.ValueKind == JsonValueKind.String ? Parse(net.GetString()!, "_object") : net;
        return net.ValueKind == JsonValueKind.Object ? net : throw FileFaults.Unreadable("_object", "holds no tables");
    }

    private static bool IsTable(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object
        && value.TryGetProperty("_class", out var kind)
        && kind.ToString().EndsWith("DataFrame", StringComparison.Ordinal);

    private static JsonElement Parse(string json, string place)
    {
        try
        {
            // Python writes NaN and Infinity, which JSON does not have.
            var element = JsonElement.Parse(
                json.Contains("NaN", StringComparison.Ordinal) || json.Contains("Infinity", StringComparison.Ordinal)
                    ? NotANumber().Replace(json, match => match.Value[0] == '"' ? match.Value : "null")
                    : json
            );
            return element.ValueKind == JsonValueKind.Object
                ? element
                : throw FileFaults.Unreadable(place, "is no JSON object");
        }
        catch (JsonException exception)
        {
            throw FileFaults.Unreadable(
                place,
                $"is not valid JSON at line {exception.LineNumber + 1}, position {exception.BytePositionInLine + 1}; "
                    + "it may be cut short, or edited by hand"
            );
        }
    }

    private static List<FrameRow> Rows(string name, JsonElement table)
    {
        var frame =
            !table.TryGetProperty("_object", out var content) ? default
            : content.ValueKind == JsonValueKind.String ? Parse(content.GetString()!, name)
            : content;
        JsonElement[] Part(string part) =>
            frame.ValueKind == JsonValueKind.Object
            && frame.TryGetProperty(part, out var list)
            && list.ValueKind == JsonValueKind.Array
                ? [.. list.EnumerateArray()]
                : throw FileFaults.Unreadable(name, $"has no \"{part}\"");
        var (names, index, data) = (Part("columns"), Part("index"), Part("data"));
        var columns = names
            .Index()
            .DistinctBy(column => column.Item.ToString())
            .ToDictionary(column => column.Item.ToString(), column => column.Index);
        return
            index.Length != data.Length
            || data.Any(row => row.ValueKind != JsonValueKind.Array || row.GetArrayLength() != names.Length)
            ? throw FileFaults.Unreadable(name, "has rows that do not match its index and columns")
            :
            [
                .. index.Zip(data, (label, row) =>
                    new FrameRow(name, label.ToString(), columns, [.. row.EnumerateArray()])
                ),
            ];
    }

    // It matches whole strings too, so that a NaN inside one is left alone.
    [GeneratedRegex(
        """
            "(?:[^"\\]|\\.)*"|NaN|-?Infinity
            """,
        RegexOptions.NonBacktracking
    )]
    private static partial Regex NotANumber();
}
