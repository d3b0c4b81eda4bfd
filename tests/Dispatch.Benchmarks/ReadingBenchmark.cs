using Dispatch.Contracts;
using Dispatch.Planning;
using Dispatch.Server.Demo;
using Dispatch.Testing;

namespace Dispatch.Benchmarks;

/// <summary>How long a reading of the paper's grids waits for its setpoints, idle and while dispatches run.</summary>
internal static class ReadingBenchmark
{
    private const int HistoryDays = 35,
        MinutesApart = 3,
        LongestPauseMilliseconds = 20;

    private static readonly DateOnly FirstDay = new(2025, 6, 16);
    private static readonly string[] Loads = ["paper", "ensemble"];

    public static async Task RunAsync(Sizes sizes)
    {
        var (idle, _) = await MeasureAsync(sizes["paper"], load: null);
        Measure.Header("Beside the readings", "Median, ms", "99th percentile, ms", "Times the idle one", "Dispatches");
        Print("nothing", idle, idle, dispatches: 0);
        foreach (var name in Loads.Where(sizes.Includes))
        {
            var (busy, dispatches) = await MeasureAsync(sizes["paper"], sizes[name]);
            Print($"dispatches of {name}", busy, idle, dispatches);
        }
    }

    // Readings differ much in their cost, so each row has a server of its own and the very same ones.
    private static async Task<(List<double> Seconds, int Dispatches)> MeasureAsync(
        PlanningInputs inputs,
        PlanningInputs? load
    )
    {
        using var server = await new TimedServer().StartAsync();
        var scada = new SyntheticScada(inputs.Networks, FirstDay, HistoryDays);
        await server.Client.StoreAsync(inputs);
        foreach (var (id, series) in scada.History())
        {
            await server.Client.Api.ImportHistoryValuesAsync(id, new() { Series = series });
        }

        await server.Client.Api.PutRoutineAsync(inputs.Top, new() { PlanAt = "12:00", Enabled = false });
        var days = 0;
        async Task<DateTimeOffset> PlanNextDayAsync()
        {
            var run = await server.Client.Api.RunRoutineAsync(inputs.Top, new() { Date = FirstDay.AddDays(days) });
            await server.Client.WaitForDispatchAsync(run.Id);
            return scada.Start.AddDays(days++);
        }

        // The first day warms the server up.
        await ReadDayAsync(server, scada, await PlanNextDayAsync());
        foreach (var (id, set) in load?.ScenarioSets ?? [])
        {
            await server.Client.Api.PutScenarioSetAsync(id, Cases.Request().ScenarioSet, set);
        }

        var reading = ReadDayAsync(server, scada, await PlanNextDayAsync());
        var dispatches = load is null ? 0 : await FillCoresAsync(server, Cases.Request(), until: reading);
        return (await reading, dispatches);
    }

    private static async Task<List<double>> ReadDayAsync(TimedServer server, SyntheticScada scada, DateTimeOffset start)
    {
        var (random, seconds) = (new Random(1), new List<double>());
        for (var time = start; time < start.AddDays(1); time = time.AddMinutes(MinutesApart))
        {
            await Task.Delay(random.Next(LongestPauseMilliseconds));
            var call = await server.PostAsync<Setpoints>("networks/mv/readings", scada.ReadAt(time));
            var answer = call.Read();
            if (answer is not { Fallback: false, Dispatch: not null })
            {
                throw new InvalidOperationException($"A reading got a fallback. {answer.Warnings[^1]}");
            }

            scada.Obey(time, answer);
            seconds.Add(call.Seconds);
        }

        return seconds;
    }

    // Twice as many as run at once, so that one always waits in the queue. Returns how many there were.
    private static async Task<int> FillCoresAsync(TimedServer server, DispatchRequest request, Task until)
    {
        async Task<int> KeepDispatchingAsync(int client)
        {
            var count = 0;
            for (; !until.IsCompleted; count++)
            {
                await server.DispatchAsync(request);
            }

            return count;
        }

        return (
            await Task.WhenAll(Enumerable.Range(0, 2 * Environment.ProcessorCount).Select(KeepDispatchingAsync))
        ).Sum();
    }

    private static void Print(string title, List<double> seconds, List<double> idle, int dispatches) =>
        Measure.Row(
            title,
            $"{1000 * Measure.Median(seconds):0.0}",
            $"{1000 * Measure.Percentile(seconds, 0.99):0.0}",
            $"{Measure.Percentile(seconds, 0.99) / Measure.Percentile(idle, 0.99):0.0}",
            $"{dispatches}"
        );
}
