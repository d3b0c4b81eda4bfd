using Dispatch.Client;
using Dispatch.Contracts;
using Dispatch.Planning;

namespace Dispatch.Testing;

/// <summary>In which order the owners' SCADA systems call their servers at one moment.</summary>
public enum CallOrder
{
    /// <summary>The participants, the aggregator, and the participants again.</summary>
    Around,

    /// <summary>The aggregator has the participants' readings of the call before.</summary>
    AggregatorFirst,

    /// <summary>The participants learn of a request at their next call.</summary>
    ParticipantsFirst,
}

/// <summary>A dispatch that an aggregator has coordinated with one participant on each of some other servers.</summary>
/// <param name="Servers">By the id of the network that each holds.</param>
/// <param name="Ids">The dispatch's id on each server, by network.</param>
public sealed record Owners(
    Dictionary<string, DispatchClient> Servers,
    Dictionary<string, string> Ids,
    DispatchResult Result
)
{
    private const string Top = "mv";

    /// <summary>The aggregator's answers so far.</summary>
    public List<Setpoints> Answers { get; } = [];

    /// <summary>The participants whose servers are not called.</summary>
    public HashSet<string> Absent { get; } = [];

    /// <summary>The case without a battery in "mv".</summary>
    public static PlanningInputs WithBatteriesBelow(PlanningInputs inputs) =>
        inputs.With(Top, network => network with { Batteries = null });

    /// <summary>Gives each server its own network alone, and plans.</summary>
    /// <param name="urls">Where the aggregator reaches each participant.</param>
    public static async Task<Owners> PlanAsync(
        PlanningInputs inputs,
        Dictionary<string, DispatchClient> servers,
        Dictionary<string, string> urls,
        DispatchRequest? request = null
    )
    {
        await servers[Top].StoreAsync(inputs.WithRemote([.. urls.Keys]), Top);
        foreach (var (id, url) in urls)
        {
            await servers[id].StoreAsync(inputs, id);
            await Federation.EnrolAsync(servers[Top], servers[id], id, url);
        }

        var (dispatch, result) = await servers[Top].DispatchAsync(request ?? Cases.Request(DispatchMethods.Admm));
        Dictionary<string, string> ids = new() { [Top] = dispatch };
        foreach (var id in urls.Keys)
        {
            ids[id] = (await servers[id].Api.ListDispatchesAsync(network: id)).Items[0].Id;
        }

        return new(servers, ids, result);
    }

    /// <summary>Tells one server its own measurements.</summary>
    public Task<Setpoints> CallAsync(string id, DateTimeOffset time, Measurements measured) =>
        Servers[id]
            .Api.GetSetpointsAsync(
                Ids[id],
                new()
                {
                    Time = time,
                    Networks = new() { [id] = measured },
                }
            );

    public RealDay.Control Control(CallOrder order) =>
        async (time, read) =>
        {
            Task<Setpoints[]> CallParticipantsAsync() =>
                Task.WhenAll(Ids.Keys.Except([Top, .. Absent]).Select(id => CallAsync(id, time, read[id])));
            var below = order == CallOrder.AggregatorFirst ? [] : await CallParticipantsAsync();
            Answers.Add(await CallAsync(Top, time, read[Top]));
            return [Answers[^1], .. order == CallOrder.ParticipantsFirst ? below : await CallParticipantsAsync()];
        };
}
