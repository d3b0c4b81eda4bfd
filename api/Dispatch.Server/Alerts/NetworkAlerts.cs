using Dispatch.Contracts;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Alerts;

/// <summary>What an event says, before it has a number and a time.</summary>
internal sealed record Notice(string Kind, string Message)
{
    /// <summary>Tells lasting conditions of one kind apart.</summary>
    public string Subject { get; init; } = "";

    public DateOnly? Date { get; init; }

    public string? Dispatch { get; init; }

    public int? Revision { get; init; }

    public string? Verdict { get; init; }

    public bool? Converged { get; init; }

    public string? Code { get; init; }

    public string[]? Warnings { get; init; }
}

/// <summary>
/// Adds a top network's events to a change in progress. They are stored with what they tell of, or not at all, and so
/// each comes once however many servers notice it.
/// </summary>
internal sealed class NetworkAlerts
{
    /// <summary>The subject of a participant that readings have lost, and not a run.</summary>
    public const string OfHelp = "help";

    private const int LongestMessage = 2000,
        MostWarnings = 20,
        MostPerHour = 6;

    private readonly DispatchDb db;
    private readonly string network;
    private readonly DateTimeOffset now;

    private NetworkAlerts(DispatchDb db, string network, DateTimeOffset now) =>
        (this.db, this.network, this.now) = (db, network, now);

    public DateTimeOffset Now => now;

    public static async Task<NetworkAlerts> OfAsync(DispatchDb db, string network, TimeProvider clock)
    {
        await db.Conditions.Where(condition => condition.NetworkId == network).LoadAsync();
        return new(db, network, clock.GetUtcNow());
    }

    /// <summary>Null unless that condition holds.</summary>
    public ConditionRow? Find(string kind, string subject = "") =>
        db.Conditions.Local.FirstOrDefault(row => (row.NetworkId, row.Kind, row.Subject) == (network, kind, subject));

    /// <summary>Something that has happened, and does not last.</summary>
    public Task TellAsync(Notice notice) => AddAsync(notice, state: null);

    /// <summary>Says nothing if the condition holds already.</summary>
    public async Task StartAsync(Notice notice)
    {
        if (Find(notice.Kind, notice.Subject) is not null)
        {
            return;
        }

        db.Conditions.Add(
            new()
            {
                NetworkId = network,
                Kind = notice.Kind,
                Subject = notice.Subject,
                Date = notice.Date,
            }
        );
        await AddAsync(notice, EventStates.Started);
    }

    /// <summary>Says nothing unless the condition holds.</summary>
    public async Task EndAsync(Notice notice)
    {
        if (Find(notice.Kind, notice.Subject) is { } holding)
        {
            db.Conditions.Remove(holding);
            await AddAsync(notice, EventStates.Ended);
        }
    }

    /// <summary>A day's lack of a plan is a condition of its own.</summary>
    public Task MissPlanAsync(DateOnly date, string message) =>
        StartAsync(new(EventKinds.PlanMissing, message) { Subject = $"{date:O}", Date = date });

    /// <summary>Ends that of a day which has a plan, and those of earlier days that are over.</summary>
    public async Task FindPlanAsync(DateOnly date, string dispatch, DateOnly today)
    {
        await EndAllAsync(
            row => row.Kind == EventKinds.PlanMissing && row.Date == date,
            $"{date:O} has a plan.",
            dispatch
        );
        await EndAllAsync(
            row => row.Kind == EventKinds.PlanMissing && row.Date < date && row.Date < today,
            $"That day is over, and {date:O} has a plan."
        );
    }

    public async Task EndAllAsync(Func<ConditionRow, bool> isOver, string message, string? dispatch = null)
    {
        foreach (var row in db.Conditions.Local.Where(row => row.NetworkId == network).Where(isOver).ToList())
        {
            await EndAsync(
                new(row.Kind, message)
                {
                    Subject = row.Subject,
                    Date = row.Date,
                    Dispatch = dispatch,
                }
            );
        }
    }

    /// <summary>Starts the condition with the trouble as its message, or ends it if there is none.</summary>
    /// <remarks>One of readings that keeps coming and going counts as lasting, so that it floods nobody.</remarks>
    public async Task SetAsync(Notice allClear, string? trouble)
    {
        var (kind, since) = (allClear.Kind, now.AddHours(-1));
        var lately = db.Events.Where(row => row.Time > since && row.NetworkId == network && row.Kind == kind);
        if (trouble is not null)
        {
            await StartAsync(allClear with { Message = trouble });
        }
        else if (
            allClear.Subject is not ("" or OfHelp)
            || (Find(kind, allClear.Subject) is not null && await lately.CountAsync() < MostPerHour)
        )
        {
            await EndAsync(allClear);
        }
    }

    private async Task AddAsync(Notice notice, string? state)
    {
        var last = db.Events.Local.Max(row => (long?)row.Number) ?? await db.Events.MaxAsync(row => (long?)row.Number);
        var number = (last ?? 0) + 1;
        var shown = new GridEvent
        {
            Id = EventRow.IdOf(number),
            Time = now,
            Network = network,
            Kind = notice.Kind,
            Message = string.Concat(notice.Message.EnumerateRunes().Take(LongestMessage)),
            State = state,
            Date = notice.Date,
            Dispatch = notice.Dispatch,
            Revision = notice.Revision,
            Verdict = notice.Verdict,
            Converged = notice.Converged,
            Code = notice.Code,
            Warnings = notice.Warnings is { Length: > MostWarnings } many
                ? [.. many[..(MostWarnings - 1)], $"The scenario set has {many.Length - MostWarnings + 1} more."]
                : notice.Warnings,
        };
        db.Events.Add(
            new()
            {
                Number = number,
                NetworkId = network,
                Kind = notice.Kind,
                Time = now,
                Body = Stored.Pack(shown),
            }
        );
        db.Deliveries.AddRange(
            from row in await db.Webhooks.AsNoTracking().ToListAsync()
            let webhook = row.Read()
            where webhook.Kinds?.Contains(notice.Kind) != false && webhook.Networks?.Contains(network) != false
            select new DeliveryRow { WebhookId = row.Id, EventNumber = number }
        );
    }
}
