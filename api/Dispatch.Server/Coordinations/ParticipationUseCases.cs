using Dispatch.Contracts;
using Dispatch.Server.Access;
using Dispatch.Server.Configuration;
using Dispatch.Server.Help;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Coordinations;

/// <summary>
/// Reads and sets what a network's owner lets an aggregator ask of it. Every network has that, by default.
/// </summary>
internal sealed class ParticipationUseCases(DispatchDb db, Limits limits, TimeProvider clock)
{
    private const string OfDefaults = "default";

    public async Task<Participation> GetAsync(string id)
    {
        await db.RequireNetworkAsync(id);
        var allowed = await db.ReadParticipationAsync(id);
        return allowed with { Version = allowed.Version ?? OfDefaults };
    }

    public Task<Participation> PutAsync(string id, Participation allowed, Precondition expected, Caller caller) =>
        db.ChangeAsync(caller, clock, async () =>
        {
            await db.RequireScopeOverTreeAsync(id, caller, limits);
            var existing = await db.Participations.FindAsync(id);
            expected.Require(existing?.Version ?? OfDefaults);
            var row = existing ?? db.Participations.Add(new() { NetworkId = id }).Entity;
            (row.Version, row.Body) = (
                RandomIds.New(),
                Stored.Pack(
                    allowed with
                    {
                        FollowsRoutine = allowed.FollowsRoutine ?? false,
                        Network = null,
                        Version = null,
                    }
                )
            );
            return row.Read();
        });
}
