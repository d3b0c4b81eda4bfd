using System.Diagnostics;
using System.Text.Json;
using Dispatch.Client;
using Dispatch.Contracts;
using Dispatch.Testing;

namespace Dispatch.Benchmarks;

/// <summary>An answer, and how long it took until its last byte. Parsing it is not part of that.</summary>
internal sealed record Timed<T>(double Seconds, byte[] Json, string? JobId = null)
{
    public T Read() => JsonSerializer.Deserialize<T>(Json, DispatchJson.Options)!;
}

/// <summary>A server whose calls are timed over plain HTTP, since the SDK's retries would hide errors.</summary>
internal sealed class TimedServer(string? assembly = null) : IDisposable
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    private readonly HttpClient http = new()
    {
        DefaultRequestHeaders = { Authorization = new("Bearer", ServerProcess.AdminKey) },
    };

    public ServerProcess Process { get; } =
        new("--Dispatch:Limits:MaxRequestsPerSecond=100000", "--Dispatch:WarmUp=true")
        {
            Assembly = assembly ?? ServerProcess.Program,
        };

    public DispatchClient Client => Process.Client;

    public async Task<TimedServer> StartAsync()
    {
        await Process.StartAsync();
        return this;
    }

    public async Task<Timed<T>> PostAsync<T>(string path, object request)
    {
        using var body = new ByteArrayContent(JsonSerializer.SerializeToUtf8Bytes(request, DispatchJson.Options));
        body.Headers.ContentType = new("application/json");
        var start = Stopwatch.GetTimestamp();
        using var response = await http.PostAsync(UrlOf(path), body);
        var json = await response.Content.ReadAsByteArrayAsync();
        return response.IsSuccessStatusCode
            ? new(Stopwatch.GetElapsedTime(start).TotalSeconds, json)
            : throw new InvalidOperationException($"{path}: {await response.Content.ReadAsStringAsync()}");
    }

    public Task<Timed<DispatchResult>> DispatchAsync(DispatchRequest request) =>
        RunJobAsync<DispatchResult>("dispatches", request);

    public Task<Timed<BacktestResult>> BacktestAsync(BacktestRequest request) =>
        RunJobAsync<BacktestResult>("backtests", request);

    public void Dispose()
    {
        http.Dispose();
        Process.Dispose();
    }

    // Frequent polls would take a core from the solver, and rare ones would round the time up. So the state is asked
    // for whenever the log names the job, as it does once the result is stored.
    private async Task<Timed<T>> RunJobAsync<T>(string kind, object request)
    {
        var start = Stopwatch.GetTimestamp();
        var job = JsonElement.Parse((await PostAsync<T>(kind, request)).Json);
        var id = job.GetProperty("id").GetString()!;
        var named = new SemaphoreSlim(0);
        void Hear(string line) => _ = line.Contains(id, StringComparison.Ordinal) ? named.Release() : 0;
        Process.Logged += Hear;
        try
        {
            do
            {
                job = JsonElement.Parse(await http.GetByteArrayAsync(UrlOf($"{kind}/{id}")));
            } while (await StillRunsAsync(job, named));
        }
        finally
        {
            Process.Logged -= Hear;
        }

        var result = await http.GetByteArrayAsync(UrlOf($"{kind}/{id}/result"));
        return new(Stopwatch.GetElapsedTime(start).TotalSeconds, result, id);
    }

    private static async Task<bool> StillRunsAsync(JsonElement job, SemaphoreSlim named)
    {
        switch (job.GetProperty("state").GetString())
        {
            case JobStates.Succeeded:
                return false;
            case JobStates.Queued or JobStates.Running:
                await named.WaitAsync(LongestPause);
                return true;
            default:
                throw new InvalidOperationException($"A job did not succeed: {job}");
        }
    }

    private Uri UrlOf(string path) => new(Process.Url, $"/v1/{path}");
}
