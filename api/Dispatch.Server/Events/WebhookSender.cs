using System.Globalization;
using System.Security.Cryptography;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Jobs;
using Dispatch.Server.Storage;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Events;

/// <summary>
/// Sends each webhook its events, at least once and in order. Each has a task of its own, which holds no thread or
/// connection to the database while it waits, so a receiver that hangs delays only itself.
/// </summary>
internal sealed partial class WebhookSender(
    Database database,
    IDataProtectionProvider protection,
    TimeProvider clock,
    ILogger<WebhookSender> logger
) : Heartbeat(clock, logger)
{
    private const double AnswerSeconds = 10,
        LongestPauseSeconds = 30;

    // After so many refusals of one event, the others go first, or it would block them all. A 500 may also say that
    // the receiver is down, and counts as a refusal only once it has lasted.
    private const int RefusalsPerTurn = 5,
        FailuresOfAnHour = 120;

    // Other servers keep off a webhook for so long, and take over if this one has died meanwhile.
    private static readonly TimeSpan Claim = TimeSpan.FromSeconds(AnswerSeconds + 5);

    private readonly IDataProtector protector = protection.CreateProtector("webhook secrets");
    private readonly HttpClient http = Outbound.NewClient(largestAnswerBytes: 1);
    private readonly Dictionary<string, Task> sending = [];

    public string Protect(string secret) => protector.Protect(secret);

    public override void Dispose()
    {
        http.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await base.ExecuteAsync(stoppingToken);
        await Task.WhenAll(sending.Values);
    }

    protected override async Task BeatAsync(CancellationToken stopping)
    {
        await using var db = database.Open();
        var now = Clock.GetUtcNow();
        var due = db.Webhooks.Where(row =>
            row.DueAt <= now && db.Deliveries.Any(delivery => delivery.WebhookId == row.Id)
        );
        foreach (var id in await due.Select(row => row.Id).ToListAsync(stopping))
        {
            if (sending.GetValueOrDefault(id)?.IsCompleted != false)
            {
                sending[id] = GuardAsync(async () =>
                {
                    while (await SendNextAsync(id, stopping)) { }
                });
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Webhook {Webhook} takes no events, which are kept for it. {Cause}")]
    private static partial void LogFailed(ILogger logger, string webhook, string cause);

    // Returns whether to go on at once.
    private async Task<bool> SendNextAsync(string id, CancellationToken stopping)
    {
        await using var db = database.Open();
        var (now, own) = (Clock.GetUtcNow(), db.Webhooks.Where(row => row.Id == id));
        var waiting = db.Deliveries.Where(delivery => delivery.WebhookId == id);
        if (
            !await waiting.AnyAsync(stopping)
            || await own.Where(row => row.DueAt <= now)
                .ExecuteUpdateAsync(row => row.SetProperty(one => one.DueAt, now + Claim), stopping) == 0
        )
        {
            return false;
        }

        var next = await waiting
            .OrderBy(delivery => delivery.Refusals / RefusalsPerTurn)
            .ThenBy(delivery => delivery.EventNumber)
            .Take(1)
            .Join(db.Events.AsNoTracking(), delivery => delivery.EventNumber, row => row.Number, (_, row) => row)
            .SingleOrDefaultAsync(stopping);
        if (next is null || await own.AsNoTracking().SingleOrDefaultAsync(stopping) is not { } webhook)
        {
            return false;
        }

        var (error, isRefused) = await PostAsync(webhook, next, stopping);
        var sent = waiting.Where(delivery => delivery.EventNumber == next.Number);
        if (error is null)
        {
            await sent.ExecuteDeleteAsync(CancellationToken.None);
        }
        else if (isRefused)
        {
            await sent.ExecuteUpdateAsync(
                row => row.SetProperty(one => one.Refusals, one => one.Refusals + 1),
                CancellationToken.None
            );
        }

        if (error is not null && webhook.Failures == 0)
        {
            LogFailed(Logger, id, error);
        }

        var failures = error is null ? 0 : webhook.Failures + 1;
        var dueAt = Clock.GetUtcNow().AddSeconds(Math.Min(Math.Pow(2, failures) - 1, LongestPauseSeconds));
        await own.Where(row => row.Version == webhook.Version)
            .ExecuteUpdateAsync(
                row =>
                    row.SetProperty(one => one.DueAt, dueAt)
                        .SetProperty(one => one.Failures, failures)
                        .SetProperty(one => one.LastError, error),
                CancellationToken.None
            );
        return error is null;
    }

    // No word of a receiver is read or kept: only its status.
    private async Task<(string? Error, bool IsRefused)> PostAsync(
        WebhookRow webhook,
        EventRow sent,
        CancellationToken stopping
    )
    {
        using var deadline = Deadline.ForCaller(AnswerSeconds, Clock, stopping);
        try
        {
            var (id, timestamp) = (
                EventRow.IdOf(sent.Number),
                Clock.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture)
            );
            using var request = new HttpRequestMessage(HttpMethod.Post, webhook.Read().Url)
            {
                Content = new ByteArrayContent(sent.Body),
            };
            request.Content.Headers.ContentType = new("application/json");
            request.Headers.Add("webhook-id", id);
            request.Headers.Add("webhook-timestamp", timestamp);
            request.Headers.Add(
                "webhook-signature",
                WebhookSignature.Of(protector.Unprotect(webhook.ProtectedSecret), id, timestamp, sent.Body)
            );
            using var answer = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, deadline.Token);
            var status = (int)answer.StatusCode;
            return answer.IsSuccessStatusCode
                ? (null, false)
                : (
                    $"It answered {status}.{(status is >= 300 and < 400 ? " Redirects are not followed." : "")}",
                    status is 400 or 413 or 422 || (status == 500 && webhook.Failures >= FailuresOfAnHour)
                );
        }
        catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
        {
            return ($"It did not answer within {AnswerSeconds} seconds.", false);
        }
        catch (HttpRequestException exception)
        {
            return ($"It cannot be reached ({exception.HttpRequestError}).", false);
        }
        catch (CryptographicException)
        {
            return (
                "Its secret cannot be decrypted, since the key ring is missing or has changed. Set it again.",
                false
            );
        }
    }
}
