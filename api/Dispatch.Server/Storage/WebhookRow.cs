using System.ComponentModel.DataAnnotations;
using Dispatch.Contracts;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Storage;

/// <summary>A receiver of events, and how sending to it stands.</summary>
internal sealed class WebhookRow
{
    public required string Id { get; set; }

    [ConcurrencyCheck]
    public string Version { get; set; } = "";

    /// <summary>A <see cref="Webhook"/>, without its secret.</summary>
    public byte[] Body { get; set; } = [];

    /// <summary>Encrypted with the key ring.</summary>
    public string ProtectedSecret { get; set; } = "";

    /// <summary>Nothing is sent before: a server is sending, or the last attempt has failed.</summary>
    public DateTimeOffset DueAt { get; set; }

    /// <summary>Of the attempts in a row.</summary>
    public int Failures { get; set; }

    public string? LastError { get; set; }

    public Webhook Read() => Stored.Unpack<Webhook>(Body) with { Id = Id, Version = Version, LastError = LastError };
}

/// <summary>An event that a webhook has not yet taken. It is stored with the event.</summary>
[PrimaryKey(nameof(WebhookId), nameof(EventNumber))]
internal sealed class DeliveryRow
{
    public required string WebhookId { get; set; }

    public required long EventNumber { get; set; }

    /// <summary>How often the receiver has refused it.</summary>
    public int Refusals { get; set; }
}
