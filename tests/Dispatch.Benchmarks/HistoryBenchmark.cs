using System.Text;
using Dispatch.Contracts;
using Dispatch.Formats.History;
using Dispatch.Server.Synthetic;
using Dispatch.Testing;

namespace Dispatch.Benchmarks;

internal static class HistoryBenchmark
{
    private static readonly DateOnly First = new(2015, 1, 1);

    public static async Task RunAsync()
    {
        var (ten, one) = (Reading(Table(1, 3650)), Reading(Table(1, 365)));
        Console.WriteLine(
            $"Reading 10 series-years instead of 1 takes {ten.Seconds / one.Seconds:0.0} times the time "
                + $"({ten.Seconds:0.00} s) and {ten.Megabytes / one.Megabytes:0.0} times the memory."
        );
        using var server = await new ServerProcess().StartAsync();
        var (api, file) = (server.Client.Api, Table(100, 365));
        var importing = await Measure.SecondsAsync(async () =>
        {
            await ((Task)api.DeleteNetworkAsync("mv")).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await api.PutNetworkAsync("mv", Feeder(100));
            await api.ImportHistoryAsync("mv", new MemoryStream(file));
        });
        var generating = await Measure.SecondsAsync(() =>
            api.GenerateScenarioSetAsync("mv", "day", new() { Date = First.AddDays(366) })
        );
        Console.WriteLine(
            $"100 series of one year, over HTTP: {importing:0.00} s to import, "
                + $"and {generating:0.00} s to make a set ({generating / importing:0.00} of that)."
        );
    }

    /// <summary>Each layout goes to a new server, twice, so that it is also merged with what is stored.</summary>
    public static async Task LargeAsync()
    {
        Measure.Header("100 MB with a heap of 1 GB", "Rows", "Values", "First, s", "Again, s", "Peak memory, MB");
        foreach (var layout in LargeExports.Layouts.Keys)
        {
            var (file, rows) = LargeExports.Write(layout, megabytes: 100);
            using var server = await LargeExports.StartServerAsync();
            List<string> seconds = [];
            var values = 0;
            while (seconds.Count < 2)
            {
                var watch = System.Diagnostics.Stopwatch.StartNew();
                values = (await server.Client.Api.ImportHistoryAsync("site", new MemoryStream(file))).Series.Sum(
                    series => series.Values
                );
                seconds.Add($"{watch.Elapsed.TotalSeconds:0}");
            }

            Measure.Row([layout, $"{rows:N0}", $"{values:N0}", .. seconds, $"{server.PeakMegabytes:0}"]);
        }
    }

    private static Expense Reading(byte[] file) => Measure.Cost(() => HistoryFile.Read(file, new("UTC", 0)));

    private static Network Feeder(int loads)
    {
        var grid = Cases.RandomGrid(loads + 1, seed: 1);
        return grid with { Loads = [.. grid.Loads!.Take(loads).Select(load => load with { Profile = null })] };
    }

    private static byte[] Table(int columns, int days)
    {
        var series = SyntheticHistory.Of(Feeder(columns), First, days, seed: 1);
        string Row(int row) =>
            $"{series[0].Start.AddMinutes(15 * row):yyyy-MM-dd HH:mm},"
            + string.Join(',', series.Select(column => column.Values[row]));
        var rows = Enumerable.Range(0, series[0].Values.Length).Select(Row);
        return Encoding.UTF8.GetBytes(
            string.Join(
                '\n',
                [
                    $"start,{string.Join(',', series.Select(column => column.Name))}",
                    string.Concat(series.Select(_ => ",kW")),
                    .. rows,
                ]
            )
        );
    }
}
