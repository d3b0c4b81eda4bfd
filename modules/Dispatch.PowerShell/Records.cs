using System.Collections;
using System.Management.Automation;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Makes the API's records from JSON, hashtables and custom objects.</summary>
internal static class Records
{
    private const int MaxDepth = 32;
    private static readonly JsonSerializerOptions Lenient = new(DispatchJson.Options)
    {
        PropertyNameCaseInsensitive = true,
        NumberHandling = JsonNumberHandling.AllowReadingFromString,
    };

    public static T From<T>(object value) =>
        Unwrap(value) switch
        {
            T record => record,
            string json => Parse<T>(json, "The text"),
            FileInfo file => Parse<T>(File.ReadAllText(file.FullName), file.Name),
            _ => Parse<T>(ToJson(value, 0)?.ToJsonString() ?? "null", "The object"),
        };

    public static T? Optional<T>(object? value) => value is null ? default : From<T>(value);

    public static T Parse<T>(string json, string source)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, Lenient) ?? throw new JsonException("It is null.");
        }
        catch (JsonException exception)
        {
            throw new JsonException($"{source} does not fit at {exception.Path}: {exception.Message}", exception);
        }
    }

    /// <summary>Without a time, it is now.</summary>
    public static SetpointRequest Reading(object measurements, DateTimeOffset? time) =>
        new() { Time = time ?? DateTimeOffset.Now, Networks = From<Dictionary<string, Measurements>>(measurements) };

    public static DateOnly? Date(DateTime? time) => time is { } day ? DateOnly.FromDateTime(day) : null;

    public static DateOnly[]? Dates(DateTime[]? times) => times?.Select(DateOnly.FromDateTime).ToArray();

    public static object Unwrap(object value) =>
        value is PSObject { BaseObject: not PSCustomObject } wrapper ? wrapper.BaseObject : value;

    private static JsonNode? ToJson(object? value, int depth) =>
        (value is null ? null : Unwrap(value)) switch
        {
            _ when depth > MaxDepth => throw new ArgumentException("The object is nested too deeply, or holds itself."),
            null => null,
            PSObject custom => new JsonObject(
                custom.Properties.Select(property =>
                    KeyValuePair.Create(property.Name, ToJson(property.Value, depth + 1))
                )
            ),
            IDictionary table => new JsonObject(
                table.Keys.Cast<object>().Select(key => KeyValuePair.Create($"{key}", ToJson(table[key], depth + 1)))
            ),
            IEnumerable list and not string => new JsonArray([
                .. list.Cast<object?>().Select(item => ToJson(item, depth + 1)),
            ]),
            var plain => JsonSerializer.SerializeToNode(plain, DispatchJson.Options),
        };
}
