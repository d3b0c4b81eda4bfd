using System.Collections.Concurrent;
using System.Diagnostics;
using Dispatch.Testing;

namespace Dispatch.Benchmarks;

internal static class ServingBenchmark
{
    private const int Readers = 50,
        Dispatches = 200;

    public static async Task SetpointsAsync(Sizes sizes)
    {
        using var server = await new TimedServer().StartAsync();
        var inputs = sizes["paper"];
        await server.Client.StoreAsync(inputs);
        var planned = await server.DispatchAsync(Cases.Request());

        // The first day warms the server up.
        await SetpointDay.RunAsync(server, inputs, planned, scenario: 1);
        var median = (await SetpointDay.RunAsync(server, inputs, planned, scenario: 0)).MedianSeconds;
        var dispatch = await Measure.SecondsAsync(() => server.DispatchAsync(Cases.Request()));
        Console.WriteLine(
            $"The median setpoint call takes {1000 * median:0.0} ms, "
                + $"{median / dispatch:0.00} of the dispatch's {1000 * dispatch:0} ms, both warm."
        );
    }

    public static async Task LoadAsync(Sizes sizes)
    {
        using var server = await new ServerProcess("--Dispatch:Limits:MaxRequestsPerSecond=100000").StartAsync();
        await server.Client.StoreAsync(sizes["paper"]);
        var plan = new Uri(
            server.Url,
            $"/v1/dispatches/{(await server.Client.DispatchAsync(Cases.Request())).Id}/plan"
        );

        // The first ten seconds warm the server up.
        await ReadAsync(plan, Task.Delay(TimeSpan.FromSeconds(10)));
        var idle = await ReadAsync(plan, Task.Delay(TimeSpan.FromSeconds(15)));
        ConcurrentQueue<double> memory = [];
        var busy = await ReadAsync(
            plan,
            Parallel.ForAsync(
                0,
                Dispatches,
                new ParallelOptions { MaxDegreeOfParallelism = 2 * Environment.ProcessorCount },
                async (_, cancellation) =>
                {
                    await server.Client.DispatchAsync(Cases.Request(), null, cancellation);
                    memory.Enqueue(server.Megabytes);
                }
            )
        );
        var (idleSeconds, busySeconds) = (Measure.Percentile(idle, 0.99), Measure.Percentile(busy, 0.99));
        Console.WriteLine(
            $"{Readers} clients, each reading a plan ten times a second, without an error: "
                + $"the 99th percentile is {1000 * idleSeconds:0.0} ms idle, "
                + $"and {1000 * busySeconds:0.0} ms under dispatches ({busySeconds / idleSeconds:0.0} times)."
        );
        var quarters = memory.Chunk(Dispatches / 4).Select(quarter => $"{quarter.Average():0}");
        Console.WriteLine($"Memory over {Dispatches} dispatches, by quarter: {string.Join(", ", quarters)} MB.");
    }

    // Without the SDK, whose retries would hide errors.
    private static async Task<double[]> ReadAsync(Uri plan, Task until)
    {
        using var http = new HttpClient
        {
            DefaultRequestHeaders = { Authorization = new("Bearer", ServerProcess.AdminKey) },
        };
        ConcurrentBag<double> times = [];
        await Task.WhenAll(
            Enumerable
                .Range(0, Readers)
                .Select(async reader =>
                {
                    var random = new Random(reader);
                    while (!until.IsCompleted)
                    {
                        await Task.Delay(random.Next(200));
                        var start = Stopwatch.GetTimestamp();
                        await http.GetByteArrayAsync(plan);
                        times.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
                    }
                })
                .Append(until)
        );
        return [.. times];
    }
}
