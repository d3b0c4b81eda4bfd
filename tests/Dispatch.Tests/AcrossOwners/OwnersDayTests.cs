namespace Dispatch.Tests.AcrossOwners;

/// <summary>
/// Hours of a day on real servers, with batteries in the LV grids alone, against the same on one server.
/// </summary>
public class OwnersDayTests
{
    private static readonly string[] Participants = ["lv1", "lv2"];

    [Fact]
    public async Task Help_keeps_the_plan_as_one_server_does_and_a_killed_participant_costs_only_its_own()
    {
        var inputs = Owners.WithBatteriesBelow(Cases.Synthetic(scenarios: 8, steps: 24, stepMinutes: 60));
        var (forecast, request) = (RealDay.ForecastIn(inputs), Cases.Request(DispatchMethods.Admm));
        var result = forecast.Plan(request);
        var tracker = new Dispatch.Planning.Tracking.Tracker(forecast, request, result);
        RealDay.Control oneServer = (time, read) =>
            Task.FromResult<IEnumerable<Setpoints>>([
                tracker.Decide(new() { Time = time, Networks = read }, default, default),
            ]);
        var alone = await new RealDay(inputs).RunAsync(Enumerable.Range(13, 8), oneServer);
        var idle = await new RealDay(inputs).RunAsync(Enumerable.Range(13, 8), (_, _) =>
            Task.FromResult<IEnumerable<Setpoints>>([])
        );

        using ServerProcess aggregator = new(),
            first = new(),
            second = new();
        await Task.WhenAll(aggregator.StartAsync(), first.StartAsync(), second.StartAsync());
        var owners = await Owners.PlanAsync(
            forecast,
            new()
            {
                ["mv"] = aggregator.Client,
                ["lv1"] = first.Client,
                ["lv2"] = second.Client,
            },
            new() { ["lv1"] = $"{first.Url}", ["lv2"] = $"{second.Url}" }
        );
        var (day, planKw) = (new RealDay(inputs), owners.Result.Networks[0].PlanKw);
        await day.RunAsync([13, 14, 15], owners.Control(CallOrder.Around));
        await day.RunAsync([16], owners.Control(CallOrder.AggregatorFirst));
        Assert.All(owners.Answers, answer => Assert.Equal([HelpStates.Helping, HelpStates.Helping], States(answer)));

        first.Kill();
        owners.Absent.Add("lv1");
        day.Rest("lv1");
        owners.Answers.Clear();
        await day.RunAsync([17, 18], owners.Control(CallOrder.Around));
        Assert.All(owners.Answers, answer =>
        {
            Assert.Equal([HelpStates.Failed, HelpStates.Helping], States(answer));
            Assert.False(answer.Fallback);
            Assert.Contains(answer.Warnings, warning =>
                warning.StartsWith("Participant \"lv1\" cannot be reached", StringComparison.Ordinal)
            );
        });

        await first.StartAsync();
        owners.Absent.Clear();
        owners.Answers.Clear();
        await day.RunAsync([19, 20], owners.Control(CallOrder.Around));
        Assert.All(owners.Answers, answer => Assert.Equal([HelpStates.Helping, HelpStates.Helping], States(answer)));
        var allowedKw = (1.25 * alone.ErrorKw(result.Networks[0].PlanKw)) + 2;
        Assert.InRange(day.ErrorKw(planKw), 0, allowedKw);
        Assert.InRange(idle.ErrorKw(planKw), 3 * allowedKw, double.MaxValue);
        Assert.InRange(day.WorstLoadingPercent, 0, 100.5);

        // Both sides have the same record, from before the crash too, and it is what the meters saw.
        var account = await aggregator.Client.Api.GetHelpAsync(owners.Ids["mv"]);
        Assert.Equal(
            [13, 14, 15, 16, 19, 20],
            account.Items.Where(step => step.Participant == "lv1").Select(step => step.Step)
        );
        foreach (var id in Participants)
        {
            var own = await owners.Servers[id].Api.GetHelpAsync(owners.Ids[id]);
            Assert.Equal(Check.Json(account.Items.Where(step => step.Participant == id)), Check.Json(own.Items));
            var ownPlanKw = owners.Result.Networks.Single(network => network.Network == id).PlanKw;
            Check.Near(
                own.Items.Select(step => day.ImportKw[id][step.Step] - ownPlanKw[step.Step]),
                own.Items.Select(step => step.GivenKwh.Value),
                1
            );
        }
    }

    private static IEnumerable<string> States(Setpoints answer) => answer.Participants.Select(one => one.State);
}
