using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Dispatch.Client;
using Dispatch.Server.Jobs;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Dispatch.Tests.Promises;

/// <summary>What a release stored opens whole, and its unfinished work goes on.</summary>
public class StoragePromiseTests
{
    public static MatrixTheoryData<string, string> Backups =>
        new(ApiPromiseTests.Releases.Select(row => row.Data), ["sqlite", "postgres"]);

    [Theory]
    [MemberData(nameof(Backups))]
    public async Task A_backup_of_a_release_gives_the_same_answers_and_goes_on_with_its_work(
        string release,
        string database
    )
    {
        using var scratch = new ServerProcess();
        string[] place = [Needs.Storage(database), $"--Dispatch:DataDirectory={Path.Combine(scratch.Folder, "data")}"];
        ZipFile.ExtractToDirectory(Path.Combine(ApiPromiseTests.FolderOf(release), $"{database}.zip"), scratch.Folder);
        var stored = JsonSerializer.Deserialize<Recorded>(
            File.ReadAllBytes(Path.Combine(scratch.Folder, "stored.json")),
            DispatchJson.Options
        );
        await Shell.OutputAsync("dotnet", [ServerProcess.Program, "restore", scratch.Folder, .. place]);

        // The open coordination has been silent since it was recorded.
        await using var server = await LocalServer.StartAsync([
            .. place,
            "--Dispatch:Limits:MaxDispatchSeconds=1e10",
            "--Dispatch:Limits:MaxConcurrentJobs=2",
        ]);
        Assert.InRange(stored.Answers.Count, 25, 1000);
        foreach (var (path, answer) in stored.Answers)
        {
            Holds(
                path,
                JsonNode.Parse(answer),
                JsonNode.Parse(await (await server.SendAsync("GET", $"/v1/{path}")).Content.ReadAsStringAsync())
            );
        }

        // Each dispatch has gained its day, and one that had finished can be put in force.
        var dispatches = await server.Client.ListDispatchesAsync().ToListAsync();
        Assert.All(dispatches, dispatch => Assert.Equal(new DateOnly(2025, 6, 21), dispatch.Day));
        var done = dispatches.First(dispatch => dispatch is { State: JobStates.Succeeded, Network: "mv" });
        Assert.Equal(
            (await server.Api.GetPlanAsync(done.Id)).Items.Select(step => step.PlanKw),
            (await server.Api.PutDayDispatchAsync("mv", done.Day.Value, new() { Id = done.Id })).PlanKw
        );

        Assert.True(
            (await server.Client.WaitForDispatchAsync(stored.Queued).WaitAsync(TimeSpan.FromMinutes(2))).Converged
        );
        await Check.EventuallyAsync(async () =>
            (await server.Api.GetDispatchAsync(stored.Running)) is { State: JobStates.Running } job
            && job.StartedAt > DateTimeOffset.UtcNow.AddMinutes(-5)
        );
        await server.Api.CancelDispatchAsync(stored.Running);

        using DispatchClient viewer = new(server.Url, stored.Keys["viewer"]),
            aggregator = new(server.Url, stored.Keys["coordinator"]);
        Assert.Equal("lv", (await viewer.ListNetworksAsync().SingleAsync()).Id);
        var flow = await aggregator.Api.PlayRoundAsync(
            "open",
            4,
            new() { Kind = RoundKinds.Flow, VoltagePu = [.. Enumerable.Repeat(1.0, 72)] }
        );
        Check.Near(
            (await server.Api.GetDispatchResultAsync("finished"))
                .Networks[0]
                .Scenarios.SelectMany(scenario => scenario.ConnectionKw),
            flow.Connection.ActiveKw,
            0.05
        );
        Assert.False(flow.SolveAgain);
        var measured = new Dictionary<string, Measurements> { ["lv"] = new() { Soc = new() { ["bess"] = 0.5 } } };
        Assert.False(
            (
                await server.Api.GetSetpointsAsync(
                    "finished",
                    new() { Time = new(2025, 6, 21, 12, 0, 0, default), Networks = measured }
                )
            ).Fallback
        );
        Assert.Equal($"Bearer {stored.Keys["participant"]}", await KeySentToParticipantAsync(server));
    }

    // The server offers no job to Quartz that Quartz already has, so the queued job above runs only by this name.
    [Theory]
    [MemberData(nameof(ApiPromiseTests.Releases), MemberType = typeof(ApiPromiseTests))]
    public async Task The_type_that_a_release_queued_its_jobs_under_is_still_the_one_that_runs_them(string release)
    {
        using var scratch = new ServerProcess();
        ZipFile.ExtractToDirectory(Path.Combine(ApiPromiseTests.FolderOf(release), "sqlite.zip"), scratch.Folder);
        using var database = new Database(scratch.Folder, null);
        await using var db = database.Open();
        var name = await db
            .Database.SqlQuery<string>(
                $"""
                SELECT JOB_CLASS_NAME AS Value FROM QRTZ_JOB_DETAILS JOIN Jobs ON Id = JOB_NAME
                WHERE State = 'queued' AND JOB_GROUP = 'turn-' || Turn
                """
            )
            .SingleAsync();
        Assert.Equal(typeof(Ticket), Type.GetType(name));
    }

    // An answer may gain fields, and a list items, but nothing that it had may change.
    private static void Holds(string place, JsonNode before, JsonNode now)
    {
        switch (before)
        {
            case JsonObject fields when now is JsonObject:
                Assert.All(fields, field => Holds($"{place}.{field.Key}", field.Value, now[field.Key]));
                break;
            case JsonArray items
                when now is JsonArray present
                    && (present.Count == items.Count || (present.Count > items.Count && IsNewestFirst(place))):
                Assert.All(items.Zip(present.TakeLast(items.Count)), pair =>
                    Holds($"{place}[]", pair.First, pair.Second)
                );
                break;
            default:
                Assert.True(
                    JsonNode.DeepEquals(before, now),
                    $"{place} was {before?.ToJsonString()}, and is {now?.ToJsonString()}"
                );
                break;
        }
    }

    private static bool IsNewestFirst(string place) => place is "dispatches.items" or "audit.items";

    // The API would ask for the key again with a new address, so the address is changed in the database.
    private static async Task<string> KeySentToParticipantAsync(LocalServer server)
    {
        string sent = null;
        await using var mock = await MockServer.StartAsync(context =>
        {
            sent = context.Request.Headers.Authorization;
            return Task.CompletedTask;
        });
        await using var db = server.App.Services.GetRequiredService<Database>().Open();
        await db.Participants.ExecuteUpdateAsync(row =>
            row.SetProperty(participant => participant.Url, mock.Urls.First())
        );
        await server.Api.PutNetworkAsync(
            "mv",
            await server.Api.GetNetworkAsync("mv") with
            {
                Downstream = [new() { Bus = "end", Participant = "neighbour" }],
            }
        );
        await Check.RefusedAsync(ProblemCodes.ParticipantFailed, "not of this protocol", () =>
            server.Client.DispatchAsync(Cases.Request(DispatchMethods.Admm) with { ScenarioSet = "tomorrow" })
        );
        return sent;
    }

    private sealed record Recorded(
        Dictionary<string, string> Answers,
        Dictionary<string, string> Keys,
        string Running,
        string Queued
    );
}
