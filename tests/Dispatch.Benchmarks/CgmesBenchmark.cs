using System.Diagnostics;
using Dispatch.Client;
using Dispatch.Formats.Grids;
using Dispatch.Server.Hosting;
using Dispatch.Testing;

namespace Dispatch.Benchmarks;

/// <summary>How the import of a synthetic CGMES model grows with its size.</summary>
internal static class CgmesBenchmark
{
    public static async Task RunAsync()
    {
        var (small, large) = (SyntheticCgmes.Feeder(1000).Zip(), SyntheticCgmes.Feeder(10_000).Zip());
        Measure.Header("1,000 to 10,000 buses", "Small, s", "Large, s", "Time, ratio", "Large, MB", "Memory, ratio");
        await CompareAsync("Reading", small, large, file => Task.FromResult(GridFile.Read(file, new("feeder"))));

        // The server runs in this process, so that its memory is counted.
        var folder = Directory.CreateTempSubdirectory("dispatch-benchmark-");
        await using (
            var app = DispatchHost.Build(
                [
                    "--urls=http://127.0.0.1:0",
                    $"--Dispatch:DataDirectory={folder.FullName}",
                    $"--Dispatch:AdminKey={ServerProcess.AdminKey}",
                    "--Logging:LogLevel:Dispatch=Error",
                    "--Logging:LogLevel:Microsoft.Hosting.Lifetime=Error",
                ],
                TimeProvider.System
            )
        )
        {
            await DispatchHost.StartAsync(app);
            using var client = new DispatchClient(new(app.Urls.First()), ServerProcess.AdminKey);
            await CompareAsync("Whole import, over HTTP", small, large, file =>
                client.Api.ImportGridAsync($"feeder{file.Length}", new MemoryStream(file))
            );
            await app.StopAsync();
        }

        folder.Delete(recursive: true);
    }

    // A short run is more often spared by the machine's noise, so ten small imports are timed against one large.
    // The round with the median ratio counts.
    private static async Task CompareAsync(string title, byte[] small, byte[] large, Func<byte[], Task> import)
    {
        async Task<Expense> OfAsync(byte[] file, int times)
        {
            GC.Collect();
            var (bytes, start) = (GC.GetTotalAllocatedBytes(precise: true), Stopwatch.GetTimestamp());
            for (var time = 0; time < times; time++)
            {
                await import(file);
            }

            var megabytes = (GC.GetTotalAllocatedBytes(precise: true) - bytes) / 1048576.0;
            return new(Stopwatch.GetElapsedTime(start).TotalSeconds / times, megabytes / times);
        }

        List<(Expense Less, Expense More)> rounds = [];
        while (rounds.Count < 9)
        {
            rounds.Add((await OfAsync(small, 10), await OfAsync(large, 1)));
        }

        var (less, more) = rounds.OrderBy(round => round.More.Seconds / round.Less.Seconds).ElementAt(rounds.Count / 2);
        Measure.Row(
            title,
            $"{less.Seconds:0.000}",
            $"{more.Seconds:0.000}",
            $"{more.Seconds / less.Seconds:0.0}",
            $"{more.Megabytes:0}",
            $"{more.Megabytes / less.Megabytes:0.0}"
        );
    }
}
