using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Grid;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.History;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.ScenarioSets;

/// <summary>Stores, generates, reads and deletes the scenario sets of a network.</summary>
internal sealed class ScenarioSetUseCases(
    DispatchDb db,
    HistoryLearning learning,
    Limits limits,
    MemoryShare memory,
    HeavyWork heavy,
    TimeProvider clock
)
{
    // About what one value takes as JSON.
    private const double MegabytesPerValue = 19.0 / (1 << 20);

    public async Task<Page<ScenarioSetSummary>> ListAsync(string id, Paging paging, CancellationToken cancellation)
    {
        await db.RequireNetworkAsync(id);
        var rows = db.ScenarioSets.Where(row => row.NetworkId == id).Select(row => new { row.Name, row.Summary });
        return await paging.ByNameAsync(
            rows,
            row => row.Name,
            row => Stored.Unpack<ScenarioSetSummary>(row.Summary),
            cancellation
        );
    }

    public async Task<ScenarioSet> GetAsync(string id, string name) => (await FindAsync(id, name)).Read();

    /// <summary>Warnings belong to a set as it was generated, so those of one that is sent back are dropped.</summary>
    public Task<Saved<ScenarioSet>> PutAsync(
        string id,
        string name,
        ScenarioSet set,
        Precondition expected,
        Caller caller
    ) => db.ChangeAsync(caller, clock, () => WriteAsync(id, name, set with { Warnings = null }, expected));

    public Task DeleteAsync(string id, string name, Precondition expected, Caller caller) =>
        db.ChangeAsync(caller, clock, async () =>
        {
            var row = await FindAsync(id, name);
            expected.Require(row.Version);
            return db.ScenarioSets.Remove(row);
        });

    /// <summary>Makes and stores a set for the network and for each below it, and returns the network's own.</summary>
    /// <param name="expected">Of the network's own set. Those below are replaced in any case.</param>
    public async Task<ScenarioSet> GenerateAsync(
        string id,
        string name,
        GenerateRequest request,
        Precondition expected,
        Caller caller,
        CancellationToken cancellation
    )
    {
        var sets = await MakeAsync(await db.ReadTreeAsync(id, caller, limits), id, request, cancellation);
        return await db.ChangeAsync(caller, clock, async () =>
        {
            foreach (var (below, set) in sets.Where(set => set.Key != id))
            {
                await WriteAsync(below, name, set, Precondition.None);
            }

            return (await WriteAsync(id, name, sets[id], expected)).Resource;
        });
    }

    /// <summary>The sets of a tree of networks, by id. It stores none.</summary>
    public async Task<Dictionary<string, ScenarioSet>> MakeAsync(
        Dictionary<string, Network> networks,
        string top,
        GenerateRequest request,
        CancellationToken cancellation
    )
    {
        await DrawMemoryAsync(networks.Values, request, cancellation);
        await learning.CatchUpAsync(top);
        var history = await db.ReadHistoryAsync(networks, request);
        return await heavy.RunAsync(() => ScenarioGenerator.Generate(history, request, cancellation), cancellation);
    }

    private Task DrawMemoryAsync(IEnumerable<Network> networks, GenerateRequest request, CancellationToken cancellation)
    {
        var profiles = networks.Sum(network =>
            network.ProfileFollowers().DistinctBy(element => element.ProfileName).Count()
        );
        var megabytesPerDay = MegabytesPerValue * profiles * (Rules.MinutesPerDay / request.MinutesPerStep);
        Limits.Require(request.ScenarioCount * megabytesPerDay, "MB of scenarios", limits.MaxJsonMegabytes);

        // A year of history and the scenarios, each in a few copies.
        return memory.DrawAsync(2 * (366 + (2 * request.ScenarioCount)) * megabytesPerDay, cancellation);
    }

    private async Task<ScenarioSetRow> FindAsync(string id, string name) =>
        await db.ScenarioSets.AsNoTracking().FirstOrDefaultAsync(row => row.NetworkId == id && row.Name == name)
        ?? throw new DispatchException(
            ProblemCodes.NotFound,
            $"There is no scenario set \"{name}\" in network \"{id}\"."
        );

    private async Task<Saved<ScenarioSet>> WriteAsync(string id, string name, ScenarioSet set, Precondition expected)
    {
        await db.RequireNetworkAsync(id);
        var existing = await db.ScenarioSets.FindAsync(id, name);
        expected.Require(existing?.Version);
        var row = existing ?? db.ScenarioSets.Add(new() { NetworkId = id, Name = name }).Entity;
        return new(row.Write(set), IsNew: existing is null);
    }
}
