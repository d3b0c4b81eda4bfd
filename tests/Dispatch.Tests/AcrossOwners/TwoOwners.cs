using Dispatch.Client;
using Dispatch.Planning;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Tests.AcrossOwners;

/// <summary>
/// An aggregator with "mv" and a participant with "lv1" in this process, and a line that a test can disturb.
/// </summary>
internal sealed class TwoOwners : IAsyncDisposable
{
    private WebApplication line;
    private string key;

    /// <summary>Twelve steps of two hours.</summary>
    public static PlanningInputs Case { get; } = Cases.Synthetic(feeders: 1, scenarios: 3, steps: 12, stepMinutes: 120);

    public LocalServer Aggregator { get; private set; }

    public LocalServer Owner { get; private set; }

    public Owners Planned { get; private set; }

    public PlanningInputs Inputs { get; private set; }

    /// <summary>By the end of a path: what answers in place of the owner.</summary>
    public Dictionary<string, RequestDelegate> Disturbed { get; } = [];

    public string Led => Planned.Ids["mv"];

    public string Own => Planned.Ids["lv1"];

    /// <param name="inputs">Default: <see cref="Case"/> without a battery in "mv".</param>
    public static async Task<TwoOwners> PlanAsync(
        PlanningInputs inputs = null,
        DispatchRequest request = null,
        TimeProvider clock = null,
        string[] ofAggregator = null,
        string[] ofOwner = null
    )
    {
        var both = new TwoOwners { Inputs = inputs ?? Owners.WithBatteriesBelow(Case) };
        (both.Aggregator, both.Owner) = (
            await LocalServer.StartAsync(ofAggregator ?? []),
            await LocalServer.StartAsync(clock ?? TimeProvider.System, ofOwner ?? [])
        );
        both.line = await MockServer.StartAsync(context =>
        {
            both.key = context.Request.Headers.Authorization.ToString()["Bearer ".Length..];
            return both.Disturbed.TryGetValue(context.Request.Path.Value.Split('/')[^1], out var answer)
                ? answer(context)
                : context.ForwardAsync(both.Owner);
        });
        both.Planned = await Owners.PlanAsync(
            both.Inputs,
            new() { ["mv"] = both.Aggregator.Client, ["lv1"] = both.Owner.Client },
            new() { ["lv1"] = both.line.Urls.First() },
            request
        );
        return both;
    }

    public DateTimeOffset At(double hour) => Planned.Result.Start.AddHours(hour);

    public double PlanKw(string id, double hour) =>
        Planned.Result.Networks.Single(one => one.Network == id).PlanKw[(int)(hour / 2)];

    /// <summary>The owner's own SCADA calls.</summary>
    public Task<Setpoints> ReadAsync(double hour, double soc = 0.5, double? stepKwh = null) =>
        Planned.CallAsync(
            "lv1",
            At(hour),
            new()
            {
                Soc = new() { ["bess"] = soc },
                StepEnergyKwh = stepKwh,
            }
        );

    /// <summary>
    /// The aggregator's SCADA calls, with its import above the plan while the participant keeps its own.
    /// </summary>
    public Task<Setpoints> AskAsync(double hour, double errorKw) =>
        Aggregator.Api.GetSetpointsAsync(Led, new() { Time = At(hour), Networks = Metered(hour, errorKw) });

    public Dictionary<string, Measurements> Metered(double hour, double errorKw)
    {
        var batteries = Inputs.Networks["mv"].Batteries ?? [];
        return new()
        {
            ["mv"] = new()
            {
                ConnectionKw = PlanKw("mv", hour) + errorKw,
                Soc = batteries.ToDictionary(one => one.Id, _ => 0.5),
                Batteries = batteries.ToDictionary(one => one.Id, _ => new BatteryPower { ActiveKw = 0 }),
            },
            ["lv1"] = new() { ConnectionKw = PlanKw("lv1", hour) },
        };
    }

    public Task AllowAsync(Participation allowed) => Owner.Api.PutParticipationAsync("lv1", allowed);

    /// <summary>Calls the owner with the aggregator's key.</summary>
    public DispatchClient AsAggregator() => new(Owner.Url, key);

    public async ValueTask DisposeAsync()
    {
        await line.DisposeAsync();
        await Aggregator.DisposeAsync();
        await Owner.DisposeAsync();
    }
}
