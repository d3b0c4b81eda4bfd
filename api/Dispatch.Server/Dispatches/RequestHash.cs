using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Dispatch.Contracts;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Dispatches;

/// <summary>
/// Tells a repeat of a request for a revision, also with its keys in another order, or another offset.
/// </summary>
internal static class RequestHash
{
    public static string Of(RevisionRequest request)
    {
        var inUtc = request with
        {
            Time = request.Time.ToUniversalTime(),
            Earlier = request.Earlier?.Select(one => one with { Time = one.Time.ToUniversalTime() }).ToArray(),
        };
        return Hash(inUtc);
    }

    public static string Of(AgreedPlan plan) => Hash(plan with { Time = plan.Time.ToUniversalTime() });

    private static string Hash<T>(T request) =>
        Convert.ToHexString(SHA256.HashData(Stored.Pack(Sorted(JsonNode.Parse(Stored.Pack(request))))));

    private static JsonNode? Sorted(JsonNode? node) =>
        node switch
        {
            JsonObject fields => new JsonObject(
                fields
                    .OrderBy(field => field.Key, StringComparer.Ordinal)
                    .Select(field => KeyValuePair.Create(field.Key, Sorted(field.Value)))
            ),
            JsonArray items => new JsonArray([.. items.Select(Sorted)]),
            _ => node?.DeepClone(),
        };
}
