using System.Net;
using System.Net.Http.Json;
using System.Text;

namespace Dispatch.Tests.Server;

/// <summary>What every resource does, on both databases.</summary>
public class ConventionTests
{
    public static TheoryData<string> Databases => ["sqlite", "postgres"];

    [Fact]
    public async Task A_400_lists_every_fault_by_its_path()
    {
        await using var server = await LocalServer.StartAsync();
        var response = await server.SendAsync(
            "PUT",
            "/v1/networks/mv",
            """
            {"connection": {"bus": "a"}, "timeZone": "Mars",
             "buses": [{"id": "a", "nominalKv": 20, "maxVoltage": 1.05}, {"id": "a", "nominalKv": "20"}],
             "lines": [{"id": "l", "from": "a", "to": "N44", "lengthKm": -1, "resistanceOhmPerKm": 1}]}
            """
        );
        var problem = await response.Content.ReadFromJsonAsync<Problem>();
        Assert.Equal(
            (400, ProblemCodes.InvalidRequest, "application/problem+json"),
            (problem.Status, problem.Code, response.Content.Headers.ContentType.MediaType)
        );
        Assert.Equal(
            [
                "buses[0].maxVoltage",
                "buses[1].id",
                "buses[1].nominalKv",
                "lines[0].lengthKm",
                "lines[0].reactanceOhmPerKm",
                "lines[0].to",
                "timeZone",
            ],
            problem.Errors.Keys.Order()
        );
        Assert.Equal(["no bus \"N44\""], problem.Errors["lines[0].to"]);
        Assert.Contains(
            "dry_run",
            await (
                await server.SendAsync("POST", "/v1/network-imports?id=a&dry_run=true", "")
            ).Content.ReadAsStringAsync()
        );
        Assert.Contains(
            "\"limit\"",
            await (await server.SendAsync("GET", "/v1/networks?limit=many")).Content.ReadAsStringAsync()
        );
    }

    [Theory]
    [MemberData(nameof(Databases))]
    public async Task Put_creates_replaces_and_honours_versions(string database)
    {
        await using var server = await LocalServer.StartAsync(Needs.Storage(database));
        var created = await server.SendAsync("PUT", "/v1/networks/mv", Check.Json(Cases.Small().Networks["mv"]));
        var read = await (await server.SendAsync("GET", "/v1/networks/mv")).Content.ReadAsStringAsync();
        var racing = await Task.WhenAll(
            Enumerable
                .Range(0, 6)
                .Select(_ =>
                    server.SendAsync("PUT", "/v1/networks/mv", read, headers: ("If-Match", created.Headers.ETag.Tag))
                )
        );
        Assert.Equal(HttpStatusCode.Created, created.StatusCode);
        Assert.Equal([200, 412, 412, 412, 412, 412], racing.Select(response => (int)response.StatusCode).Order());
    }

    [Theory]
    [MemberData(nameof(Databases))]
    public async Task Lists_come_in_pages_and_what_is_in_use_is_not_deleted(string database)
    {
        await using var server = await LocalServer.StartAsync(Needs.Storage(database));
        await server.Client.StoreAsync(Cases.Small());
        var first = await server.Api.ListNetworksAsync(limit: 2);
        var second = await server.Api.ListNetworksAsync(2, first.NextCursor);
        Assert.Equal(["lv1", "lv2", "mv"], first.Items.Concat(second.Items).Select(network => network.Id));
        Assert.Null(second.NextCursor);
        await Check.RefusedAsync(ProblemCodes.InUse, "network \"mv\"", () => server.Api.DeleteNetworkAsync("lv1"));
        await server.Api.DeleteNetworkAsync("mv");
        await server.Api.DeleteNetworkAsync("lv1");
        await Check.RefusedAsync(ProblemCodes.NotFound, "lv1", () => server.Api.GetScenarioSetAsync("lv1", "day"));
        Assert.Equal(
            ["deleteNetwork /v1/networks/lv1 admin", "deleteNetwork /v1/networks/mv admin"],
            (await server.Api.ListAuditAsync(2)).Items.Select(entry =>
                $"{entry.Action} {entry.Resource} {entry.KeyName}"
            )
        );
    }

    [Theory]
    [MemberData(nameof(Databases))]
    public async Task A_dispatch_starts_once_and_keeps_its_inputs(string database)
    {
        await using var server = await LocalServer.StartAsync(Needs.Storage(database));
        await server.Client.StoreAsync(Cases.Small());
        var answers = await Task.WhenAll(
            Enumerable
                .Range(0, 4)
                .Select(_ =>
                    server.SendAsync(
                        "POST",
                        "/v1/dispatches",
                        Check.Json(Cases.Request()),
                        headers: ("Idempotency-Key", "once")
                    )
                )
        );
        await server.Api.DeleteNetworkAsync("mv");
        var id = Assert.Single((await server.Api.ListDispatchesAsync()).Items).Id;
        Assert.All(answers, answer =>
            Assert.Equal(
                (HttpStatusCode.Accepted, $"/v1/dispatches/{id}", true),
                (answer.StatusCode, $"{answer.Headers.Location}", answer.Headers.RetryAfter is not null)
            )
        );
        await Check.RefusedAsync(ProblemCodes.Conflict, "another request", () =>
            server.Api.StartDispatchAsync(Cases.Request(DispatchMethods.Admm), "once")
        );
        await server.Client.WaitForDispatchAsync(id);
        Check.SamePlans(Cases.Small().Plan(Cases.Request()), await server.Api.GetDispatchResultAsync(id), 1e-6);
        var csv = (await server.Api.GetPlanCsvAsync(id, "lv1")).Split("\r\n", StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal((13, "step,start,planKw,planKvar"), (csv.Length, csv[0]));
        Assert.StartsWith(
            FormattableString.Invariant(
                $"1,2025-06-16T02:00:00+02:00,{(await server.Api.GetPlanAsync(id, "lv1")).Items[1].PlanKw},"
            ),
            csv[2]
        );
    }

    [Theory]
    [InlineData(Solvers.Clarabel)]
    [InlineData(Solvers.Structured)]
    public async Task A_running_solve_can_be_cancelled_or_run_out_of_time_and_frees_its_place(string solver)
    {
        await using var server = await LocalServer.StartAsync("--Dispatch:Limits:MaxConcurrentJobs=1");
        await server.Client.StoreAsync(Cases.Synthetic(feeders: 12, scenarios: 14));
        var id = (await server.Api.StartDispatchAsync(Cases.Request() with { Solver = solver })).Id;
        await Check.EventuallyAsync(async () => (await server.Api.GetDispatchAsync(id)).Progress?.Pass >= 1);
        Assert.Equal(JobStates.Cancelled, (await server.Api.CancelDispatchAsync(id)).State);
        await Check.RefusedAsync(ProblemCodes.TimeLimit, "timeLimitSeconds", () =>
            server.Client.DispatchAsync(Cases.Request() with { TimeLimitSeconds = 0.05 })
        );
        await Check.RefusedAsync(ProblemCodes.NotReady, "cancelled", () => server.Api.GetDispatchResultAsync(id));
    }

    [Fact]
    public async Task Inputs_that_do_not_fit_each_other_are_refused_at_the_start()
    {
        await using var server = await LocalServer.StartAsync();
        Task Refused(string words) =>
            Check.RefusedAsync(ProblemCodes.InconsistentInputs, words, () =>
                server.Api.StartDispatchAsync(Cases.Request())
            );
        await server.Client.StoreAsync(Cases.Small(), "mv", "lv1");
        await Refused("no network \"lv2\"");
        await server.Client.StoreAsync(Cases.Synthetic(), "lv2");
        await Refused("has stepMinutes 15, where the dispatch has 120");
        await server.Client.StoreAsync(
            Cases.Small().With("lv2", network => network with { Loads = [network.Loads[0] with { Profile = "shops" }] })
        );
        await Refused("no profile \"shops\"");
        await server.Client.StoreAsync(
            Cases.Small().With("lv2", network => network with { Downstream = [new() { Bus = "R0", Network = "mv" }] })
        );
        await Refused("feeds itself");
    }

    [Theory]
    [MemberData(nameof(Databases))]
    public async Task An_upload_is_stored_whole_or_not_at_all_and_a_repeat_changes_nothing(string database)
    {
        await using var server = await LocalServer.StartAsync(Needs.Storage(database));
        await server.Client.StoreAsync(Cases.Small(), "mv");
        Task<HistoryImport> Upload(string rows, bool dryRun = false) =>
            server.Api.ImportHistoryAsync(
                "mv",
                new MemoryStream(Encoding.UTF8.GetBytes(rows)),
                new() { TimeZone = "UTC", DryRun = dryRun }
            );
        const string Name = "a'; --<b> [kW]",
            Rows = $"time,{Name}\n2025-01-01 00:00,1\n2025-01-01 00:15,0\n2025-01-01 00:45,4";
        await Upload(Rows);
        var changes = (await server.Api.ListAuditAsync()).Items.Length;
        await Upload(Rows);
        await Upload(Rows.Replace(",4", ",9"), dryRun: true);
        await Check.RefusedAsync(ProblemCodes.Conflict, "do not line up", () =>
            Upload($"time,b [kW],{Name}\n2025-01-01 00:05,1,1\n2025-01-01 01:05,1,1")
        );
        Assert.Equal(changes, (await server.Api.ListAuditAsync()).Items.Length);
        await Upload($"time,{Name}\n2025-01-01 00:45,5\n2025-01-01 01:00,6");
        Assert.Equal([1, 0, null, 5, 6], (await server.Api.GetHistoryValuesAsync("mv", Name)).Values);
        var summary = Assert.Single((await server.Api.ListHistoryAsync("mv")).Items);
        Assert.Equal((4, 1, 3.0), (summary.Values, summary.Gaps, summary.Mean));
    }

    [Theory]
    [MemberData(nameof(Databases))]
    public async Task Retention_deletes_finished_work_and_metrics_count_it(string database)
    {
        await using var server = await LocalServer.StartAsync(
            Needs.Storage(database),
            "--Dispatch:RetentionDays=0.00001"
        );
        await server.Client.StoreAsync(Cases.Small());
        await server.Api.StartDispatchAsync(Cases.Request());
        await Check.EventuallyAsync(async () => (await server.Api.ListDispatchesAsync()).Items.Length == 0);
        var metrics = await server.Api.GetMetricsAsync();
        Assert.All(
            [
                "dispatch_jobs_queued",
                "dispatch_solve_duration_seconds_count",
                "dispatch_iterations_sum",
                "dispatch_jobs_failures_total",
            ],
            name => Assert.Contains(name, metrics)
        );
        Assert.Equal(3, (await server.Api.ListNetworksAsync()).Items.Length);
    }
}
