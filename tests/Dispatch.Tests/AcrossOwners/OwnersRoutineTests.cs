using Dispatch.Tests.Daily;

namespace Dispatch.Tests.AcrossOwners;

/// <summary>The aggregator has a load and a routine. The participant has a load, a battery and their history.</summary>
public sealed class OwnersRoutineTests : IAsyncLifetime
{
    private static readonly DateOnly Day = DailyServer.Day;

    private LocalServer aggregator,
        owner;

    public async ValueTask InitializeAsync()
    {
        (aggregator, owner) = (await LocalServer.StartAsync(), await LocalServer.StartAsync());
        await Site.StoreAsync(owner.Api, Day, routine: null);
        await Site.StoreAsync(aggregator.Api, Day, routine: null);
        await aggregator.Api.PutParticipantAsync(
            "village",
            new()
            {
                Url = $"{owner.Url}",
                Network = Site.Id,
                Key = await owner.KeyAsync(Roles.Coordinator, Site.Id),
            }
        );
        await aggregator.Api.PutNetworkAsync(
            Site.Id,
            Site.Network with
            {
                Batteries = null,
                Downstream = [new() { Bus = "station", Participant = "village" }],
            }
        );
        await aggregator.Api.PutRoutineAsync(
            Site.Id,
            Site.Routine with
            {
                Method = DispatchMethods.Admm,
                Enabled = false,
                Scenarios = Site.Routine.Scenarios with { Count = 5, ReduceTo = 3 },
            }
        );
    }

    public async ValueTask DisposeAsync()
    {
        await aggregator.DisposeAsync();
        await owner.DisposeAsync();
    }

    [Fact]
    public async Task A_participant_that_is_allowed_to_follows_the_routine_from_day_to_day()
    {
        await Check.RefusedAsync(ProblemCodes.ParticipantFailed, "scenario set is missing", () =>
            aggregator.RunAsync(Day)
        );
        await owner.Api.PutParticipationAsync(Site.Id, new() { Helps = true, FollowsRoutine = true });
        var led = await aggregator.RunAsync(Day);
        var (theirs, ours) = (
            await aggregator.Api.GetScenarioSetAsync(Site.Id, $"routine-{Day:O}"),
            await OwnResultAsync(Day)
        );
        Assert.Equal(theirs.Scenarios.Select(one => one.Probability.Value), ours.Probabilities, (one, other) =>
            Math.Abs(one - other) < 1e-12
        );
        Assert.Empty((await owner.Api.ListScenarioSetsAsync(Site.Id)).Items);
        var planKw = (await aggregator.Api.GetDayAsync(Site.Id, Day))
            .Networks.Single(one => one.Network == "village")
            .PlanKw;
        Check.Near(planKw, (await owner.Api.GetDayAsync(Site.Id, Day)).PlanKw, 0.01);

        // Each posts its own readings. The aggregator has no meter on the participant, and learns its own load all the
        // same.
        var (site, time) = (new Site { Soc = 0.12 }, Site.At(Day, 23));
        Task<Setpoints> PostAsync(DateTimeOffset at) =>
            aggregator.Api.PostReadingAsync(
                Site.Id,
                new()
                {
                    Time = at,
                    Networks = new()
                    {
                        [Site.Id] = new()
                        {
                            ConnectionKw = Site.ImportKw(Site.UsualKw(at) + 60) + site.ConnectionKw(at),
                        },
                    },
                }
            );
        Assert.Equal(HelpStates.Stale, (await PostAsync(time.AddMinutes(-1))).Participants.Single().State);
        await owner.Api.PostReadingAsync(Site.Id, site.Read(time));
        var asking = await PostAsync(time);
        Assert.Equal(["started", "ended"], (await aggregator.StatesAsync(EventKinds.ParticipantLost))[^2..]);
        Assert.Equal(
            Site.UsualKw(time) + 60,
            (await aggregator.Api.ListReadingsAsync(Site.Id, time)).Items.Single().EstimatedKw[Site.Id]["load"],
            0.1
        );
        site.Obey(time, await owner.Api.PostReadingAsync(Site.Id, site.Read(time)));
        Assert.Equal(asking.Networks[0].PlanKw, Site.ImportKw(Site.UsualKw(time) + 60) + site.ConnectionKw(time), 0.5);

        // A late reading asks nothing.
        Assert.True(await PostAsync(time.AddMinutes(-30)) is { Late: true, Participants: null });
        Assert.Equal(23, (await aggregator.Api.GetHelpAsync(led)).Items.Single().Step);

        // The next day starts from the charge that was read, and its first hour can be revised before it begins.
        var next = await aggregator.RunAsync(Day.AddDays(1));
        Assert.InRange((await OwnResultAsync(Day.AddDays(1))).Networks[0].Batteries.Single().InitialSoc, 0.1, 0.14);
        var revision = await aggregator.Api.RevisePlanAsync(next, new() { Time = time, Networks = [] });
        Assert.InRange(revision.Networks[1].RevisedKwh, 10, 400);
        Assert.Equal(revision.Networks[1].PlanKw, (await owner.Api.GetDayAsync(Site.Id, Day.AddDays(1))).PlanKw);
    }

    [Fact]
    public async Task A_reference_date_that_it_lacks_is_replaced_and_a_plan_put_in_force_by_hand_follows_with_a_reading()
    {
        await owner.Api.PutParticipationAsync(Site.Id, new() { Helps = true, FollowsRoutine = true });
        var set = await aggregator.Api.GenerateScenarioSetAsync(
            Site.Id,
            "day",
            new()
            {
                Date = Day,
                StepMinutes = 60,
                Count = 3,
            }
        );
        var date = set.Scenarios[0].ReferenceDate.Value;
        await owner.Api.DecideHistoryAsync(
            Site.Id,
            new()
            {
                Series = "load",
                Action = DecisionActions.Exclude,
                FirstDay = date,
                LastDay = date,
            }
        );
        await aggregator.PutInForceAsync(
            Day,
            (await aggregator.Client.DispatchAsync(Cases.Request(DispatchMethods.Admm))).Id
        );
        Assert.Empty((await owner.Api.ListDaysAsync(Site.Id)).Items);

        await aggregator.Api.PostReadingAsync(Site.Id, new() { Time = Site.At(Day), Networks = [] });
        var ready = await owner.Client.ListEventsAsync(kind: EventKinds.PlanReady).SingleAsync();
        Assert.Contains($"reference date {date:O}", ready.Warnings[0]);
        Assert.Equal(
            ready.Dispatch,
            (await owner.Api.PostReadingAsync(Site.Id, new Site().Read(Site.At(Day)))).Dispatch
        );
    }

    private async Task<DispatchResult> OwnResultAsync(DateOnly date) =>
        await owner.Api.GetDispatchResultAsync((await owner.Api.GetDayAsync(Site.Id, date)).Plans[^1].Dispatch);
}
