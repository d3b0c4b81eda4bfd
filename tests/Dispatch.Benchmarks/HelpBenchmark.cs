using System.Diagnostics;
using Dispatch.Client;
using Dispatch.Contracts;
using Dispatch.Planning;
using Dispatch.Testing;

namespace Dispatch.Benchmarks;

/// <summary>One synthetic day with batteries in the LV grids alone: on one server, and on a server for each owner.</summary>
internal static class HelpBenchmark
{
    private static readonly string[] Participants = ["lv1", "lv2"];

    public static async Task RunAsync(Sizes sizes)
    {
        Measure.Header(
            "Case",
            "Objective",
            "One server",
            "Help declined",
            "Around",
            "Aggregator first",
            "Participants first",
            "Time over one server's"
        );
        string[] unlimited = ["--Dispatch:Limits:MaxRequestsPerSecond=100000"];
        using ServerProcess aggregator = new(unlimited),
            first = new(unlimited),
            second = new(unlimited);
        await Task.WhenAll(aggregator.StartAsync(), first.StartAsync(), second.StartAsync());
        foreach (
            var (name, objective) in new[]
            {
                ("paper", Objectives.Tracking),
                ("paper", Objectives.Imbalance),
                ("stressed", Objectives.Tracking),
                ("stressed", Objectives.Imbalance),
                ("priced", Objectives.Cost),
            }
        )
        {
            if (sizes.Includes(name) && (name != "stressed" || sizes.Folder is not null))
            {
                await CompareAsync(
                    name,
                    Owners.WithBatteriesBelow(sizes[name]),
                    objective,
                    aggregator.Client,
                    [first, second]
                );
            }
        }
    }

    // A day can be run only once.
    private static async Task<double> SecondsAsync(Func<Task> work)
    {
        var start = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static async Task CompareAsync(
        string name,
        PlanningInputs inputs,
        string objective,
        DispatchClient aggregator,
        ServerProcess[] owners
    )
    {
        var (forecast, request) = (
            RealDay.ForecastIn(inputs),
            Cases.Request(DispatchMethods.Admm) with
            {
                Objective = objective,
            }
        );
        var steps = Enumerable.Range(0, inputs.ScenarioSets["mv"].Scenarios[0].ConnectionVoltagePu!.Length);
        await aggregator.StoreAsync(forecast);
        var (id, result) = await aggregator.DispatchAsync(request);
        var alone = new RealDay(inputs);
        var aloneSeconds = await SecondsAsync(() =>
            alone.RunAsync(steps, async (time, read) =>
                [await aggregator.Api.GetSetpointsAsync(id, new() { Time = time, Networks = read })]
            )
        );

        var servers = Participants
            .Zip(owners, (one, owner) => (one, owner.Client))
            .Append(("mv", aggregator))
            .ToDictionary();
        var urls = Participants.Zip(owners, (one, owner) => (one, $"{owner.Url}")).ToDictionary();
        List<string> errors = [];
        var seconds = 0.0;
        foreach (
            var (order, helps) in new[]
            {
                (CallOrder.AggregatorFirst, false),
                (CallOrder.Around, true),
                (CallOrder.ParticipantsFirst, true),
                (CallOrder.AggregatorFirst, true),
            }
        )
        {
            var (planned, day) = (await Owners.PlanAsync(forecast, servers, urls, request), new RealDay(inputs));
            await Task.WhenAll(
                Participants.Select(one => servers[one].Api.PutParticipationAsync(one, new() { Helps = helps }))
            );
            seconds = await SecondsAsync(() => day.RunAsync(steps, planned.Control(order)));
            errors.Add($"{day.ErrorKw(planned.Result.Networks[0].PlanKw):0.0}");
        }

        Measure.Row(
            name,
            objective,
            $"{alone.ErrorKw(result.Networks[0].PlanKw):0.0}",
            errors[0],
            errors[1],
            errors[3],
            errors[2],
            $"{seconds / aloneSeconds:0.0}"
        );
    }
}
