using System.Net;
using System.Text.RegularExpressions;
using Dispatch.Client;
using Microsoft.AspNetCore.Routing;

namespace Dispatch.Tests.Server;

public partial class AccessTests
{
    [Fact]
    public async Task Every_route_admits_exactly_the_roles_that_it_should()
    {
        await using var server = await LocalServer.StartAsync();
        string[] ladder = [Roles.Viewer, Roles.Operator, Roles.Admin];
        var keys = await ladder
            .Concat([Roles.Coordinator, Roles.Scada])
            .ToAsyncEnumerable()
            .ToDictionaryAsync(
                (role, _) => ValueTask.FromResult(role),
                async (role, _) => await server.KeyAsync(role, role == Roles.Coordinator ? ["1"] : [])
            );
        var routes = ((IEndpointRouteBuilder)server.App)
            .DataSources.SelectMany(source => source.Endpoints)
            .Cast<RouteEndpoint>()
            .Select(endpoint =>
                (
                    Method: endpoint.Metadata.GetMetadata<HttpMethodMetadata>().HttpMethods.Single(),
                    Path: Parameter().Replace(endpoint.RoutePattern.RawText, "1")
                )
            )
            .ToList();
        Assert.InRange(routes.Count, 60, 200);
        foreach (var (method, path) in routes)
        {
            // Written from the manual, and not from the routes' own metadata.
            var admitted =
                !path.StartsWith("/v1", StringComparison.Ordinal) && path != "/metrics"
                    ? null
                    : path.Split('/').ElementAtOrDefault(2) switch
                    {
                        "coordinations" => [Roles.Coordinator],
                        "keys" or "participants" or "audit" or "webhooks" => ladder[2..],
                        _ => method == "GET" || path.Split('/')[^1] is "power-flow" or "sensitivities"
                            ? ladder
                            : ladder[1..],
                    };
            admitted = OpenToScada().IsMatch($"{method} {path}") ? [.. admitted, Roles.Scada] : admitted;
            foreach (var role in keys.Keys.Append("none").Append("wrong"))
            {
                var status = (int)
                    (
                        await server.SendAsync(
                            method,
                            path,
                            "{}",
                            role == "none" ? null : keys.GetValueOrDefault(role, role)
                        )
                    ).StatusCode;
                var expected =
                    admitted is null || admitted.Contains(role) ? 0
                    : keys.ContainsKey(role) ? 403
                    : 401;
                Assert.Equal(
                    $"{method} {path} as {role}: {expected}",
                    $"{method} {path} as {role}: {(status is 401 or 403 or >= 500 ? status : 0)}"
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(ConventionTests.Databases), MemberType = typeof(ConventionTests))]
    public async Task A_scope_holds_in_lists_and_in_all_that_spans_networks(string database)
    {
        await using var server = await LocalServer.StartAsync(Needs.Storage(database));
        await server.Client.StoreAsync(Cases.Small());
        var (whole, part) = (
            await server.Client.DispatchAsync(Cases.Request()),
            await server.Client.DispatchAsync(Cases.Request() with { Network = "lv1" })
        );
        using var scoped = new DispatchClient(server.Url, await server.KeyAsync(Roles.Operator, "mv", "lv1"));
        Assert.Equal(["lv1", "mv"], await scoped.ListNetworksAsync().Select(network => network.Id).ToArrayAsync());
        Assert.Equal(part.Id, Assert.Single(await scoped.ListDispatchesAsync().ToArrayAsync()).Id);
        await Assert.AllAsync<Func<IDispatchApi, Task>>(
            [
                api => api.GetNetworkAsync("lv2"),
                api => api.ListHistoryAsync("lv2"),
                api => api.ListHistoryQualityAsync("lv2"),
                api =>
                    api.DecideHistoryAsync(
                        "lv2",
                        new()
                        {
                            Series = "homes",
                            Action = DecisionActions.Exclude,
                            FirstDay = new(2025, 1, 1),
                        }
                    ),
                api => api.DeleteHistoryDecisionAsync("lv2", "any", "homes"),
                api => api.GetScenarioSetAsync("lv2", "day"),
                api => api.RunPowerFlowAsync("mv", new()),
                api => api.GenerateScenarioSetAsync("mv", "day", new() { Date = new(2025, 1, 1) }),
                api => api.StartDispatchAsync(Cases.Request()),
                api => api.GetDispatchResultAsync(whole.Id),
                api => api.GetPlanAsync(whole.Id, "lv1"),
                api => api.GetDispatchNetworkAsync(whole.Id, "lv2"),
                api => api.DeleteDispatchAsync(whole.Id),
                api => api.CancelDispatchAsync(whole.Id),
                api =>
                    api.StartBacktestAsync(
                        new()
                        {
                            Network = "mv",
                            From = new(2025, 1, 1),
                            To = new(2025, 1, 1),
                            Methods = ["admm"],
                        }
                    ),
                api =>
                    api.ImportNetworkAsync(
                        "mv",
                        new MemoryStream(System.Text.Encoding.UTF8.GetBytes(Formats.GridSamples.Matpower)),
                        split: true
                    ),
            ],
            call => Check.RefusedAsync(ProblemCodes.Forbidden, "scope", () => call(scoped.Api))
        );
    }

    [Fact]
    public async Task Only_a_key_without_a_scope_adds_a_participant_and_those_already_there_stay()
    {
        await using var server = await LocalServer.StartAsync();
        using DispatchClient scoped = new(server.Url, await server.KeyAsync(Roles.Operator, "mv", "other")),
            unscoped = new(server.Url, await server.KeyAsync(Roles.Operator));
        Network With(params string[] participants) => Cases.Small().WithRemote(participants).Networks["mv"];
        Task Refused(string place, string id, Network network) =>
            Check.RefusedAsync(ProblemCodes.Forbidden, $"{place}.participant: only a key without a scope", () =>
                scoped.Api.PutNetworkAsync(id, network)
            );
        await Refused("downstream[0]", "mv", With("lv1"));
        await unscoped.Api.PutNetworkAsync("mv", With("lv1"));
        await scoped.Api.PutNetworkAsync("mv", With("lv1") with { Name = "Edited" });
        await Refused("downstream[1]", "mv", With("lv1", "lv2"));
        await Refused("downstream[0]", "other", With("lv1"));
        var stored = await scoped.Api.GetNetworkAsync("mv");
        Assert.Equal(
            ("Edited", "lv1", null),
            (stored.Name, stored.Downstream[0].Participant, stored.Downstream[1].Participant)
        );
    }

    [Fact]
    public async Task A_revoked_or_expired_key_stops_at_once()
    {
        await using var server = await LocalServer.StartAsync();
        var revoked = await server.Api.CreateKeyAsync(new() { Name = "a", Role = Roles.Viewer });
        Assert.Equal(HttpStatusCode.OK, (await server.SendAsync("GET", "/v1/me", key: revoked.Key)).StatusCode);
        await server.Api.RevokeKeyAsync(revoked.Id);
        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await server.SendAsync("GET", "/v1/me", key: revoked.Key)).StatusCode
        );
        var expiring = await server.Api.CreateKeyAsync(
            new()
            {
                Name = "b",
                Role = Roles.Viewer,
                ExpiresAt = DateTimeOffset.UtcNow.AddSeconds(4),
            }
        );
        await Task.Delay(TimeSpan.FromSeconds(4.1));
        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await server.SendAsync("GET", "/v1/me", key: expiring.Key)).StatusCode
        );
    }

    [Fact]
    public async Task The_first_key_is_printed_once_can_be_replaced_and_no_key_is_stored_or_logged()
    {
        using var server = await new ServerProcess(
            "--Dispatch:AdminKey=",
            "--Logging:LogLevel:Default=Debug"
        ).StartAsync();
        var first = Secret().Match(server.Log).Value;
        using var admin = new DispatchClient(server.Url, first);
        var made = (await admin.Api.CreateKeyAsync(new() { Name = "scada", Role = Roles.Operator })).Key;
        await admin.Api.PutParticipantAsync(
            "other",
            new()
            {
                Url = "http://127.0.0.1:1",
                Key = made,
                Network = "lv",
            }
        );
        var second = (
            await Shell.OutputAsync(
                "dotnet",
                [ServerProcess.Program, "admin-key", "--Dispatch:DataDirectory", server.Folder]
            )
        ).Trim();
        await Check.RefusedAsync(ProblemCodes.Unauthorized, "revoked", () => admin.Api.GetOwnKeyAsync());
        await server.StopAsync();
        await server.StartAsync();
        using var successor = new DispatchClient(server.Url, second);
        Assert.Null((await successor.Api.GetParticipantAsync("other")).Key);
        await server.StopAsync();
        Assert.Single(Secret().Matches(server.Log));
        Assert.All(Directory.GetFiles(server.Folder, "*", SearchOption.AllDirectories), file =>
            Assert.DoesNotMatch(Secret(), File.ReadAllText(file))
        );
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Parameter();

    [GeneratedRegex("^(POST .*/(readings|setpoints)|GET .*/(me|plan|days|days/1|schedule))/?$")]
    private static partial Regex OpenToScada();

    [GeneratedRegex("dsp_[0-9a-f]{64}")]
    private static partial Regex Secret();
}
