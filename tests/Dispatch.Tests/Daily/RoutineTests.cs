using Microsoft.Extensions.Time.Testing;
using static Dispatch.Tests.Daily.DailyServer;

namespace Dispatch.Tests.Daily;

public class RoutineTests
{
    private static readonly Network Weak = Site.Network with
    {
        Connection = Site.Network.Connection with { MaxImportKw = 100 },
    };

    [Theory]
    [InlineData("2025-03-29T12:00+01:00", "02:30", "2025-03-30T03:30+02:00")]
    [InlineData("2025-10-25T12:00+02:00", "02:30", "2025-10-26T02:30+02:00")]
    [InlineData("2025-10-26T02:45+02:00", "02:30", "2025-10-27T02:30+01:00")]
    [InlineData("2025-06-17T11:59+02:00", "12:00", "2025-06-17T12:00+02:00")]
    public async Task It_runs_once_on_a_day_whose_clocks_skip_or_repeat_its_time(string now, string planAt, string next)
    {
        await using var server = await LocalServer.StartAsync(new FakeTimeProvider(DateTimeOffset.Parse(now, null)));
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        var routine = await server.Api.PutRoutineAsync(Site.Id, new() { PlanAt = planAt });
        Assert.Equal(
            (DateTimeOffset.Parse(next, null), "centralized", "imbalance", true),
            (routine.NextRunAt, routine.Method, routine.Objective, routine.Enabled)
        );
        Assert.Null(
            (await server.Api.PutRoutineAsync(Site.Id, routine with { Enabled = false }, routine.Version)).NextRunAt
        );
        await server.Api.DeleteRoutineAsync(Site.Id);
        await Check.RefusedAsync(ProblemCodes.NotFound, "has no routine", () =>
            server.Api.RunRoutineAsync(Site.Id, new() { Date = Day })
        );
    }

    [Fact]
    public async Task Faults_are_named()
    {
        await using var server = await LocalServer.StartAsync();
        await server.StoreExamplesAsync();
        Task Refused(string code, string words, Routine routine, string id = "mv") =>
            Check.RefusedAsync(code, words, () => server.Api.PutRoutineAsync(id, routine));
        var routine = Site.Routine;
        await Refused(ProblemCodes.InvalidRequest, "planAt: must be a time of day", routine with { PlanAt = "24:00" });
        await Refused(
            ProblemCodes.InvalidRequest,
            "scenarios.prices: is needed",
            routine with
            {
                Objective = Objectives.Cost,
            }
        );
        await Refused(
            ProblemCodes.InvalidRequest,
            "revisions.leadMinutes",
            routine with
            {
                Revisions = new() { LeadMinutes = -1 },
            }
        );
        await Refused(
            ProblemCodes.InvalidRequest,
            "schedule.area: is no EIC code",
            routine with
            {
                Schedule = routine.Schedule with { Area = "10YBE----------X" },
            }
        );
        var swapped = routine with
        {
            Enabled = false,
            Schedule = routine.Schedule with { Area = routine.Schedule.Sender },
        };
        Assert.Equal(
            ["schedule.area is not the EIC code of an area."],
            (await server.Api.PutRoutineAsync("mv", swapped)).Warnings
        );
        await Refused(ProblemCodes.InconsistentInputs, "belong to the top network", routine, "lv");
        await Check.RefusedAsync(ProblemCodes.InconsistentInputs, "belong to the top network", () =>
            server.Api.PostReadingAsync("lv", Metered(Site.At(Day), 1))
        );
    }

    [Fact]
    public async Task After_days_of_downtime_it_plans_today_and_tomorrow_once_and_no_day_that_is_over()
    {
        var clock = new FakeTimeProvider(Site.At(Day, 9));
        using var scratch = new ServerProcess();
        await using (var before = await LocalServer.StartAsync(clock, $"--Dispatch:DataDirectory={scratch.Folder}"))
        {
            await Site.StoreAsync(before.Api, Day, Site.Routine);
        }

        clock.SetUtcNow(Site.At(Day.AddDays(3), 14));
        await using var server = await LocalServer.StartAsync(clock, $"--Dispatch:DataDirectory={scratch.Folder}");
        await server.PassAsync(clock, clock.GetUtcNow());
        await server.PassAsync(clock, Site.At(Day.AddDays(3), 15));
        Assert.Equal(
            [Day.AddDays(3), Day.AddDays(4)],
            await server.Client.ListDispatchesAsync().Select(one => one.Day.Value).Order().ToListAsync()
        );
    }

    [Fact]
    public async Task A_time_that_is_moved_into_the_past_skips_no_day()
    {
        var clock = new FakeTimeProvider(Site.At(Day, 11));
        await using var server = await LocalServer.StartAsync(clock);
        await Site.StoreAsync(server.Api, Day, Site.Routine);
        await server.Api.PutRoutineAsync(Site.Id, Site.Routine with { PlanAt = "10:00" });
        await server.PassAsync(clock, Site.At(Day, 11.1));
        Assert.Equal(Site.At(Day.AddDays(1), 12), (await server.Api.PutRoutineAsync(Site.Id, Site.Routine)).NextRunAt);
        await server.PassAsync(clock, Site.At(Day, 12.1));
        Assert.Equal(Day.AddDays(1), (await server.Client.ListDispatchesAsync().SingleAsync()).Day);
    }

    [Fact]
    public async Task It_warns_of_a_history_that_has_stopped_and_of_steps_that_fit_no_clock_change()
    {
        await using var server = await LocalServer.StartAsync(new FakeTimeProvider(Site.At(Day, 11)));
        await Site.StoreAsync(server.Api, Day, Site.Routine with { Enabled = false });
        await server.RunAsync(Day.AddDays(12));
        var ready = await server.Client.ListEventsAsync(kind: EventKinds.PlanReady).SingleAsync();
        Assert.Contains(ready.Warnings, warning => warning.Contains("11.5 days before", StringComparison.Ordinal));
        Assert.Null((await server.Api.GetRoutineAsync(Site.Id)).Warnings);
        var coarse = await server.Api.PutRoutineAsync(
            Site.Id,
            Site.Routine with
            {
                Scenarios = new() { StepMinutes = 120 },
            }
        );
        Assert.Contains("2025-10-26", coarse.Warnings.Single());
    }

    [Fact]
    public async Task A_routine_that_is_off_over_its_time_catches_up_and_revises_on_no_doubted_charge()
    {
        var (clock, routine) = (new FakeTimeProvider(Site.At(Day, 11)), Site.Routine with { Revisions = new() });
        await using var server = await LocalServer.StartAsync(clock);
        await Site.StoreAsync(server.Api, Day, routine);
        await server.PutInForceAsync(Day, await server.FlatAsync(Day, 500));
        await server.Api.PutRoutineAsync(Site.Id, routine with { Enabled = false });
        await server.PassAsync(clock, Site.At(Day, 12.9));
        await server.Api.PutRoutineAsync(Site.Id, routine);
        await server.PostAsync(12.8, Site.ImportKw(500));
        Assert.NotNull((await server.PostAsync(12.9, Site.ImportKw(500), soc: 0)).Doubted);
        await server.PassAsync(clock, Site.At(Day, 13));
        Assert.NotNull((await server.Api.GetDayAsync(Site.Id, Day.AddDays(1))).Dispatch);
        Assert.Empty(await server.StatesAsync(EventKinds.PlanRevised));
        await server.PassAsync(clock, Site.At(Day, 13.9));
        await server.PostAsync(13.9, Site.ImportKw(500), soc: 0.1);
        await server.PassAsync(clock, Site.At(Day, 14));
        Assert.Single(await server.StatesAsync(EventKinds.PlanRevised));
    }

    [Fact]
    public async Task A_peak_of_last_month_is_not_revived_and_a_stopped_routine_leaves_no_condition_behind()
    {
        var clock = new FakeTimeProvider(Site.At(new(2025, 6, 30), 11));
        await using var server = await LocalServer.StartAsync(clock);
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        var prices = new PriceOptions
        {
            EnergyPerMwh = 80,
            ShortPerMwh = 9,
            LongPerMwh = 9,
            PeakSoFarKw = 900,
        };
        var routine = await server.Api.PutRoutineAsync(
            Site.Id,
            Site.Routine with
            {
                Scenarios = new() { Prices = prices },
            }
        );
        Assert.Equal(900, routine.Scenarios.Prices.PeakSoFarKw);
        await server.PassAsync(clock, Site.At(new(2025, 7, 1), 1));
        await clock.UntilAsync(async () => (await server.StatesAsync(EventKinds.PlanMissing)).Length > 0, 1);
        Assert.Null((await server.Api.GetRoutineAsync(Site.Id)).Scenarios.Prices.PeakSoFarKw);
        await server.Api.DeleteRoutineAsync(Site.Id);
        Assert.Equal([EventStates.Started, EventStates.Ended], await server.StatesAsync(EventKinds.PlanMissing));
    }

    [Fact]
    public async Task A_failed_run_is_reported_once_and_tried_until_it_works()
    {
        var clock = new FakeTimeProvider(Site.At(Day, 11.9));
        await using var server = await LocalServer.StartAsync(clock);
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        await server.Api.PutRoutineAsync(Site.Id, Site.Routine);
        foreach (var minutes in new[] { 0, 2, 5, 10, 20, 40 })
        {
            await server.PassAsync(clock, Site.At(Day, 12).AddMinutes(minutes));
        }

        await clock.UntilAsync(async () => (await server.StatesAsync(EventKinds.PlanMissing)).Length > 0, 1);
        var failure = await server.Client.ListEventsAsync(kind: EventKinds.PlanFailed).SingleAsync();
        Assert.Equal((ProblemCodes.InsufficientHistory, Day.AddDays(1)), (failure.Code, failure.Date));
        Assert.Contains("no series \"load\"", failure.Message);
        Assert.Matches("""dispatch_plan_tomorrow{.*network="mv"} 0\b""", await server.Api.GetMetricsAsync());

        await Site.StoreAsync(server.Api, Day, null);
        await server.PassAsync(clock, Site.At(Day, 13));
        Assert.Equal([""], await server.StatesAsync(EventKinds.PlanReady));
        Assert.Equal([EventStates.Started, EventStates.Ended], await server.StatesAsync(EventKinds.PlanMissing));
        Assert.Matches("""dispatch_plan_tomorrow{.*network="mv"} 1\b""", await server.Api.GetMetricsAsync());

        await using var neighbour = await LocalServer.StartAsync();
        Assert.DoesNotContain("dispatch_plan_tomorrow{", await neighbour.Api.GetMetricsAsync());
    }

    [Fact]
    public async Task A_flawed_plan_is_in_force_only_for_want_of_a_better_one()
    {
        await using var server = await LocalServer.StartAsync();
        await Site.StoreAsync(server.Api, Day, Site.Routine with { Enabled = false });
        async Task<string> RunAsync(Network network)
        {
            await server.Api.PutNetworkAsync(Site.Id, network);
            return await server.RunAsync(Day);
        }

        var flawed = await RunAsync(Weak);
        Assert.Equal(
            (flawed, Verdicts.LimitsViolated),
            await server.Api.GetDayAsync(Site.Id, Day) is var day ? (day.Dispatch, day.Verdict) : default
        );
        var sound = await RunAsync(Site.Network);
        await RunAsync(Weak);
        Assert.Equal(sound, (await server.Api.GetDayAsync(Site.Id, Day)).Plans.Single().Dispatch);
        Assert.Collection(
            await server.Client.ListEventsAsync(kind: EventKinds.LimitsViolated).ToListAsync(),
            first => Assert.Contains("for want of a better one", first.Message),
            second => Assert.Contains($"so dispatch {sound} stays in force", second.Message)
        );
        Assert.Equal(2, (await server.StatesAsync(EventKinds.PlanReady)).Length);
    }

    [Fact]
    public async Task A_plan_that_an_operator_has_chosen_stays()
    {
        var clock = new FakeTimeProvider(Site.At(Day, 11));
        await using var server = await LocalServer.StartAsync(clock);
        await Site.StoreAsync(server.Api, Day, Site.Routine);
        var chosen = await server.FlatAsync(Day.AddDays(1), 300);
        await server.PutInForceAsync(Day.AddDays(1), chosen);
        await server.PassAsync(clock, Site.At(Day, 12.1));
        Assert.Equal(chosen, (await server.Client.ListDispatchesAsync().SingleAsync()).Id);
    }

    // The plan charges evenly from 0.5 to 0.74, by 0.01 in each hour.
    [Theory]
    [InlineData(12, false, 0.4 + 0.12)]
    [InlineData(22, true, 0.74)]
    [InlineData(23, true, 0.4 + 0.01)]
    public async Task Tomorrow_starts_from_the_charge_at_planAt_and_what_the_plan_and_its_revisions_still_move(
        int hour,
        bool revises,
        double soc
    )
    {
        await using var server = await LocalServer.StartAsync();
        var routine = Site.Routine with { Enabled = false, PlanAt = $"{hour}:00", Revisions = revises ? new() : null };
        await Site.StoreAsync(server.Api, Day, routine);
        await server.Api.PutNetworkAsync(
            Site.Id,
            Site.Network with
            {
                Batteries = [Site.Network.Batteries[0] with { FinalSoc = 0.74 }],
            }
        );
        await server.PutInForceAsync(Day, await server.FlatAsync(Day, 500));
        await server.PostAsync(hour, 550, soc: 0.4);
        await server.PostAsync(hour + 0.5, 550, soc: 0.8);
        var dispatch = await server.Api.GetDispatchAsync(await server.RunAsync(Day.AddDays(1)));
        Assert.Equal(soc, dispatch.Request.InitialSoc[Site.Id]["bess"], 1e-3);
    }

    [Fact]
    public async Task A_run_is_safe_to_repeat_and_is_not_held_up_by_other_jobs()
    {
        await using var server = await LocalServer.StartAsync("--Dispatch:Limits:MaxConcurrentJobs=1");
        await Site.StoreAsync(server.Api, Day, Site.Routine with { Enabled = false }, days: 400);
        var backtest = await server.Api.StartBacktestAsync(
            new()
            {
                Network = Site.Id,
                From = Day.AddDays(-365),
                To = Day.AddDays(-1),
                Methods = [DispatchMethods.Centralized],
            }
        );
        await Check.EventuallyAsync(async () =>
            (await server.Api.GetBacktestAsync(backtest.Id)).State == JobStates.Running
        );
        var run = await server.Api.RunRoutineAsync(Site.Id, new() { Date = Day }, "once");
        await server.Client.WaitForDispatchAsync(run.Id);
        Assert.Equal(JobStates.Cancelled, (await server.Api.CancelBacktestAsync(backtest.Id)).State);
        Assert.Equal(run.Id, (await server.Api.RunRoutineAsync(Site.Id, new() { Date = Day }, "once")).Id);
        await Check.RefusedAsync(ProblemCodes.Conflict, "another request", () =>
            server.Api.RunRoutineAsync(Site.Id, new() { Date = Day.AddDays(1) }, "once")
        );
    }

    [Fact]
    public async Task A_participant_that_stays_away_is_lost_once()
    {
        await using var gone = await MockServer.StartAsync(context =>
        {
            context.Response.StatusCode = 401;
            return Task.CompletedTask;
        });
        await using var server = await LocalServer.StartAsync();
        await Site.StoreAsync(server.Api, Day, Site.Routine with { Enabled = false, Method = DispatchMethods.Admm });
        await server.Api.PutParticipantAsync(
            "other",
            new()
            {
                Url = gone.Urls.First(),
                Key = "key",
                Network = "lv",
            }
        );
        await server.Api.PutNetworkAsync(
            Site.Id,
            Site.Network with
            {
                Downstream = [new() { Bus = "site", Participant = "other" }],
            }
        );
        await Check.RefusedAsync(ProblemCodes.ParticipantFailed, "other", () => server.RunAsync(Day));
        await Check.RefusedAsync(ProblemCodes.ParticipantFailed, "other", () => server.RunAsync(Day));
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        await server.RunAsync(Day);
        Assert.Equal([EventStates.Started, EventStates.Ended], await server.StatesAsync(EventKinds.ParticipantLost));
        Assert.Equal(2, (await server.StatesAsync(EventKinds.PlanFailed)).Length);
    }
}
