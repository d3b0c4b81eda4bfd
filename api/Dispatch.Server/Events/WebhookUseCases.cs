using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Access;
using Dispatch.Server.Errors;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Events;

/// <summary>Sets, lists and deletes webhooks.</summary>
internal sealed class WebhookUseCases(DispatchDb db, WebhookSender sender, TimeProvider clock)
{
    public Task<Page<Webhook>> ListAsync(Paging paging, CancellationToken cancellation) =>
        paging.ByNameAsync(WithPending(), one => one.Row.Id, one => one.Show(), cancellation);

    public async Task<Webhook> GetAsync(string id) =>
        (await WithPending().FirstOrDefaultAsync(one => one.Row.Id == id))?.Show()
        ?? throw Problems.NotFound("webhook", id);

    /// <summary>It gets the events from now on. Those that wait for an earlier address go to the new one.</summary>
    public Task<Saved<Webhook>> PutAsync(string id, Webhook webhook, Precondition expected, Caller caller) =>
        db.ChangeAsync(caller, clock, async () =>
        {
            var existing = await db.Webhooks.FindAsync(id);
            expected.Require(existing?.Version);
            var secret = ProtectedSecretFor(webhook, existing);
            var row = existing ?? db.Webhooks.Add(new() { Id = id }).Entity;
            row.Body = Stored.Pack(
                new Webhook
                {
                    Url = webhook.Url,
                    Kinds = webhook.Kinds,
                    Networks = webhook.Networks,
                }
            );
            (row.Version, row.ProtectedSecret, row.DueAt, row.Failures, row.LastError) = (
                RandomIds.New(),
                secret,
                clock.GetUtcNow(),
                0,
                null
            );
            var pending = await db.Deliveries.CountAsync(delivery => delivery.WebhookId == id);
            return new Saved<Webhook>(
                row.Read() with
                {
                    Pending = pending,
                    Warnings = await WarnOfAsync(webhook.Networks ?? []),
                },
                IsNew: existing is null
            );
        });

    public Task DeleteAsync(string id, Precondition expected, Caller caller) =>
        db.ChangeAsync(caller, clock, async () =>
        {
            var row = await db.Webhooks.FindAsync(id) ?? throw Problems.NotFound("webhook", id);
            expected.Require(row.Version);
            return db.Webhooks.Remove(row);
        });

    // A stored secret is kept only for the address that it was given for, so that it signs nothing for another.
    private string ProtectedSecretFor(Webhook webhook, WebhookRow? existing) =>
        webhook.Secret is { } given ? sender.Protect(given)
        : existing?.Read().Url == webhook.Url ? existing.ProtectedSecret
        : throw new Fault("secret", "is needed for a new webhook or a new url").ToException(
            ProblemCodes.InvalidRequest
        );

    // A network may yet be made, so this is no fault.
    private async Task<string[]?> WarnOfAsync(string[] networks)
    {
        var tops = db.Networks.Where(network =>
            !db.Links.Any(link => link.Target == network.Id && !link.IsParticipant)
        );
        var unknown = networks.Except(await tops.Select(network => network.Id).ToListAsync()).ToList();
        return unknown.Count == 0
            ? null
            : [$"No events come from {ShortList.Of(unknown)}: only top networks have any."];
    }

    private IQueryable<Counted> WithPending() =>
        db
            .Webhooks.AsNoTracking()
            .Select(row => new Counted
            {
                Row = row,
                Pending = db.Deliveries.Count(delivery => delivery.WebhookId == row.Id),
            });

    private sealed class Counted
    {
        public required WebhookRow Row { get; init; }

        public required int Pending { get; init; }

        public Webhook Show() => Row.Read() with { Pending = Pending };
    }
}
