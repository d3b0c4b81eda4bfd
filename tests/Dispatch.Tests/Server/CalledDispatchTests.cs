using Dispatch.Tests.Planning;

namespace Dispatch.Tests.Server;

/// <summary>What a server keeps between calls for setpoints must never outlive a change.</summary>
public class CalledDispatchTests
{
    [Theory]
    [MemberData(nameof(ConventionTests.Databases), MemberType = typeof(ConventionTests))]
    public async Task Each_call_sees_the_revisions_keys_and_deletions_of_any_server(string database)
    {
        var storage = Needs.Storage(database);
        await using var called = await LocalServer.StartAsync(storage);
        await using var second = database == "postgres" ? await LocalServer.StartAsync(storage) : null;
        var other = second ?? called;
        var (id, _) = await RevisionRouteTests.DispatchAsync(other);
        var key = await other.Api.CreateKeyAsync(
            new()
            {
                Name = "scada",
                Role = Roles.Scada,
                Networks = ["mv"],
                ExpiresAt = DateTimeOffset.UtcNow.AddHours(1),
            }
        );
        using Dispatch.Client.DispatchClient scada = new(called.Url, key.Key),
            stranger = new(called.Url, await other.KeyAsync(Roles.Scada, "elsewhere"));
        var reading = RevisionTests.At(15, 0.5);
        Task<Setpoints> CallAsync(Dispatch.Client.DispatchClient client) =>
            client.Api.GetSetpointsAsync(id, new() { Time = reading.Time, Networks = reading.Networks });

        Assert.Null((await CallAsync(called.Client)).Revision);
        Assert.Null((await CallAsync(scada)).Revision);
        await Check.RefusedAsync(ProblemCodes.Forbidden, "scope", () => CallAsync(stranger));
        foreach (var hour in new[] { 6, 14 })
        {
            var revision = await other.Api.RevisePlanAsync(id, RevisionTests.At(hour, 0.15));
            var setpoints = await CallAsync(scada);
            Assert.Equal(
                (revision.Number, revision.Networks[0].PlanKw[15]),
                (setpoints.Revision, setpoints.Networks[0].PlanKw)
            );
        }

        await other.Api.RevokeKeyAsync(key.Id);
        await Check.RefusedAsync(ProblemCodes.Unauthorized, "revoked", () => CallAsync(scada));
        await other.Api.DeleteDispatchAsync(id);
        await Check.RefusedAsync(ProblemCodes.NotFound, id, () => CallAsync(called.Client));
    }
}
