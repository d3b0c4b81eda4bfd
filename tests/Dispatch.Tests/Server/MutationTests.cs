using System.Text;
using System.Text.Json.Nodes;
using Dispatch.Server.Http;
using Dispatch.Server.OpenApi;
using Microsoft.AspNetCore.Routing;
using MiniExcelLibs;

namespace Dispatch.Tests.Server;

/// <summary>Whatever is sent, the answer is no 500, and no job ends in an internal error.</summary>
public class MutationTests
{
    private static readonly int Rounds = int.Parse(
        Environment.GetEnvironmentVariable("DISPATCH_TEST_MUTATIONS") ?? "60",
        null
    );
    private static readonly DateTimeOffset Evening = new(2025, 6, 21, 20, 20, 0, TimeSpan.FromHours(2));
    private static readonly string[] Oddities =
    [
        "null",
        "0",
        "-1",
        "1",
        "0.5",
        "1e-300",
        "1e6",
        "1e15",
        "1e999",
        "2147483647",
        "true",
        "\"\"",
        "\"mv\"",
        "\"end\"",
        "\"\\u0000\"",
        "\"\\ud800\"",
        "\"{PropertyName}<b>\"",
        "[]",
        "[null]",
        "{}",
        "\"0001-01-01\"",
        "\"1900-01-01\"",
        "\"2200-12-31\"",
        "\"9000-12-31T23:59:59-14:00\"",
    ];

    [Theory]
    [MemberData(nameof(ConventionTests.Databases), MemberType = typeof(ConventionTests))]
    public async Task Mutated_bodies_and_queries_get_a_clear_answer_on_every_route(string database)
    {
        await using var server = await LocalServer.StartAsync(
            Needs.Storage(database),
            "--Dispatch:Limits:MaxBacktestDays=1",
            "--Dispatch:Limits:MaxDispatchSeconds=5"
        );
        await server.StoreExamplesAsync();
        var dispatch = (await server.Client.DispatchAsync(Cases.Request() with { ScenarioSet = "tomorrow" })).Id;
        await server.Api.PutDayDispatchAsync("mv", new(2025, 6, 21), new() { Id = dispatch });
        var (coordinator, random, bodies) = (
            await server.KeyAsync(Roles.Coordinator, "lv"),
            new CsCheck.PCG(1, 7),
            Bodies()
        );
        await FinishCoordinationAsync(server, coordinator, bodies[typeof(CoordinationRequest)]);
        var endpoints = ((IEndpointRouteBuilder)server.App)
            .DataSources.SelectMany(source => source.Endpoints)
            .Cast<RouteEndpoint>()
            .Where(endpoint => endpoint.RoutePattern.RawText.StartsWith("/v1", StringComparison.Ordinal));
        foreach (var endpoint in endpoints)
        {
            var (method, pattern) = (
                endpoint.Metadata.GetMetadata<HttpMethodMetadata>().HttpMethods[0],
                endpoint.RoutePattern.RawText
            );
            var (type, isCoordination) = (
                endpoint.Metadata.GetMetadata<BodyMetadata>()?.Type,
                pattern.Contains("coordinations", StringComparison.Ordinal)
            );
            var parameters = endpoint
                .Metadata.GetOrderedMetadata<Microsoft.AspNetCore.Http.Metadata.IParameterBindingMetadata>()
                .Where(parameter => parameter.HasTryParse)
                .Select(parameter => parameter.Name)
                .Append("other")
                .ToArray();
            var id =
                method == "DELETE" ? "gone"
                : pattern.Contains("dispatches", StringComparison.Ordinal) ? dispatch
                : isCoordination && pattern.Split('/')[^1] is "offers" or "request" or "plan" or "help" ? "finished"
                : "mv";
            for (var round = 0; round < (type is null ? Rounds / 6 : Rounds); round++)
            {
                var path =
                    pattern
                        .Replace("{id}", id)
                        .Replace("{name}", "tomorrow")
                        .Replace("{network}", "lv")
                        .Replace("{round}", "2")
                        .Replace("{date}", "2025-06-21")
                    + (
                        type is null || round % 10 == 9
                            ? $"?{Pick(random, parameters)}="
                                + Uri.EscapeDataString(Pick(random, [.. Oddities.Select(text => text.Trim('"')), "\0"]))
                            : ""
                    );
                var body = type is null
                    ? null
                    : Mutate(bodies.GetValueOrDefault(type) ?? Examples.Of(type).ToJsonString(), random);
                if (type == typeof(RoundRequest))
                {
                    await server.SendAsync(
                        "PUT",
                        "/v1/coordinations/mv",
                        bodies[typeof(CoordinationRequest)],
                        coordinator
                    );
                    await server.SendAsync(
                        "PUT",
                        "/v1/coordinations/mv/rounds/1",
                        """{"kind": "linearize"}""",
                        coordinator
                    );
                }

                var answer = await server.SendAsync(
                    method,
                    path,
                    body,
                    isCoordination ? coordinator : ServerProcess.AdminKey
                );
                Assert.True((int)answer.StatusCode < 500, $"{method} {path} answered {answer.StatusCode} to {body}");
                if (
                    answer.IsSuccessStatusCode
                    && type is not null
                    && pattern.StartsWith("/v1/networks", StringComparison.Ordinal)
                )
                {
                    await UseWhatWasAcceptedAsync(server, body);
                }
            }
        }

        // A day of minutes is a valid request, but its 1,440 setpoint calls take minutes.
        await foreach (
            var slow in server
                .Client.ListBacktestsAsync()
                .Where(job => job.Request.Scenarios?.StepMinutes == 1 && job.FinishedAt is null)
        )
        {
            await server.Api.CancelBacktestAsync(slow.Id);
        }

        await Check.EventuallyAsync(async () =>
            await server
                .Client.ListDispatchesAsync()
                .AllAsync(job => job.FinishedAt is not null || job.CoordinatedBy is not null)
            && await server.Client.ListBacktestsAsync().AllAsync(job => job.FinishedAt is not null)
        );
        Assert.Empty(
            await server
                .Client.ListDispatchesAsync()
                .Cast<Job>()
                .Concat(server.Client.ListBacktestsAsync())
                .Where(job => job.Error?.Code == ProblemCodes.InternalError)
                .ToListAsync()
        );
    }

    [Fact]
    public async Task Mutated_and_truncated_files_give_a_4xx_or_something_valid()
    {
        using var workbook = new MemoryStream();
        workbook.SaveAs(
            Enumerable.Range(0, 9).Select(hour => new { Time = new DateTime(2025, 3, 30, hour, 0, 0), kW = hour / 2.0 })
        );
        var real = (
            (string[])
                [
                    "grids/pandapower/feature_status_scaling.json",
                    "grids/pandapower/feature_switches.json",
                    "grids/matpower/case18.m",
                ]
        )
            .Select(Needs.Reference)
            .Select(File.ReadAllBytes);
        var exports = Directory
            .GetFiles(Needs.Reference("history/as-found"))
            .Concat(
                Directory.GetFiles(Needs.Reference("history/faults")).Where(file => new FileInfo(file).Length < 2500)
            )
            .Order()
            .Select(file => File.ReadAllBytes(file).Take(1500).ToArray());
        (string Path, byte[] File)[] samples =
        [
            .. real.Concat([
                    Encoding.UTF8.GetBytes(Formats.GridSamples.Matpower),
                    Encoding.UTF8.GetBytes(Formats.GridSamples.Pandapower(1, 1)),
                ])
                .Select(file => ("/v1/network-imports?id=grid&split=true", file)),
            .. exports
                .Concat([workbook.ToArray(), Encoding.UTF8.GetBytes(Formats.MarketSamples.TwoDays)])
                .Select(file => ("/v1/networks/mv/history?dryRun=true", file)),
        ];
        await using var server = await LocalServer.StartAsync();
        await server.StoreExamplesAsync();
        var random = new CsCheck.PCG(1, 8);
        foreach (var (path, original) in samples.SelectMany(sample => Enumerable.Repeat(sample, Rounds)))
        {
            List<byte> file = [.. original];
            for (var change = random.Next(4); change < 4; change++)
            {
                var place = (int)random.Next((uint)file.Count);
                file.RemoveRange(
                    place,
                    Math.Min(file.Count - place - 1, Pick(random, [0, 1, 1, 1, 1, 1, 5, 40, 1 << 20]))
                );
                file.InsertRange(
                    place,
                    Encoding.Latin1.GetBytes(
                        Pick(
                            random,
                            ["", "0", "9", "-", ",", ";", "\n", "\"", "e99", ":", "[", "]", "\u00ff", "\0", ".", " "]
                        )
                    )
                );
            }

            var answer = await server.SendBytesAsync("POST", path, [.. file]);
            var flow =
                answer.IsSuccessStatusCode && path.Contains("imports", StringComparison.Ordinal)
                    ? await server.SendAsync("POST", "/v1/networks/grid/power-flow", "{}")
                    : answer;
            Assert.True(
                (int)answer.StatusCode < 500 && (int)flow.StatusCode < 500,
                $"{path} failed on {Encoding.Latin1.GetString([.. file.Take(2000)])}"
            );
        }
    }

    private static async Task UseWhatWasAcceptedAsync(LocalServer server, string body)
    {
        foreach (
            var (path, request) in new[]
            {
                ("networks/mv/power-flow", "{}"),
                ("dispatches", Examples.Of(typeof(DispatchRequest)).ToJsonString()),
            }
        )
        {
            Assert.True(
                (int)(await server.SendAsync("POST", $"/v1/{path}", request)).StatusCode < 500,
                $"{path} failed after {body}"
            );
        }

        await server.StoreExamplesAsync();
    }

    private static T Pick<T>(CsCheck.PCG random, T[] choices) => choices[random.Next((uint)choices.Length)];

    private static string Mutate(string json, CsCheck.PCG random)
    {
        static IEnumerable<JsonNode> Below(JsonNode node) =>
            (
                node switch
                {
                    JsonObject fields => fields.Select(field => field.Value),
                    JsonArray items => items.Take(3),
                    _ => [],
                }
            ).SelectMany(child => Below(child).Prepend(child));
        var root = JsonNode.Parse(json);
        var node = Pick(random, [.. Below(root)]);
        var kind = random.Next(10);
        _ =
            kind == 0 && node.Parent is JsonObject parent
                ? parent.Remove(node.GetPropertyName())
                : kind == 0 && node.Parent.AsArray().Remove(node);
        node.ReplaceWith("@@");
        return kind == 1
            ? json[..(int)random.Next((uint)json.Length)]
            : root.ToJsonString()
                .Replace(
                    "\"@@\"",
                    Pick(
                        random,
                        node.GetValueKind() == System.Text.Json.JsonValueKind.Number && kind > 3
                            ? Oddities[1..10]
                            : Oddities
                    )
                );
    }

    // With a fresh reading, so that the calls on the day get as far as a solve.
    private static async Task FinishCoordinationAsync(LocalServer server, string key, string opening)
    {
        const string Finish = """
            {"kind": "finish", "outcome": {"converged": true, "passes": 1, "acGapKva": 0,
             "admm": {"iterations": 0, "converged": true, "history": []}}}
            """;
        foreach (
            var (path, body) in new[]
            {
                ("", opening),
                ("/rounds/1", """{"kind": "linearize"}"""),
                ("/rounds/2", Finish),
            }
        )
        {
            (await server.SendAsync("PUT", $"/v1/coordinations/finished{path}", body, key)).EnsureSuccessStatusCode();
        }

        await server.Api.GetSetpointsAsync(
            "finished",
            new()
            {
                Time = Evening,
                Networks = new() { ["lv"] = new() { Soc = new() { ["bess"] = 0.5 } } },
            }
        );
    }

    // Fuller than the examples, so that optional fields are tried too.
    private static Dictionary<Type, string> Bodies() =>
        new()
        {
            [typeof(Network)] = File.ReadAllText(Path.Combine(Shell.Repository, "examples/mv.network.json")),
            [typeof(ScenarioSet)] = File.ReadAllText(Path.Combine(Shell.Repository, "examples/mv.scenarios.json")),
            [typeof(GenerateRequest)] = """
                {"date": "2025-06-21", "count": 2, "reduceTo": 1, "stepMinutes": 60, "seed": 1,
                 "knownUntil": "2025-06-20T00:00:00Z", "holidays": ["2025-06-09"], "country": "CH",
                 "connectionVoltage": {"minPu": 0.99}, "referenceDates": ["2025-06-10", "2025-06-11"]}
                """,
            [typeof(DispatchRequest)] = """
                {"network": "mv", "scenarioSet": "tomorrow", "method": "admm", "initialSoc": {"mv": {"bess": 0.3}},
                 "downstreamWeight": 0.02, "batteryEffort": 0.001, "maxPasses": 3,
                 "timeLimitSeconds": 2, "admm": {"rho": 0.1, "maxIterations": 4, "toleranceKw": 1, "accelerate": true}}
                """,
            [typeof(SetpointRequest)] = """
                {"time": "2025-06-21T20:20:00+02:00",
                 "networks": {"lv": {"unavailable": ["bess"], "reactiveKvar": {"homes": 9}},
                 "mv": {"activeKw": {"solar": 9}, "soc": {"bess": 0.4}, "connectionKw": 600,
                 "connectionVoltagePu": 1, "curtailedKw": {"solar": 1}, "batteries": {"bess": {"activeKw": 5}}}}}
                """,
            [typeof(BacktestRequest)] = """
                {"network": "mv", "from": "2025-06-20", "to": "2025-06-20", "methods": ["centralized"],
                 "scenarios": {"count": 2, "stepMinutes": 360}, "toleranceKw": 5}
                """,
            [typeof(CoordinationRequest)] = """
                {"protocolVersion": 2, "network": "lv", "scenarioSet": "tomorrow", "byRoutine": true,
                 "referenceDates": ["2025-06-07", "2025-06-14", "2025-06-15"],
                 "start": "2025-06-21T00:00:00+02:00", "stepMinutes": 60, "steps": 24,
                 "probabilities": [0.3333333, 0.3333333, 0.3333334], "nominalKv": 20}
                """,
            [typeof(OfferRequest)] = Check.Json(
                new OfferRequest
                {
                    Time = Evening,
                    ForRevision = false,
                    InForce = true,
                }
            ),
            [typeof(HelpRequest)] = Check.Json(
                new HelpRequest
                {
                    Time = Evening,
                    ConnectionKw = 100,
                    ConnectionKvar = 30,
                    AskedKw = 0,
                }
            ),
            [typeof(AgreedPlan)] = Check.Json(
                new AgreedPlan
                {
                    Time = Evening,
                    LeadMinutes = 60,
                    WindowMinutes = 60,
                    PlanKw = [.. Enumerable.Repeat(100.0, 24)],
                }
            ),
            [typeof(RoundRequest)] = Check.Json(
                new RoundRequest
                {
                    Kind = RoundKinds.Solve,
                    Rho = 0.1,
                    RhoMean = 0.003,
                    Stiffness = new int[216],
                    Anchors = new int[216],
                    LimitPrice = 2e4,
                    LossPrices = [.. Enumerable.Repeat(1.0, 72)],
                    VoltageScaleKw = 1e4,
                    Trial = false,
                    Target = new()
                    {
                        ActiveKw = new double[72],
                        ReactiveKvar = new double[72],
                        VoltagePu = [.. Enumerable.Repeat(1.0, 72)],
                    },
                }
            ),
        };
}
