using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Access;
using Dispatch.Server.Configuration;
using Dispatch.Server.Errors;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Networks;

/// <summary>Reads networks and their trees, for the use cases of any resource.</summary>
internal static class NetworkQueries
{
    public static Task<NetworkRow?> FindNetworkAsync(this DispatchDb db, string id) =>
        db.Networks.Include(network => network.Links).AsSplitQuery().FirstOrDefaultAsync(network => network.Id == id);

    public static async Task<Network> ReadNetworkAsync(this DispatchDb db, string id) =>
        (
            await db.Networks.AsNoTracking().FirstOrDefaultAsync(network => network.Id == id)
            ?? throw Problems.NotFound("network", id)
        ).Read();

    public static async Task RequireNetworkAsync(this DispatchDb db, string id)
    {
        if (!await db.Networks.AnyAsync(network => network.Id == id))
        {
            throw Problems.NotFound("network", id);
        }
    }

    /// <summary>
    /// A network and all below it, checked as a tree, against the limits, and against the caller's scope.
    /// </summary>
    /// <param name="caller">Null for a coordinator, whose right to a network covers all below it.</param>
    public static async Task<Dictionary<string, Network>> ReadTreeAsync(
        this DispatchDb db,
        string top,
        Caller? caller,
        Limits limits
    )
    {
        caller?.Require(top);
        Dictionary<string, Network> networks = new() { [top] = await db.ReadNetworkAsync(top) };
        List<Network> level = [networks[top]];
        while (level.Count > 0)
        {
            var ids = level
                .SelectMany(network => network.Downstream ?? [])
                .Select(link => link.Network)
                .OfType<string>()
                .Except(networks.Keys)
                .ToList();
            caller?.Require(ids);
            var participants = networks.Values.Sum(network =>
                network.Downstream?.Count(link => link.Participant is not null) ?? 0
            );
            Limits.Require(networks.Count + ids.Count + participants, "networks", limits.MaxNetworks);
            level =
            [
                .. (await db.Networks.AsNoTracking().Where(network => ids.Contains(network.Id)).ToListAsync()).Select(
                    row => row.Read()
                ),
            ];
            level.ForEach(network => networks[network.Id!] = network);
        }

        Limits.Require(NetworkTree.Check(top, networks), "levels of networks", limits.MaxLevels);
        return NetworkTree.Below(top, networks).ToDictionary(id => id, id => networks[id]);
    }

    /// <summary>A network and those below it on this server, also where they are no sound tree.</summary>
    public static async Task<HashSet<string>> ReadIdsBelowAsync(this DispatchDb db, string top)
    {
        HashSet<string> ids = [top];
        List<string> level = [top];
        while (level.Count > 0)
        {
            var links = db.Links.Where(link => !link.IsParticipant && level.Contains(link.NetworkId));
            level = (await links.Select(link => link.Target).ToListAsync()).FindAll(ids.Add);
        }

        return ids;
    }

    /// <summary>Those of some networks that are stored in another version by now.</summary>
    public static async Task<List<Network>> ReadChangedAsync(this DispatchDb db, Dictionary<string, Network> networks)
    {
        var (ids, versions) = (networks.Keys.ToList(), networks.Values.Select(network => network.Version!).ToList());
        var changed = db.Networks.AsNoTracking().Where(row => ids.Contains(row.Id) && !versions.Contains(row.Version));
        return (await changed.ToListAsync()).ConvertAll(row => row.Read());
    }

    /// <summary>For a key without a scope, the tree need not even be sound.</summary>
    public static Task RequireScopeOverTreeAsync(this DispatchDb db, string top, Caller caller, Limits limits) =>
        caller.Key.Networks is null ? db.RequireNetworkAsync(top) : db.ReadTreeAsync(top, caller, limits);

    /// <summary>A tree whose top no network on this server feeds, as routines, readings and days need it.</summary>
    public static async Task<Dictionary<string, Network>> ReadTopTreeAsync(
        this DispatchDb db,
        string top,
        Caller caller,
        Limits limits
    )
    {
        var networks = await db.ReadTreeAsync(top, caller, limits);
        return await db.Links.AnyAsync(link => link.Target == top && !link.IsParticipant)
            ? throw new DispatchException(
                ProblemCodes.InconsistentInputs,
                $"Network \"{top}\" is downstream of another. Routines, readings and days belong to the top network."
            )
            : networks;
    }

    /// <summary>Refuses a network or participant that is still downstream of another network.</summary>
    public static async Task RequireUnusedAsync(this DispatchDb db, string id, bool isParticipant, Caller caller)
    {
        var users = await db
            .Links.Where(link =>
                link.Target == id && link.IsParticipant == isParticipant && (isParticipant || link.NetworkId != id)
            )
            .Select(link => link.NetworkId)
            .ToListAsync();
        if (users.Count > 0)
        {
            var named = users
                .Select(user =>
                    caller.Key.Networks?.Contains(user) == false
                        ? "a network outside the key's scope"
                        : $"network \"{user}\""
                )
                .Distinct();
            throw new DispatchException(
                ProblemCodes.InUse,
                $"\"{id}\" is downstream of {string.Join(" and ", named)}. Remove it there first."
            );
        }
    }
}
