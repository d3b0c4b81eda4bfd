using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>The base of every record of the API.</summary>
public abstract record ApiRecord
{
    /// <summary>Fields from a newer server, kept so that a read and a write lose nothing.</summary>
    [JsonExtensionData]
    public Dictionary<string, JsonElement>? UnknownFields { get; set; }
}
