using Dispatch.Client;
using Microsoft.Extensions.Time.Testing;
using static Dispatch.Tests.Daily.DailyServer;

namespace Dispatch.Tests.Daily;

public class DayTests
{
    [Theory]
    [MemberData(nameof(Server.ConventionTests.Databases), MemberType = typeof(Server.ConventionTests))]
    public async Task A_dispatch_that_takes_over_by_hand_leaves_the_steps_that_have_begun(string database)
    {
        var clock = new FakeTimeProvider(Site.At(Day, -3));
        await using var server = await LocalServer.StartAsync(clock, Needs.Storage(database));
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        var (dropped, first, second) = (
            await server.FlatAsync(Day, 300),
            await server.FlatAsync(Day, 400),
            await server.FlatAsync(Day, 500)
        );
        await server.PutInForceAsync(Day, dropped);
        await server.PutInForceAsync(Day, first);
        await server.Api.DeleteDispatchAsync(dropped);
        clock.SetUtcNow(Site.At(Day, 9.5));
        await server.PutInForceAsync(Day, second);
        var day = await server.PutInForceAsync(Day, second);
        var (before, after) = (Site.ImportKw(400), Site.ImportKw(500));
        Check.Near(Enumerable.Repeat(before, 24), day.DayAheadKw, 0.01);
        Check.Near([.. Enumerable.Repeat(before, 10), .. Enumerable.Repeat(after, 14)], day.PlanKw, 0.01);
        Assert.Equal(14 * (after - before), day.RevisedKwh, 0.2);
        Assert.Equal((second, 3), (day.Dispatch, day.ScheduleVersion));
        var early = new RevisionRequest { Time = Site.At(Day, 2), Networks = Metered(default, 500, soc: 0.1).Networks };
        Assert.Equal(0, (await server.Api.RevisePlanAsync(second, early)).Number);
        Assert.Equal(first, (await server.PostAsync(9.5, 400)).Dispatch);
        Assert.Equal(second, (await server.PostAsync(10, 400)).Dispatch);

        Task Refused(string words, DateOnly date, string id) =>
            Check.RefusedAsync(ProblemCodes.InconsistentInputs, words, () => server.PutInForceAsync(date, id));
        await Refused("for 2025-06-18", Day.AddDays(1), first);
        await Refused("no dispatch", Day, "none");
        await Refused("has begun in steps of 60", Day, await server.FlatAsync(Day, 500, stepMinutes: 30));
        await Refused("not all of 2025-06-18", Day, await server.FlatAsync(Day, 500, stepMinutes: 500));
        Assert.Equal(4, await server.Client.FindDispatchesAsync(Site.Id, Day, JobStates.Succeeded).CountAsync());
        Assert.Empty(await server.Client.FindDispatchesAsync(day: Day.AddDays(1)).ToListAsync());
        Assert.Empty(await server.Client.FindDispatchesAsync(state: JobStates.Failed).ToListAsync());
    }

    [Fact]
    public async Task A_plan_that_was_revised_stays_in_the_record_when_another_takes_its_whole_day()
    {
        await using var server = await LocalServer.StartAsync(new FakeTimeProvider(Site.At(Day, -1)));
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        var (first, second) = (await server.FlatAsync(Day, 400), await server.FlatAsync(Day, 700));
        await server.PutInForceAsync(Day, first);
        var revision = await server.Api.RevisePlanAsync(
            first,
            new() { Time = Site.At(Day, -1), Networks = Metered(default, 400, soc: 0.1).Networks }
        );
        var finer = await server.FlatAsync(Day, 700, stepMinutes: 30);
        await Check.RefusedAsync(ProblemCodes.InconsistentInputs, "has been revised in steps of 60", () =>
            server.PutInForceAsync(Day, finer)
        );
        var day = await server.PutInForceAsync(Day, second);
        Check.Near(Enumerable.Repeat(Site.ImportKw(400), 24), day.DayAheadKw, 0.01);
        Check.Near(Enumerable.Repeat(Site.ImportKw(700), 24), day.PlanKw, 0.01);
        Assert.Equal([first, second], day.Plans.Select(plan => plan.Dispatch));
        var changeKwh = revision.Networks[0].PlanKw.Sum(kw => Math.Abs(Site.ImportKw(700) - kw));
        Assert.Equal(day.Revisions.Single().RevisedKwh + changeKwh, day.RevisedKwh, 0.3);
        Assert.Equal(second, (await server.PostAsync(0, 700)).Dispatch);
    }

    // The load jumps after each step's first reading, and the battery moves after each reading.
    [Fact]
    public async Task A_meters_count_makes_the_record_true_between_sparse_readings()
    {
        await using var server = await LocalServer.StartAsync();
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        await server.PutInForceAsync(Day, await server.FlatAsync(Day, 500, stepMinutes: 15));
        var (trueKw, batteryKw) = (new double[9], 0.0);
        double LoadKw(int minute) =>
            520
            + (30 * (minute / 15 % 3))
            + (
                minute
                % 15 switch
                {
                    < 2 => 0,
                    < 10 => 70,
                    _ => -40,
                }
            );
        foreach (var minute in Enumerable.Range(0, 121))
        {
            if (minute % 5 == 0)
            {
                var reading = Metered(
                    Site.At(Day).AddMinutes(minute),
                    Site.ImportKw(LoadKw(minute) - batteryKw),
                    batteryKw: batteryKw
                );
                reading.Networks[Site.Id] = reading.Networks[Site.Id] with { StepEnergyKwh = trueKw[minute / 15] / 4 };
                batteryKw = (await server.Api.PostReadingAsync(Site.Id, reading))
                    .Networks[0]
                    .Batteries["bess"]
                    .ActiveKw;
                await server.Api.GetDayAsync(Site.Id, Day);
            }

            trueKw[minute / 15] += Site.ImportKw(LoadKw(minute) - batteryKw) / 15;
        }

        // What is left is the change of the losses with the battery's last move.
        Check.Near(
            trueKw[..8],
            (await server.Api.GetDayAsync(Site.Id, Day)).MeasuredKw[..8].Select(kw => kw.Value),
            1.5
        );
    }

    [Theory]
    [InlineData(11)]
    [InlineData(23)]
    public async Task A_counted_step_is_mended_by_late_readings_also_after_it_was_shown(int hour)
    {
        await using var server = await LocalServer.StartAsync();
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        await server.PutInForceAsync(Day, await server.FlatAsync(Day, 500));
        await server.PutInForceAsync(Day.AddDays(1), await server.FlatAsync(Day.AddDays(1), 500));
        async Task<double?> ShownAfterAsync(int minute, double kwh, double kw, double batteryKw)
        {
            var reading = Metered(Site.At(Day, hour).AddMinutes(minute), kw, batteryKw: batteryKw);
            reading.Networks[Site.Id] = reading.Networks[Site.Id] with { StepEnergyKwh = kwh };
            await server.Api.PostReadingAsync(Site.Id, reading);
            return (await server.Api.GetDayAsync(Site.Id, Day)).MeasuredKw[hour];
        }

        Assert.Equal(280 + (600 / 2), await ShownAfterAsync(30, 280, 600, 0));
        Assert.Equal(280 + (540 / 2), await ShownAfterAsync(66, 54, 540, 60));
        Assert.Equal(500 + (540 / 10), (await ShownAfterAsync(54, 500, 540, 60)).Value, 1e-9);
    }

    [Fact]
    public async Task A_counter_that_has_missed_its_reset_stays_out_of_the_record()
    {
        await using var server = await LocalServer.StartAsync();
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        await server.PutInForceAsync(Day, await server.FlatAsync(Day, 500));
        foreach (var twelfth in Enumerable.Range(0, 12))
        {
            var reading = Metered(Site.At(Day).AddMinutes(5 * twelfth), 500);
            reading.Networks[Site.Id] = reading.Networks[Site.Id] with { StepEnergyKwh = 500 + (500 * twelfth / 12.0) };
            await server.Api.PostReadingAsync(Site.Id, reading);
        }

        Assert.Equal(500, (await server.Api.GetDayAsync(Site.Id, Day)).MeasuredKw[0].Value, 1e-9);
    }

    [Fact]
    public async Task A_day_that_is_over_keeps_its_plan_and_says_so()
    {
        await using var server = await PlannedAsync();
        var before = await server.Api.GetDayAsync(Site.Id, Day);
        var after = await server.PutInForceAsync(Day, await server.FlatAsync(Day, 300));
        Assert.Contains("have passed", after.Warnings.Single());
        Assert.Equal(Check.Json(before), Check.Json(after with { Warnings = null }));
        Assert.Single(await server.StatesAsync(EventKinds.PlanReady));
    }

    [Fact]
    public async Task A_reading_that_slips_into_tomorrow_does_not_hold_its_plan_fast()
    {
        await using var server = await LocalServer.StartAsync(new FakeTimeProvider(Site.At(Day, 10)));
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        await server.PutInForceAsync(Day.AddDays(1), await server.FlatAsync(Day.AddDays(1), 500));
        await server.PostAsync(10, 500);
        await server.PostAsync(34, 500);
        Assert.Single(
            (await server.PutInForceAsync(Day.AddDays(1), await server.FlatAsync(Day.AddDays(1), 400))).Plans
        );
        Assert.Equal([EventStates.Started], await server.StatesAsync(EventKinds.Fallback));
    }

    [Fact]
    public async Task A_revision_by_hand_enters_the_day_and_rewrites_no_step_that_was_read()
    {
        await using var server = await PlannedAsync();
        var before = await server.Api.GetDayAsync(Site.Id, Day);
        await server.PostAsync(9.5, 600);
        var request = new RevisionRequest
        {
            Time = Site.At(Day, 6),
            WindowMinutes = 240,
            Networks = Metered(default, 500, soc: 0.1).Networks,
        };
        var revision = await server.Api.RevisePlanAsync(before.Dispatch, request);
        await server.Api.RevisePlanAsync(before.Dispatch, request);
        var day = await server.Api.GetDayAsync(Site.Id, Day);
        Assert.Equal(before.PlanKw[..10], day.PlanKw[..10]);
        Assert.Equal(revision.Networks[0].PlanKw, day.PlanKw);
        Assert.Equal((10, 2), (day.Revisions.Single().FirstStep, day.ScheduleVersion));
        Assert.Equal(1, (await server.Client.ListEventsAsync(kind: EventKinds.PlanRevised).SingleAsync()).Revision);
    }

    [Fact]
    public async Task The_bill_is_that_of_a_calculation_by_hand_and_takes_the_real_prices_once_they_are_there()
    {
        await using var server = await LocalServer.StartAsync();
        var prices = new PriceOptions
        {
            EnergyPerMwh = 100,
            ShortSeries = "short",
            LongPerMwh = 20,
            PeakPerKw = 2,
            PeakSoFarKw = 600,
        };
        await Site.StoreAsync(
            server.Api,
            Day,
            Site.Routine with
            {
                Enabled = false,
                Scenarios = Site.Routine.Scenarios with { Prices = prices },
            }
        );
        await server.Api.PutNetworkAsync(
            Site.Id,
            Site.Network with
            {
                Batteries = [Site.Network.Batteries[0] with { WearPerMwh = 10 }],
            }
        );
        Task UploadAsync(DateOnly first, int days, double price) =>
            server.Api.ImportHistoryValuesAsync(
                Site.Id,
                new()
                {
                    Series =
                    [
                        new()
                        {
                            Name = "short",
                            Unit = "EUR/MWh",
                            Start = Site.At(first),
                            StepMinutes = 60,
                            Values = [.. Enumerable.Repeat<double?>(price, 24 * days)],
                        },
                    ],
                }
            );
        await UploadAsync(Day.AddDays(-30), 30, 130);
        await server.RunAsync(Day);
        var planKw = (await server.Api.GetDayAsync(Site.Id, Day)).PlanKw;
        double[] kw = [.. planKw.Select((plan, hour) => plan + (hour < 10 ? 10 : -5))];
        foreach (var hour in Enumerable.Range(0, 24))
        {
            await server.PostAsync(hour, kw[hour], batteryKw: hour % 2 == 0 ? 50 : -50);
        }

        var money = (await server.Api.GetDayAsync(Site.Id, Day)).Money;
        Check.Near(
            [kw.Sum() / 10, (0.1 * 30) + (0.07 * 20), 1.2 * 10, 2 * (kw.Max() - 600)],
            [money.Energy, money.Imbalance, money.Wear, money.Peak],
            1e-6
        );
        Assert.Equal(money.Energy + money.Imbalance + money.Wear + money.Peak, money.Cost, 1e-9);
        Assert.True(money.Provisional);
        await UploadAsync(Day, 1, 300);
        money = (await server.Api.GetDayAsync(Site.Id, Day)).Money;
        Assert.Equal((0.1 * 200) + (0.07 * 20), money.Imbalance, 1e-6);
        Assert.False(money.Provisional);

        // The month's peak is carried into the next plan.
        var next = await server.RunAsync(Day.AddDays(2));
        var set = await server.Api.GetScenarioSetAsync(Site.Id, (await server.Api.GetDispatchAsync(next)).ScenarioSet);
        Assert.Equal(kw.Max(), set.Prices.PeakSoFarKw.Value, 1e-6);
    }

    [Fact]
    public async Task Days_come_in_pages_and_as_tables()
    {
        await using var server = await PlannedAsync();
        await server.RunAsync(Day.AddDays(1));
        await server.PostAsync(0, 400);
        var page = await server.Api.ListDaysAsync(Site.Id, limit: 1);
        Assert.Equal(
            Day.AddDays(1),
            (await server.Api.ListDaysAsync(Site.Id, cursor: page.NextCursor)).Items.Single().Date
        );
        Assert.Matches(
            @"^date,dispatch,.*\n2025-06-18,\w+,withinLimits,24,1,.*\n$",
            await server.Api.ListDaysCsvAsync(Site.Id, until: Day)
        );
        Assert.Matches(
            @"^step,start,dayAheadKw,planKw,measuredKw,mv.bess.soc,.*\n"
                + @"0,2025-06-18T00:00:00\+02:00,[\d.]+,[\d.]+,400,0.5,.*\n(.*\n){23}$",
            await server.Api.GetDayCsvAsync(Site.Id, Day)
        );
        await Check.RefusedAsync(ProblemCodes.NotFound, "no plan and no reading", () =>
            server.Api.GetDayAsync(Site.Id, Day.AddDays(5))
        );
        Assert.Equal(400, (int)(await server.SendAsync("GET", "/v1/networks/mv/days/06-18-2025")).StatusCode);
    }

    [Fact]
    public async Task A_scope_must_cover_all_networks_of_a_day()
    {
        await using var server = await LocalServer.StartAsync();
        await server.StoreExamplesAsync();
        var date = new DateOnly(2025, 6, 21);
        await server.Api.PutRoutineAsync("mv", Site.Routine with { Enabled = false });
        await server.RunAsync(date);
        using DispatchClient part = new(server.Url, await server.KeyAsync(Roles.Operator, "mv")),
            other = new(server.Url, await server.KeyAsync(Roles.Viewer, "lv"));
        await Assert.AllAsync<Func<IDispatchApi, Task>>(
            [
                api => api.GetDayAsync("mv", date),
                api => api.ListDaysAsync("mv"),
                api => api.GetScheduleAsync("mv", date),
                api => api.ListReadingsAsync("mv"),
                api => api.PostReadingAsync("mv", Metered(Site.At(date), 1)),
                api => api.PostReadingAsync("mv", Metered(Site.At(Day), 1)),
                api => api.PutRoutineAsync("mv", Site.Routine),
                api => api.RunRoutineAsync("mv", new() { Date = date }),
                api => api.DeleteRoutineAsync("mv"),
                api => api.ListEventsAsync("lv"),
            ],
            call => Check.RefusedAsync(ProblemCodes.Forbidden, "scope", () => call(part.Api))
        );
        Assert.Empty((await other.Api.ListEventsAsync()).Items);
    }
}
