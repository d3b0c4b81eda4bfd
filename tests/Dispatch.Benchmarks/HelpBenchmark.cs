using Dispatch.Client;
using Dispatch.Contracts;
using Dispatch.Planning;
using Dispatch.Testing;

namespace Dispatch.Benchmarks;

/// <summary>
/// One synthetic day with batteries in the LV grids alone: on one server, and on a server for each owner.
/// </summary>
internal static class HelpBenchmark
{
    private const string Unlimited = "--Dispatch:Limits:MaxRequestsPerSecond=100000";

    private static readonly string[] Participants = ["lv1", "lv2"];

    private static readonly (string Case, string Objective)[] Days =
    [
        ("paper", Objectives.Tracking),
        ("paper", Objectives.Imbalance),
        ("priced", Objectives.Cost),
    ];

    private static readonly (string Title, CallOrder Order, bool Helps)[] Ways =
    [
        ("Help declined", CallOrder.AggregatorFirst, false),
        ("Participants before and after", CallOrder.Around, true),
        ("Participants after", CallOrder.AggregatorFirst, true),
        ("Participants before", CallOrder.ParticipantsFirst, true),
    ];

    public static async Task RunAsync(Sizes sizes)
    {
        Measure.Header(["Objective", "One server", .. Ways.Select(way => way.Title)]);
        using ServerProcess aggregator = new(Unlimited),
            first = new(Unlimited),
            second = new(Unlimited);
        await Task.WhenAll(aggregator.StartAsync(), first.StartAsync(), second.StartAsync());
        foreach (var (name, objective) in Days.Where(day => sizes.Includes(day.Case)))
        {
            await CompareAsync(Owners.WithBatteriesBelow(sizes[name]), objective, aggregator.Client, [first, second]);
        }
    }

    private static async Task CompareAsync(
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
        await aggregator.StoreAsync(forecast);
        var (id, result) = await aggregator.DispatchAsync(request);
        var steps = Enumerable.Range(0, result.Networks[0].PlanKw.Length);
        var alone = await new RealDay(inputs).RunAsync(steps, async (time, read) =>
            [await aggregator.Api.GetSetpointsAsync(id, new() { Time = time, Networks = read })]
        );
        List<double> errorsKw = [alone.ErrorKw(result.Networks[0].PlanKw)];

        var servers = Participants
            .Zip(owners, (one, owner) => (one, owner.Client))
            .Append(("mv", aggregator))
            .ToDictionary();
        var urls = Participants.Zip(owners, (one, owner) => (one, $"{owner.Url}")).ToDictionary();
        foreach (var (_, order, helps) in Ways)
        {
            var planned = await Owners.PlanAsync(forecast, servers, urls, request);
            await Task.WhenAll(
                Participants.Select(one => servers[one].Api.PutParticipationAsync(one, new() { Helps = helps }))
            );
            errorsKw.Add(
                (await new RealDay(inputs).RunAsync(steps, planned.Control(order))).ErrorKw(
                    planned.Result.Networks[0].PlanKw
                )
            );
        }

        Measure.Row([objective, .. errorsKw.Select(kw => $"{kw:0.0}")]);
    }
}
