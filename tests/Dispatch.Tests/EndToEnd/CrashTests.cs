using System.Net.Http.Json;
using Dispatch.Planning.Backtesting;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Tests.EndToEnd;

public class CrashTests
{
    private static readonly DispatchRequest Endless = Cases.Request(DispatchMethods.Admm) with
    {
        Admm = new() { ToleranceKw = 1e-12, MaxIterations = 100_000 },
    };

    [Fact]
    public async Task Twenty_kills_lose_and_double_nothing_that_was_accepted()
    {
        using var server = await new ServerProcess("--Dispatch:Limits:MaxInterruptions=100").StartAsync();
        await server.Client.StoreAsync(Cases.Small());
        using var http = new HttpClient
        {
            BaseAddress = server.Url,
            DefaultRequestHeaders = { Authorization = new("Bearer", ServerProcess.AdminKey) },
        };
        var (random, network, accepted) = (new Random(20), Cases.RandomGrid(50, seed: 1), 0);

        // The write or start that a kill cuts off is sent again afterwards, as a client would.
        async Task WriteAsync(TaskCompletionSource answered)
        {
            for (var first = accepted; accepted < first + 4; accepted++)
            {
                (
                    await http.PutAsJsonAsync($"/v1/networks/n{accepted}", network, DispatchJson.Options)
                ).EnsureSuccessStatusCode();
                answered.TrySetResult();
                var start = new HttpRequestMessage(HttpMethod.Post, "/v1/dispatches")
                {
                    Content = new StringContent(Check.Json(Cases.Request())),
                    Headers = { { "Idempotency-Key", $"{accepted}" } },
                };
                (await http.SendAsync(start)).EnsureSuccessStatusCode();
            }
        }

        for (var kill = 0; kill < 20; kill++)
        {
            var answered = new TaskCompletionSource();
            var writing = WriteAsync(answered);
            await Task.WhenAny(answered.Task, writing);
            await Task.Delay(random.Next(1200));
            server.Kill();
            await writing.ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
            );
            await server.StartAsync();
        }

        await WriteAsync(new());
        var (dispatches, expected) = (
            await server.Client.ListDispatchesAsync().ToListAsync(),
            Cases.Small().Plan(Cases.Request())
        );
        Assert.Equal(
            (accepted, accepted + 3),
            (dispatches.Count, await server.Client.ListNetworksAsync().CountAsync())
        );
        foreach (var dispatch in dispatches)
        {
            await server.Client.WaitForDispatchAsync(dispatch.Id).WaitAsync(TimeSpan.FromMinutes(2));
            Check.SamePlans(expected, await server.Client.Api.GetDispatchResultAsync(dispatch.Id), 1e-6);
        }

        Assert.Contains("was interrupted", server.Log);
    }

    [Fact]
    public async Task A_stop_signal_does_not_count_against_a_job_and_too_many_crashes_do()
    {
        using var server = await new ServerProcess(
            "--Dispatch:Limits:MaxInterruptions=1",
            "--Dispatch:DrainSeconds=0.2"
        ).StartAsync();
        await server.Client.StoreAsync(Cases.Small());
        var id = (await server.Client.Api.StartDispatchAsync(Endless)).Id;
        foreach (var gently in new[] { true, false, false })
        {
            await Check.EventuallyAsync(async () =>
                (await server.Client.Api.GetDispatchAsync(id)).State == JobStates.Running
            );
            Assert.Equal(0, gently ? await server.StopAsync() : 0);
            server.Kill();
            await server.StartAsync();
        }

        await Check.RefusedAsync(ProblemCodes.Interrupted, "interrupted 2 times", () =>
            server.Client.WaitForDispatchAsync(id)
        );
        Assert.Matches(
            """dispatch_jobs_failures_total{.*code="interrupted".*} 1\b""",
            await server.Client.Api.GetMetricsAsync()
        );
    }

    [Fact]
    public async Task A_backtest_goes_on_after_a_crash_to_the_same_result()
    {
        using var server = await new ServerProcess().StartAsync();
        foreach (var (seed, (network, model)) in Cases.Small().Networks.Index())
        {
            await server.Client.Api.PutNetworkAsync(network, model);
            await server.Client.Api.ImportHistoryValuesAsync(
                network,
                new() { Series = Dispatch.Server.Synthetic.SyntheticHistory.Of(model, new(2025, 5, 1), 40, seed) }
            );
        }

        var request = new BacktestRequest
        {
            Network = "mv",
            From = new(2025, 5, 15),
            To = new(2025, 6, 8),
            Methods = ["centralized"],
            Scenarios = new() { Count = 3, StepMinutes = 120 },
        };
        var id = (await server.Client.Api.StartBacktestAsync(request)).Id;
        await Check.EventuallyAsync(async () => (await server.Client.Api.GetBacktestAsync(id)).Progress?.Fraction > 0);
        server.Kill();

        // Only a backtest that goes on from its checkpoint can have this mark in its result.
        var mark = new SkippedDay { Date = request.From, Reason = "From the checkpoint" };
        using (var database = new Database(server.Folder, null))
        {
            await using var db = database.Open();
            var checkpoint = await db.Documents.SingleAsync(document => document.Name == DocumentRow.Checkpoint);
            var state = Stored.Unpack<BacktestState>(checkpoint.Body);
            Assert.InRange(state.Next, request.From.AddDays(1), request.To);
            checkpoint.Body = Stored.Pack(state with { Skipped = [mark] });
            await db.SaveChangesAsync();
        }

        await server.StartAsync();
        var undisturbed = await server.Client.BacktestAsync(request);
        await server.Client.WaitForBacktestAsync(id);
        Assert.Equal(
            await server.Client.Api.GetBacktestResultCsvAsync(undisturbed.Id),
            await server.Client.Api.GetBacktestResultCsvAsync(id)
        );
        Assert.Equal([mark], (await server.Client.Api.GetBacktestResultAsync(id)).Skipped);
        Assert.Equal(25 * 3, undisturbed.Result.Days.Length);
    }

    [Fact]
    public async Task Two_nodes_share_twenty_dispatches_and_one_takes_over_from_the_other()
    {
        string[] settings =
        [
            Needs.Storage("postgres"),
            "--Dispatch:TakeoverSeconds=6",
            "--Dispatch:Limits:MaxConcurrentJobs=2",
        ];
        using ServerProcess survivor = new(settings),
            victim = new(settings);
        await victim.StartAsync();
        var inputs = Cases.Synthetic(scenarios: 3, steps: 24, stepMinutes: 60);
        await victim.Client.StoreAsync(inputs);

        // This one is sure to be running on the victim when that dies.
        var endless = (await victim.Client.Api.StartDispatchAsync(Endless)).Id;
        await Check.EventuallyAsync(() =>
            Task.FromResult(victim.Log.Contains($"Started dispatch {endless}", StringComparison.Ordinal))
        );
        await survivor.StartAsync();
        var ids = await Task.WhenAll(
            Enumerable
                .Range(0, 20)
                .Select(async index =>
                    (
                        await (index % 2 == 0 ? survivor : victim).Client.Api.StartDispatchAsync(
                            Cases.Request(DispatchMethods.Admm)
                        )
                    ).Id
                )
        );
        await Check.EventuallyAsync(() =>
            Task.FromResult(ids.Any(id => victim.Log.Contains($"Started dispatch {id}", StringComparison.Ordinal)))
        );
        Assert.DoesNotContain(endless, survivor.Log);
        victim.Kill();
        var expected = inputs.Plan(Cases.Request(DispatchMethods.Admm));
        foreach (var id in ids)
        {
            await survivor.Client.WaitForDispatchAsync(id).WaitAsync(TimeSpan.FromMinutes(3));
            Check.SamePlans(expected, await survivor.Client.Api.GetDispatchResultAsync(id), 1e-3);
        }

        await Check.EventuallyAsync(() =>
            Task.FromResult(survivor.Log.Contains($"Started dispatch {endless}", StringComparison.Ordinal))
        );
        Assert.Contains($"Job {endless} was interrupted, and is now queued", survivor.Log);

        // A cancellation reaches the node that runs the job through the database.
        await victim.StartAsync();
        await victim.Client.Api.CancelDispatchAsync(endless);
        await Check.EventuallyAsync(() =>
            Task.FromResult(survivor.Log.Contains($"Left job {endless}", StringComparison.Ordinal))
        );
    }
}
