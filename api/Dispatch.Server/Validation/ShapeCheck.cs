using System.Buffers;
using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Server.Validation;

/// <summary>
/// Holds JSON against a record's fields and types. The serializer would stop at the first fault, and name it in a
/// programmer's words.
/// </summary>
internal sealed partial class ShapeCheck
{
    public const int MaxFaults = 1000;
    private const double Largest = 1e15;
    private readonly List<Fault> faults = [];
    private readonly List<PathPart> path = [];
    private readonly Utf8JsonWriter? repaired;

    private ShapeCheck(Utf8JsonWriter? repaired) => this.repaired = repaired;

    public static List<Fault> Faults(ReadOnlySpan<byte> json, Type type) => new ShapeCheck(null).Run(json, type);

    /// <summary>The same JSON with an empty value in place of each faulty one.</summary>
    public static ReadOnlySpan<byte> Repair(ReadOnlySpan<byte> json, Type type)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            new ShapeCheck(writer).Run(json, type);
        }

        return buffer.WrittenSpan;
    }

    private static string? Mismatch(ref Utf8JsonReader reader, Type type, object?[]? allowed)
    {
        var text = reader.TokenType == JsonTokenType.String ? reader.GetString()! : null;
        var number =
            reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out var parsed) ? parsed : (double?)null;
        return type switch
        {
            _ when type == typeof(double) => number is null ? "must be a number"
            : Math.Abs(number.Value) <= Largest ? null
            : "is too large",
            _ when type == typeof(int) => number is not null && reader.TryGetInt32(out _)
                ? null
                : "must be a whole number",
            _ when type == typeof(bool) => reader.TokenType is JsonTokenType.True or JsonTokenType.False
                ? null
                : "must be true or false",
            _ when type == typeof(DateOnly) => Rules.IsDate(text) ? null : Rules.DateForm,
            _ when type == typeof(DateTimeOffset) => text is not null
            && Offset().IsMatch(text)
            && reader.TryGetDateTimeOffset(out var time)
            && time.Year is >= 1900 and <= 9000
                ? null
                : "must be a time with an offset, such as 2025-06-21T00:00:00+02:00",
            _ when allowed is not null => allowed.Contains(text)
                ? null
                : $"must be one of {string.Join(", ", allowed)}",
            _ => text is null ? "must be text"
            : text.Contains('\0') ? "holds a null character"
            : null,
        };
    }

    private static T? Attribute<T>(JsonPropertyInfo property) =>
        property.AttributeProvider!.GetCustomAttributes(typeof(T), inherit: false).OfType<T>().FirstOrDefault();

    private static Dictionary<string, Field> FieldsOf(JsonTypeInfo type) =>
        type.Kind == JsonTypeInfoKind.Dictionary
            ? []
            : type
                .Properties.Where(property => !property.IsExtensionData)
                .ToDictionary(
                    property => property.Name,
                    property => new Field(
                        property.PropertyType,
                        property.IsRequired,
                        Attribute<AllowedValuesAttribute>(property)?.Values
                    )
                );

    private static string UnknownField(string name, IEnumerable<string> known) =>
        name.Length > 2
        && known.FirstOrDefault(field => field.StartsWith(name, StringComparison.OrdinalIgnoreCase)) is { } meant
            ? $"is not a known field; did you mean \"{meant}\"?"
            : "is not a known field";

    private List<Fault> Run(ReadOnlySpan<byte> json, Type type)
    {
        var reader = new Utf8JsonReader(json);
        try
        {
            reader.Read();
            if (reader.TokenType != JsonTokenType.StartObject)
            {
                throw new Fault("body", "must be a JSON object").ToException(ProblemCodes.InvalidRequest);
            }

            Check(ref reader, type, null);
            reader.Read();
            return faults;
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            var place = exception is JsonException syntax
                ? $"at line {syntax.LineNumber + 1}, position {syntax.BytePositionInLine + 1}"
                : "text";
            throw new Fault(path.Count == 0 ? "body" : Path(), $"is not valid JSON {place}").ToException(
                ProblemCodes.InvalidRequest
            );
        }
    }

    private void Check(ref Utf8JsonReader reader, Type type, object?[]? allowed)
    {
        // By far the commonest case.
        if (
            repaired is null
            && reader.TokenType == JsonTokenType.Number
            && type == typeof(double)
            && reader.TryGetDouble(out var number)
            && Math.Abs(number) <= Largest
        )
        {
            return;
        }

        var info = DispatchJson.Options.GetTypeInfo(type);
        var cause = info.Kind switch
        {
            JsonTypeInfoKind.Enumerable => reader.TokenType == JsonTokenType.StartArray ? null : "must be a list",
            JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary => reader.TokenType == JsonTokenType.StartObject
                ? null
                : "must be an object",
            _ when reader.TokenType == JsonTokenType.Null && Nullable.GetUnderlyingType(type) is not null => null,
            _ => Mismatch(ref reader, Nullable.GetUnderlyingType(type) ?? type, allowed),
        };
        if (cause is not null)
        {
            AddFault(cause);
            reader.Skip();
            WriteEmpty(type);
        }
        else if (info.Kind == JsonTypeInfoKind.Enumerable)
        {
            CheckList(ref reader, info.ElementType!, allowed);
        }
        else if (info.Kind != JsonTypeInfoKind.None)
        {
            CheckObject(ref reader, info);
        }
        else if (repaired is not null)
        {
            JsonElement.ParseValue(ref reader).WriteTo(repaired);
        }
    }

    private void CheckList(ref Utf8JsonReader reader, Type item, object?[]? allowed)
    {
        repaired?.WriteStartArray();
        path.Add(default);
        for (var index = 0; reader.Read() && reader.TokenType != JsonTokenType.EndArray; index++)
        {
            path[^1] = new(null, index);
            Check(ref reader, item, allowed);
        }

        path.RemoveAt(path.Count - 1);
        repaired?.WriteEndArray();
    }

    private void CheckObject(ref Utf8JsonReader reader, JsonTypeInfo info)
    {
        repaired?.WriteStartObject();
        var fields = Fields.GetOrAdd(info, FieldsOf);
        HashSet<string> seen = [];
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!;
            var field =
                info.Kind == JsonTypeInfoKind.Dictionary
                    ? new(info.ElementType!, true, null)
                    : fields.GetValueOrDefault(name);
            path.Add(new(name, 0));
            reader.Read();
            if (!seen.Add(name) || field is null)
            {
                AddFault(field is null ? UnknownField(name, fields.Keys) : "is given twice");
                reader.Skip();
            }
            else if (reader.TokenType != JsonTokenType.Null || field.IsRequired)
            {
                repaired?.WritePropertyName(name);
                Check(ref reader, field.Type, field.Allowed);
            }

            path.RemoveAt(path.Count - 1);
        }

        CheckRequired(fields, seen);
        repaired?.WriteEndObject();
    }

    private void CheckRequired(Dictionary<string, Field> fields, HashSet<string> seen)
    {
        foreach (var (name, field) in fields.Where(field => field.Value.IsRequired && !seen.Contains(field.Key)))
        {
            path.Add(new(name, 0));
            AddFault("is missing");
            path.RemoveAt(path.Count - 1);
            repaired?.WritePropertyName(name);
            WriteEmpty(field.Type);
        }
    }

    private void WriteEmpty(Type type)
    {
        var info = DispatchJson.Options.GetTypeInfo(type);
        if (repaired is not null && info.Kind == JsonTypeInfoKind.Object)
        {
            repaired.WriteStartObject();
            foreach (var property in info.Properties.Where(property => property.IsRequired))
            {
                repaired.WritePropertyName(property.Name);
                WriteEmpty(property.PropertyType);
            }

            repaired.WriteEndObject();
        }
        else if (repaired is not null)
        {
            JsonSerializer.Serialize(
                repaired,
                type == typeof(string) ? ""
                    : type.IsArray ? Array.Empty<int>()
                    : Activator.CreateInstance(type),
                DispatchJson.Options
            );
        }
    }

    private void AddFault(string cause)
    {
        faults.Add(new(Path(), cause));
        if (faults.Count == MaxFaults)
        {
            throw faults.ToException(ProblemCodes.InvalidRequest);
        }
    }

    private string Path() =>
        string.Concat(
            path.Select(
                (part, depth) =>
                    part.Name is null
                        ? $"[{part.Index}]"
                        : (depth == 0 ? "" : ".") + string.Concat(part.Name.EnumerateRunes().Take(200))
            )
        );

    private static ConcurrentDictionary<JsonTypeInfo, Dictionary<string, Field>> Fields { get; } = [];

    [GeneratedRegex("T.*(Z|[-+][0-9:]+)$")]
    private static partial Regex Offset();

    /// <summary>One level of the way to a value: a field's name, or without one a place in a list.</summary>
    private readonly record struct PathPart(string? Name, int Index);

    /// <summary>What a record expects of one of its fields.</summary>
    private sealed record Field(Type Type, bool IsRequired, object?[]? Allowed);
}
