using System.Globalization;
using System.Text.Json;

namespace Dispatch.Formats.Grids.Pandapower;

/// <summary>Reads Python's values as pandapower writes them, bare or wrapped with the name of their class.</summary>
internal static class PythonValues
{
    /// <summary>The content of a numpy number or array, or of a pandas index. Any other value stays.</summary>
    public static JsonElement Unwrap(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty("_object", out var content) ? content : value;

    public static JsonElement Member(JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(name, out var member)
            ? Unwrap(member)
            : default;

    /// <summary>The items of a list, or else the one value.</summary>
    public static JsonElement[] Items(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray().Select(Unwrap)]
        : IsMissing(value) ? []
        : [value];

    /// <summary>None, NaN, and the texts that they turn into in a column of strings.</summary>
    public static bool IsMissing(JsonElement value) =>
        value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null
        || (value.ValueKind == JsonValueKind.String && value.GetString() is "" or "nan" or "NaN" or "None" or "<NA>");

    /// <summary>A number, even one that is written as text.</summary>
    public static double? Number(JsonElement value) =>
        value.ValueKind == JsonValueKind.String && value.GetString() is "inf" or "-inf" ? double.PositiveInfinity
        : value.ValueKind is JsonValueKind.Number or JsonValueKind.String
        && double.TryParse(value.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && !double.IsNaN(number)
            ? number
        : null;

    /// <summary>Whether it is anything but missing, false, zero or empty.</summary>
    public static bool IsSet(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.False => false,
            JsonValueKind.Array => value.GetArrayLength() > 0,
            JsonValueKind.Object => value.GetPropertyCount() > 0,
            _ => !IsMissing(value) && Number(value) != 0,
        };
}
