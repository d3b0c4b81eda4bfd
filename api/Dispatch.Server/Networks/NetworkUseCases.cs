using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Access;
using Dispatch.Server.Errors;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;
using FluentValidation;

namespace Dispatch.Server.Networks;

/// <summary>Lists, stores, edits and deletes networks.</summary>
internal sealed class NetworkUseCases(DispatchDb db, IValidator<Network> rules, TimeProvider clock)
{
    public Task<Page<NetworkSummary>> ListAsync(Paging paging, Caller caller, CancellationToken cancellation)
    {
        var scope = caller.Key.Networks;
        var rows = db
            .Networks.Where(row => scope == null || scope.Contains(row.Id))
            .Select(row => new NetworkSummary
            {
                Id = row.Id,
                Name = row.Name,
                BusCount = row.BusCount,
                BatteryCount = row.BatteryCount,
                Downstream = row.Links.OrderBy(link => link.Target).Select(link => link.Target).ToArray(),
                HasRoutine = db.Routines.Any(routine => routine.NetworkId == row.Id),
            });
        return paging.ByNameAsync(rows, row => row.Id, row => row, cancellation);
    }

    public Task<Network> GetAsync(string id) => db.ReadNetworkAsync(id);

    public Task<Saved<Network>> PutAsync(string id, Network network, Precondition expected, Caller caller) =>
        db.ChangeAsync(caller, clock, async () =>
        {
            var existing = await db.FindNetworkAsync(id);
            expected.Require(existing?.Version);
            RequireRightToAddParticipants(caller, network.Downstream ?? [], existing?.Links ?? []);
            var row = existing ?? db.Networks.Add(new() { Id = id }).Entity;
            return new Saved<Network>(row.Write(network), IsNew: existing is null);
        });

    public Task DeleteAsync(string id, Precondition expected, Caller caller) =>
        db.ChangeAsync(caller, clock, async () =>
        {
            var row = await FindAsync(id, expected);
            await db.RequireUnusedAsync(id, isParticipant: false, caller);
            return db.Networks.Remove(row);
        });

    public Task<Network> SetBatteryAsync(string id, Battery battery, Precondition expected, Caller caller) =>
        EditAsync(id, expected, caller, network => network.WithBattery(battery));

    public Task<Network> AssignProfileAsync(
        string id,
        ProfileAssignment assignment,
        Precondition expected,
        Caller caller
    ) => EditAsync(id, expected, caller, network => network.WithProfile(assignment));

    // A participant is another owner's grid, which no scope covers.
    private static void RequireRightToAddParticipants(Caller caller, Downstream[] wanted, List<LinkRow> stored)
    {
        if (caller.Key.Networks is null)
        {
            return;
        }

        wanted
            .Index()
            .Where(link =>
                link.Item.Participant is { } id && !stored.Exists(known => known.IsParticipant && known.Target == id)
            )
            .Select(link => new Fault(
                $"downstream[{link.Index}].participant",
                "only a key without a scope may add a participant to a network"
            ))
            .ToList()
            .ThrowIfAny(ProblemCodes.Forbidden);
    }

    private async Task<NetworkRow> FindAsync(string id, Precondition expected)
    {
        var row = await db.FindNetworkAsync(id) ?? throw Problems.NotFound("network", id);
        expected.Require(row.Version);
        return row;
    }

    // An edit that is sound by itself may still not fit the network, so the whole is checked again.
    private Task<Network> EditAsync(string id, Precondition expected, Caller caller, Func<Network, Network> edit) =>
        db.ChangeAsync(caller, clock, async () =>
        {
            var row = await FindAsync(id, expected);
            var network = edit(row.Read());
            rules.FaultsOf(network).ThrowIfAny(ProblemCodes.InvalidRequest);
            return row.Write(network);
        });
}
