using System.Security.Cryptography;
using System.Text;

namespace Dispatch.Server.Events;

/// <summary>The symmetric signature of the Standard Webhooks specification.</summary>
internal static class WebhookSignature
{
    private const string Prefix = "whsec_";

    /// <summary>Null for a secret of another form. Its prefix may be left out.</summary>
    public static byte[]? KeyOf(string secret)
    {
        var (key, text) = (
            new byte[64],
            secret.StartsWith(Prefix, StringComparison.Ordinal) ? secret[Prefix.Length..] : secret
        );
        return Convert.TryFromBase64String(text, key, out var length) && length >= 16 ? key[..length] : null;
    }

    /// <summary>v1, and the HMAC-SHA256 of id.timestamp.body in base64.</summary>
    public static string Of(string secret, string id, string timestamp, byte[] body)
    {
        byte[] signed = [.. Encoding.UTF8.GetBytes($"{id}.{timestamp}."), .. body];
        return $"v1,{Convert.ToBase64String(HMACSHA256.HashData(KeyOf(secret)!, signed))}";
    }
}
