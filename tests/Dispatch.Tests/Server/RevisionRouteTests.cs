using System.Text.Json.Nodes;
using Dispatch.Server.Storage;
using Dispatch.Tests.Planning;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Dispatch.Tests.Server;

public class RevisionRouteTests
{
    [Theory]
    [MemberData(nameof(ConventionTests.Databases), MemberType = typeof(ConventionTests))]
    public async Task Revisions_are_numbered_stored_followed_and_safe_to_repeat(string database)
    {
        await using var server = await LocalServer.StartAsync(Needs.Storage(database));
        var (api, (id, result)) = (server.Api, await DispatchAsync(server));
        Assert.Equal(0, (await api.RevisePlanAsync(id, RevisionTests.At(5, 0.5))).Number);

        // Each is sent twice at once.
        List<Revision> answers = [];
        foreach (var request in new[] { 6, 10, 14 }.Select(hour => RevisionTests.At(hour, 0.15)))
        {
            answers.AddRange(await Task.WhenAll(api.RevisePlanAsync(id, request), api.RevisePlanAsync(id, request)));
        }

        var respelt = RevisionTests.At(6, 0.15);
        respelt.Networks["mv"] = respelt.Networks["mv"] with
        {
            ActiveKw = new() { ["solar"] = 0, ["load"] = 100 },
        };
        answers.Add(
            await api.RevisePlanAsync(id, respelt with { Time = respelt.Time.ToOffset(TimeSpan.FromHours(2)) })
        );
        Assert.Equal([1, 1, 2, 2, 3, 3, 1], answers.Select(answer => answer.Number));
        var stored = await server.Client.ListRevisionsAsync(id).ToListAsync();
        Assert.Equal([1, 2, 3], stored.Select(revision => revision.Number));
        Assert.All(answers, answer => Assert.Equal(Check.Json(stored[answer.Number - 1]), Check.Json(answer)));
        var unchanged = await api.RevisePlanAsync(id, RevisionTests.At(18, 0.5));
        Assert.Equal((3, 0), (unchanged.Number, unchanged.RevisedKwh));
        var page = await api.ListRevisionsAsync(id, limit: 2);
        Assert.Equal(3, Assert.Single((await api.ListRevisionsAsync(id, cursor: page.NextCursor)).Items).Number);

        var inForce = await api.GetPlanAsync(id);
        Assert.Equal([7, 11, 15], inForce.Items.Where(step => step.PlanKw > 130).Select(step => step.Step));
        Assert.Equal(3, inForce.Revision);
        Assert.Equal(
            stored[0].Networks[0].PlanKw,
            (await api.GetPlanAsOfAsync(id, 1)).Items.Select(step => step.PlanKw)
        );
        Assert.Equal(result.Networks[0].PlanKw, (await api.GetPlanAsOfAsync(id, 0)).Items.Select(step => step.PlanKw));
        Assert.Equal(Check.Json(result), Check.Json(await api.GetDispatchResultAsync(id)));
        var csv = await server.SendAsync("GET", $"/v1/dispatches/{id}/plan", headers: ("Accept", "text/csv"));
        Assert.Equal("3", csv.Headers.GetValues("Dispatch-Revision").Single());
        Assert.Contains("T07:00:00+00:00,140.", await csv.Content.ReadAsStringAsync());

        var reading = RevisionTests.At(7.5, 0.2);
        var setpoints = await api.GetSetpointsAsync(id, new() { Time = reading.Time, Networks = reading.Networks });
        Assert.Equal((3, inForce.Items[7].PlanKw), (setpoints.Revision, setpoints.Networks[0].PlanKw));
        Assert.Equal(100 - inForce.Items[7].PlanKw, setpoints.Networks[0].Batteries["bess"].ActiveKw, 0.01);

        Assert.Equal(3, await server.Client.ListAuditAsync().CountAsync(entry => entry.Action == "revisePlan"));
        Assert.Matches(@"dispatch_revisions_stored_total.* 3\b", await api.GetMetricsAsync());
        await api.DeleteDispatchAsync(id);
        await using var db = server.App.Services.GetRequiredService<Database>().Open();
        Assert.Equal(0, await db.Revisions.CountAsync());
    }

    [Theory]
    [MemberData(nameof(ConventionTests.Databases), MemberType = typeof(ConventionTests))]
    public async Task Rivals_each_start_from_the_plan_of_the_one_before(string database)
    {
        await using var server = await LocalServer.StartAsync(Needs.Storage(database));
        var (id, result) = await DispatchAsync(server);
        double[] socs = [0.1, 0.85, 0.15, 0.9];
        await Task.WhenAll(socs.Select(soc => server.Api.RevisePlanAsync(id, RevisionTests.At(6, soc))));
        var stored = await server.Client.ListRevisionsAsync(id).ToListAsync();
        Assert.InRange(stored.Count, 2, 4);
        Assert.Equal(Enumerable.Range(1, stored.Count), stored.Select(revision => revision.Number));
        var plans = stored
            .Select(revision => revision.Networks[0].PlanKw[7])
            .Prepend(result.Networks[0].PlanKw[7])
            .ToList();
        Check.Near(
            plans.Zip(plans.Skip(1), (before, after) => Math.Abs(after - before)),
            stored.Select(revision => revision.RevisedKwh),
            1e-9
        );
    }

    [Fact]
    public async Task What_cannot_be_revised_is_refused_and_stores_nothing()
    {
        await using var server = await LocalServer.StartAsync("--Dispatch:RevisionSeconds=0");
        var (api, id, low) = (server.Api, (await DispatchAsync(server)).Id, RevisionTests.At(6, 0.15));
        Task RefusedAsync(string words, RevisionRequest request) =>
            Check.RefusedAsync(ProblemCodes.InvalidRequest, words, () => api.RevisePlanAsync(id, request));
        await RefusedAsync("leadMinutes: must be from 0 to 1440", low with { LeadMinutes = -1 });
        await RefusedAsync("windowMinutes: must be from 1", low with { WindowMinutes = 0 });
        await RefusedAsync("weight: must be from 0", low with { Weight = -0.1 });
        var vast = new SetpointRequest
        {
            Time = low.Time,
            Networks = new() { ["mv"] = new() { StepEnergyKwh = 1e12 } },
        };
        await RefusedAsync("earlier[0].networks.mv.stepEnergyKwh: is beyond", low with { Earlier = [vast] });
        await RefusedAsync(
            "earlier: must be at most 3000",
            low with
            {
                Earlier = [.. Enumerable.Repeat(vast with { Networks = [] }, 3001)],
            }
        );
        await Check.RefusedAsync(ProblemCodes.TimeLimit, "Dispatch:RevisionSeconds", () =>
            api.RevisePlanAsync(id, low)
        );
        await Check.RefusedAsync(ProblemCodes.NotFound, "no revision \"1\"", () => api.GetPlanAsOfAsync(id, 1));
        await Check.RefusedAsync(ProblemCodes.InvalidRequest, "revision: must be at least 0", () =>
            api.GetPlanAsOfAsync(id, -1)
        );
        Assert.Empty((await api.ListRevisionsAsync(id)).Items);
    }

    [Fact]
    public async Task A_remote_participants_plan_stays_on_both_servers()
    {
        await using LocalServer aggregator = await LocalServer.StartAsync(),
            owner = await LocalServer.StartAsync();
        await owner.Client.StoreAsync(Cases.Small(), "lv1");
        await Federation.JoinAsync(aggregator.Client, $"{owner.Url}", await owner.KeyAsync(Roles.Coordinator, "lv1"));
        var (id, result) = await aggregator.Client.DispatchAsync(Cases.Request(DispatchMethods.Admm));
        RevisionRequest NearlyEmpty(IEnumerable<string> networks) =>
            new()
            {
                Time = result.Start.AddHours(8),
                Networks = networks.ToDictionary(
                    network => network,
                    _ => new Measurements { Soc = new() { ["bess"] = 0.12 } }
                ),
            };
        string[] own = [.. result.Networks.Where(network => network.Remote != true).Select(network => network.Network)];
        var revision = await aggregator.Api.RevisePlanAsync(id, NearlyEmpty(own));
        Assert.Equal(own, revision.Networks.Select(network => network.Network));
        Assert.InRange(revision.RevisedKwh, 50, 1000);
        Assert.Equal(
            (await aggregator.Api.GetPlanAsOfAsync(id, 0, "lv1")).Items,
            (await aggregator.Api.GetPlanAsync(id, "lv1")).Items
        );

        var agreed = await owner.Client.ListDispatchesAsync().SingleAsync();
        await Check.RefusedAsync(ProblemCodes.Conflict, "agreed with another operator", () =>
            owner.Api.RevisePlanAsync(agreed.Id, NearlyEmpty(["lv1"]))
        );
    }

    [Fact]
    public async Task Backtests_are_causal_unless_they_were_stored_without_a_control()
    {
        await using var server = await LocalServer.StartAsync();
        await server.StoreExamplesAsync();
        var request = new BacktestRequest
        {
            Network = "mv",
            From = new(2025, 6, 18),
            To = new(2025, 6, 18),
            Methods = [DispatchMethods.Centralized],
            Scenarios = new() { Count = 3, StepMinutes = 120 },
        };
        var id = (await server.Api.StartBacktestAsync(request, "once")).Id;
        Assert.Equal(ControlModes.Causal, (await server.Client.WaitForBacktestAsync(id)).Request.Control);
        var header = (await server.Api.GetBacktestResultCsvAsync(id)).Split('\n')[0].Split(',');
        Assert.Equal(
            ["predictedCurtailedKwh", "controlledRevisedKwh", "failedDays", "withoutBatteriesMaxAbsErrorKw"],
            header[29..33]
        );

        await using var db = server.App.Services.GetRequiredService<Database>().Open();
        var (job, document) = (
            await db.Jobs.SingleAsync(),
            await db.Documents.SingleAsync(one => one.Name == DocumentRow.Result)
        );
        (job.Request, document.Body) = (
            Stored.Pack(request),
            Stored.Pack(AsInTheFirstVersion(JsonNode.Parse(document.Body)))
        );
        await db.SaveChangesAsync();
        var (old, result) = (
            await server.Api.StartBacktestAsync(request, "once"),
            await server.Api.GetBacktestResultAsync(id)
        );
        Assert.Equal((id, ControlModes.Ideal, ControlModes.Ideal), (old.Id, old.Request.Control, result.Control));
        Assert.Equal((0, null), (result.Totals[0].Controlled.RevisedKwh, result.Totals[0].WithoutBatteries));
        Assert.Equal(
            string.Join(',', header[..30]),
            (await server.Api.GetBacktestResultCsvAsync(id)).Split('\n')[0].TrimEnd()
        );

        Task RefusedAsync(string words, BacktestRequest wrong) =>
            Check.RefusedAsync(ProblemCodes.InvalidRequest, words, () => server.Api.StartBacktestAsync(wrong));
        await RefusedAsync("planAt: must be a time of day", request with { PlanAt = "24:00" });
        await RefusedAsync("batteryScale: must be 0, or", request with { BatteryScale = -1 });
        await RefusedAsync("revisions.windowMinutes", request with { Revisions = new() { WindowMinutes = 0 } });
        await RefusedAsync("control", request with { Control = "perfect" });
    }

    private static JsonNode AsInTheFirstVersion(JsonNode node)
    {
        Array.ForEach(["control", "revisedKwh", "withoutBatteries", "failedDays"], name =>
            (node as JsonObject)?.Remove(name)
        );
        var children = node is JsonObject fields ? fields.Select(field => field.Value) : node as JsonArray ?? [];
        children.OfType<JsonNode>().ToList().ForEach(child => AsInTheFirstVersion(child));
        return node;
    }

    internal static async Task<Dispatch.Client.Finished<DispatchResult>> DispatchAsync(LocalServer server)
    {
        await server.Client.StoreAsync(
            OneBus.Case(
                [
                    [.. Enumerable.Repeat(100.0, 24)],
                ],
                OneBus.Battery
            )
        );
        return await server.Client.DispatchAsync(Cases.Request() with { Objective = Objectives.Imbalance });
    }
}
