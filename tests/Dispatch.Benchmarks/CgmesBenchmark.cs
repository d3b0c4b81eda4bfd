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

    // The large model goes first, so that the code is compiled and optimised for both.
    private static async Task CompareAsync(string title, byte[] small, byte[] large, Func<byte[], Task> import)
    {
        await import(large);
        await import(small);
        Expense Of(byte[] file) => Measure.Cost(() => import(file).GetAwaiter().GetResult());
        var (more, less) = (Of(large), Of(small));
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
