using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Time.Testing;
using static Dispatch.Tests.Daily.DailyServer;

namespace Dispatch.Tests.Daily;

public class ReadingTests
{
    private static async Task<double?[]> LearnedAsync(
        LocalServer server,
        string series = "load",
        string network = Site.Id
    ) => (await server.Api.GetHistoryValuesAsync(network, series, Site.At(Day), null)).Values;

    [Fact]
    public async Task Earlier_readings_give_the_steps_energy_and_a_gap_counts_as_planned()
    {
        await using var server = await PlannedAsync();
        var planKw = (await server.Api.GetDayAsync(Site.Id, Day)).PlanKw[10];
        Assert.Null((await server.PostAsync(10.25, planKw + 60)).Networks[0].TargetKw);

        // 15 kWh too much, and half an hour left.
        Assert.Equal(planKw - 30, (await server.PostAsync(10.5, planKw)).Networks[0].TargetKw.Value, 1e-6);
        var counted = Metered(Site.At(Day, 10.75), planKw);
        counted.Networks[Site.Id] = counted.Networks[Site.Id] with { StepEnergyKwh = 0.75 * planKw };
        Assert.Equal(planKw, (await server.Api.PostReadingAsync(Site.Id, counted)).Networks[0].TargetKw.Value, 1e-6);
    }

    [Fact]
    public async Task Two_readings_a_step_do_not_hand_a_correction_on_from_step_to_step()
    {
        await using var server = await LocalServer.StartAsync();
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        await server.PutInForceAsync(Day, await server.FlatAsync(Day, 500));
        var batteryKw = 0.0;
        foreach (var half in Enumerable.Range(0, 6))
        {
            var answer = await server.PostAsync(half / 2.0, Site.ImportKw(560 - batteryKw), batteryKw: batteryKw);
            batteryKw = answer.Networks[0].Batteries["bess"].ActiveKw;
            Assert.Equal(60, batteryKw, 2.0);
        }
    }

    [Theory]
    [MemberData(nameof(Server.ConventionTests.Databases), MemberType = typeof(Server.ConventionTests))]
    public async Task Any_order_and_any_repeats_give_the_same_day_and_history(string database)
    {
        var random = new Random(5);
        (double Hour, double Kw)[] readings =
        [
            .. Enumerable
                .Range(0, 40)
                .Select(index => (8 + (index / 12.0) + (index > 25 ? 2 : 0), 550 + (50 * random.NextDouble()))),
        ];
        await using LocalServer orderly = await PlannedAsync(),
            shuffled = await PlannedAsync(null, Needs.Storage(database));
        foreach (var (hour, kw) in readings)
        {
            await orderly.PostAsync(hour, kw);
        }

        // Reading the day and the history in between makes the server store means that later readings must mend.
        await Parallel.ForEachAsync(
            readings.Concat(readings[..15]).OrderBy(_ => random.Next()).ToList(),
            new ParallelOptions { MaxDegreeOfParallelism = 3 },
            async (reading, cancellation) =>
            {
                await shuffled.PostAsync(reading.Hour, reading.Kw);
                await shuffled.Api.GetDayAsync(Site.Id, Day, cancellation);
                await LearnedAsync(shuffled);
            }
        );
        var measuredKw = (await orderly.Api.GetDayAsync(Site.Id, Day)).MeasuredKw;
        Assert.Equal(readings[..12].Average(one => one.Kw), measuredKw[8].Value, 1e-4);
        Assert.Null(measuredKw[11]);
        Assert.Equal(measuredKw, (await shuffled.Api.GetDayAsync(Site.Id, Day)).MeasuredKw);
        Assert.Equal(await LearnedAsync(orderly), await LearnedAsync(shuffled));
        Assert.Equal(40, await shuffled.Client.ListReadingsAsync(Site.Id).CountAsync());
    }

    [Fact]
    public async Task A_late_or_changed_reading_says_so_and_starts_no_condition()
    {
        await using var server = await PlannedAsync();
        Assert.Null((await server.PostAsync(10, 600)).Late);
        var late = await server.PostAsync(9, 600_000);
        Assert.True(late.Late);
        Assert.Contains(late.Warnings, warning => warning.Contains("do not follow", StringComparison.Ordinal));
        Assert.Contains((await server.PostAsync(10, 650)).Warnings, warning =>
            warning.Contains("is not stored", StringComparison.Ordinal)
        );
        var day = await server.Api.GetDayAsync(Site.Id, Day);
        Assert.Equal((600, null), (day.MeasuredKw[10], day.Networks[0].Batteries[0].OrderedKw[9]));
        Assert.Empty(await server.StatesAsync(EventKinds.ReadingsDoubted));
        await Check.RefusedAsync(ProblemCodes.InvalidRequest, "ahead of the server's clock", () =>
            server.Api.PostReadingAsync(Site.Id, Metered(DateTimeOffset.UtcNow.AddYears(3), 600))
        );
    }

    [Fact]
    public async Task A_wrong_clock_cannot_write_the_future_of_a_running_grid_or_hide_its_alerts()
    {
        var clock = new FakeTimeProvider(Site.At(Day, 10));
        await using var server = await LocalServer.StartAsync(clock);
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        await server.PostAsync(24 * 300, 500);
        await server.PostAsync(10.26, 500);
        await server.PostAsync(10, 500);
        clock.SetUtcNow(Site.At(Day, 10.25));
        Assert.DoesNotContain((await server.PostAsync(10.25, 500)).Warnings, warning =>
            warning.Contains("do not follow", StringComparison.Ordinal)
        );
        await Check.RefusedAsync(ProblemCodes.InvalidRequest, "check its clock and offset", () =>
            server.PostAsync(12.25, 500)
        );
        await Check.RefusedAsync(ProblemCodes.InvalidRequest, "has been reset", () =>
            server.Api.PostReadingAsync(Site.Id, Metered(DateTimeOffset.UnixEpoch, 500))
        );
        await server.PutInForceAsync(Day, await server.FlatAsync(Day, 500));
        var missing = server.Client.ListEventsAsync(kind: EventKinds.PlanMissing).Where(one => one.Date == Day);
        Assert.Equal([EventStates.Started, EventStates.Ended], await missing.Select(one => one.State).ToListAsync());
    }

    [Fact]
    public async Task A_charge_just_past_its_end_is_taken_as_that_end_and_one_in_percent_is_refused()
    {
        await using var server = await PlannedAsync();
        Assert.Contains("networks.mv.soc.bess is taken as 1.", (await server.PostAsync(1, 400, soc: 1.002)).Warnings);
        await Check.RefusedAsync(ProblemCodes.InvalidRequest, "soc.bess: must be from 0 to 1", () =>
            server.PostAsync(2, 400, soc: 55)
        );
        await Check.RefusedAsync(ProblemCodes.InvalidRequest, "soc.bess: must be from 0 to 1", () =>
            server.PostAsync(26, 400, soc: 55)
        );
    }

    [Fact]
    public async Task A_day_that_was_read_under_a_wrong_zone_can_be_planned_once_that_is_mended()
    {
        await using var server = await LocalServer.StartAsync();
        await server.Api.PutNetworkAsync(Site.Id, Site.Network with { TimeZone = "UTC" });
        await server.PostAsync(10, 500);
        Assert.Equal(500, (await server.Api.GetDayAsync(Site.Id, Day)).MeasuredKw[32]);
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        var day = await server.PutInForceAsync(Day, await server.FlatAsync(Day, 500, stepMinutes: 15));
        Assert.Equal((null, 500), (day.MeasuredKw[32], day.MeasuredKw[40]));
    }

    [Fact]
    public async Task Doubted_readings_are_kept_and_marked_and_not_learned_from()
    {
        await using var server = await PlannedAsync();
        foreach (
            var (hour, kw) in new (double, double)[] { (0, 400), (0.25, 0.4), (0.5, 400_000), (0.75, 400), (1, 400) }
        )
        {
            await server.PostAsync(hour, kw);
        }

        Assert.Equal([true, false, false, true], (await LearnedAsync(server))[..4].Select(kw => kw is not null));
        var day = await server.Api.GetDayAsync(Site.Id, Day);
        Assert.Equal((null, 0), (day.MeasuredKw[0], day.DoubtedSteps.Single()));
        var stored = await server
            .Client.ListReadingsAsync(Site.Id, Site.At(Day, 0.25), Site.At(Day, 0.75))
            .ToListAsync();
        Assert.Equal([0.4, 400_000], stored.Select(one => one.Networks[Site.Id].ConnectionKw.Value));
        Assert.All(stored, one => Assert.Equal(["networks.mv.connectionKw"], one.Doubted));
        Assert.Equal([EventStates.Started, EventStates.Ended], await server.StatesAsync(EventKinds.ReadingsDoubted));
    }

    [Fact]
    public async Task A_meter_that_keeps_dropping_out_floods_nobody()
    {
        await using var server = await PlannedAsync();
        foreach (var minute in Enumerable.Range(0, 20))
        {
            await server.PostAsync(minute / 60.0, minute % 2 * 400);
        }

        var states = await server.StatesAsync(EventKinds.ReadingsDoubted);
        Assert.Equal((7, EventStates.Started), (states.Length, states[^1]));
    }

    [Fact]
    public async Task Without_a_plan_a_reading_is_stored_learned_from_and_answered_with_rest()
    {
        await using var server = await LocalServer.StartAsync();
        await server.Api.PutNetworkAsync(
            Site.Id,
            Site.Network with
            {
                Connection = new() { Bus = "station", MaxImportKw = 700 },
            }
        );
        var answer = await server.PostAsync(0, Site.ImportKw(400), batteryKw: 100);
        Assert.Equal(
            (true, null, 0, Verdicts.WithinLimits),
            (answer.Fallback, answer.Dispatch, answer.Networks[0].Batteries["bess"].ActiveKw, answer.Verdict)
        );
        Assert.Equal(Site.ImportKw(500), answer.Networks[0].ExpectedConnectionKw, 1e-3);
        Assert.Equal(
            Verdicts.LimitsViolated,
            (await server.PostAsync(0.25, Site.ImportKw(600), batteryKw: 200)).Verdict
        );
        Assert.NotNull((await server.PostAsync(0.5, 500_000)).Doubted);
        Check.Near([500, 800], (await LearnedAsync(server)).Select(kw => kw.Value), 1e-3);
        Assert.Empty((await server.Api.GetDayAsync(Site.Id, Day)).PlanKw);

        // The day's first plan has longer steps, so its readings are taken in again.
        var day = await server.PutInForceAsync(Day, await server.FlatAsync(Day, 500, stepMinutes: 30));
        Assert.Equal((Site.ImportKw(400) + Site.ImportKw(600)) / 2, day.MeasuredKw[0].Value, 1e-9);
        Assert.False((await server.PostAsync(1, 500)).Fallback);
        foreach (var kind in new[] { EventKinds.Fallback, EventKinds.PlanMissing, EventKinds.LimitsViolated })
        {
            Assert.Equal([EventStates.Started, EventStates.Ended], await server.StatesAsync(kind));
        }
    }

    [Fact]
    public async Task Each_series_is_extended_in_its_own_step_and_unit_and_uploaded_values_stay()
    {
        await using var server = await LocalServer.StartAsync();
        await Site.StoreAsync(
            server.Api,
            Day,
            Site.Routine with
            {
                Enabled = false,
                Scenarios = new() { ConnectionVoltage = new() { Series = "volts" } },
            },
            stepMinutes: 60
        );
        SeriesValues Series(string name, string unit, double hour, int minutes, double value) =>
            new()
            {
                Name = name,
                Unit = unit,
                Start = Site.At(Day, hour),
                StepMinutes = minutes,
                Values = [value],
            };
        await server.Api.ImportHistoryValuesAsync(
            Site.Id,
            new() { Series = [Series("load", "kW", 1, 60, 123), Series("volts", "kV", -0.5, 30, 10)] }
        );
        foreach (var quarter in Enumerable.Range(0, 8))
        {
            Measurements read = new()
            {
                ActiveKw = new() { ["load"] = 400 + (10 * quarter) },
                ConnectionVoltagePu = 1.02,
            };
            await server.Api.PostReadingAsync(
                Site.Id,
                new()
                {
                    Time = Site.At(Day, quarter / 4.0),
                    Networks = new() { [Site.Id] = read },
                }
            );
        }

        Assert.Equal([415, 123], (await LearnedAsync(server))[..2]);
        Check.Near([10.2, 10.2, 10.2, 10.2], (await LearnedAsync(server, "volts"))[..4].Select(kv => kv.Value), 1e-9);
    }

    [Fact]
    public async Task One_meter_above_load_and_sun_in_two_networks_extends_all_their_series_to_the_right_sum()
    {
        await using var server = await LocalServer.StartAsync();
        await server.StoreExamplesAsync();
        var (date, noon) = (
            new DateOnly(2025, 6, 23),
            new DateTimeOffset(2025, 6, 23, 12, 0, 0, TimeSpan.FromHours(2))
        );
        await server.Api.PutRoutineAsync("mv", Site.Routine with { Enabled = false });
        await server.RunAsync(date);
        var reading = Metered(noon, 150, batteryKw: 50);
        reading.Networks["lv"] = new() { Soc = new() { ["bess"] = 0.5 } };
        Assert.Contains(
            (await server.Api.PostReadingAsync("mv", reading with { Time = noon.AddHours(-1) })).Warnings,
            warning => warning.Contains("lacks networks.lv.batteries.bess", StringComparison.Ordinal)
        );
        reading.Networks["lv"] = reading.Networks["lv"] with
        {
            Batteries = new() { ["bess"] = new() { ActiveKw = -20 } },
        };
        reading.Networks["mv"] = reading.Networks["mv"] with { CurtailedKw = new() { ["solar"] = 0 } };
        await server.Api.PostReadingAsync("mv", reading);

        // The power flow of what was learned gives the meter's value again.
        Dictionary<string, OperatingPoint> points = [];
        foreach (var (id, batteryKw) in new[] { ("mv", 50.0), ("lv", -20.0) })
        {
            var kw = new Dictionary<string, double> { ["bess"] = batteryKw };
            await foreach (var series in server.Client.ListHistoryAsync(id))
            {
                kw[series.Name] = (await server.Api.GetHistoryValuesAsync(id, series.Name, noon, null)).Values[0].Value;
            }

            points[id] = new() { ActiveKw = kw };
        }

        Assert.Equal(
            150,
            (await server.Api.RunPowerFlowAsync("mv", new() { OperatingPoints = points })).Networks[0].ConnectionKw,
            1.0
        );
    }

    [Fact]
    public async Task A_network_that_changes_under_its_plan_still_gets_setpoints()
    {
        await using var server = await PlannedAsync();
        var reading = Metered(Site.At(Day, 10), 600);
        reading.Networks[Site.Id].Soc["new"] = 0.5;
        reading.Networks[Site.Id].Batteries["new"] = new() { ActiveKw = 30 };
        await Check.RefusedAsync(ProblemCodes.InvalidRequest, "networks.mv.soc.new: no battery", () =>
            server.Api.PostReadingAsync(Site.Id, reading)
        );
        await server.Api.PutNetworkAsync(
            Site.Id,
            Site.Network with
            {
                Batteries = [.. Site.Network.Batteries, Site.Network.Batteries[0] with { Id = "new" }],
            }
        );
        var answer = await server.Api.PostReadingAsync(Site.Id, reading);
        Assert.False(answer.Fallback);
        Assert.Contains(answer.Warnings, warning => warning.Contains("have changed", StringComparison.Ordinal));
        Assert.Equal(600, Site.ImportKw((await LearnedAsync(server)).First(kw => kw is not null).Value - 30), 1e-3);
    }

    [Fact]
    public async Task Readings_that_stop_are_missed_once_and_only_steps_that_have_ended_are_recorded()
    {
        var clock = new FakeTimeProvider(Site.At(Day, 10));
        await using var server = await LocalServer.StartAsync(clock);
        await Site.StoreAsync(server.Api, Day, Site.Routine with { PlanAt = "23:00", StaleMinutes = 5 });
        await server.PutInForceAsync(Day, await server.FlatAsync(Day, 500));
        await server.PostAsync(10, Site.ImportKw(500) + 25);
        clock.Advance(TimeSpan.FromSeconds(90));
        Assert.All((await server.Api.GetDayAsync(Site.Id, Day)).MeasuredKw, Assert.Null);
        var metrics = await server.Api.GetMetricsAsync();
        Assert.Matches("""dispatch_readings_age_seconds{.*network="mv"} 90\b""", metrics);
        Assert.Matches("""dispatch_plan_error_kw{.*network="mv"} (25|24\.99)""", metrics);
        var foreign = await (
            await server.SendAsync("GET", "/metrics", key: await server.KeyAsync(Roles.Viewer, "other"))
        ).Content.ReadAsStringAsync();
        Assert.Equal(
            (true, false),
            (
                foreign.Contains("dispatch_jobs_queued", StringComparison.Ordinal),
                foreign.Contains("\"mv\"", StringComparison.Ordinal)
            )
        );

        clock.SetUtcNow(Site.At(Day, 11.5));
        await clock.UntilAsync(async () => (await server.StatesAsync(EventKinds.ReadingsStale)).Length > 0, 1);
        Assert.NotNull((await server.Api.GetDayAsync(Site.Id, Day)).MeasuredKw[10]);
        await server.Api.PostReadingAsync(Site.Id, Metered(clock.GetUtcNow(), 500));
        Assert.Equal([EventStates.Started, EventStates.Ended], await server.StatesAsync(EventKinds.ReadingsStale));
    }

    [Theory]
    [MemberData(nameof(Server.ConventionTests.Databases), MemberType = typeof(Server.ConventionTests))]
    public async Task Retention_takes_raw_readings_and_leaves_days_history_and_their_dispatches(string database)
    {
        var clock = new FakeTimeProvider(Site.At(Day.AddDays(1)));
        await using var server = await LocalServer.StartAsync(
            clock,
            Needs.Storage(database),
            "--Dispatch:RetentionDays=0.01",
            "--Dispatch:ReadingRetentionDays=0.02"
        );
        await Site.StoreAsync(server.Api, Day, null);
        var (kept, _) = (await server.FlatAsync(Day, 500), await server.FlatAsync(Day, 400));
        await server.PutInForceAsync(Day, kept);
        await server.PostAsync(0, 500);
        await server.PostAsync(0.5, 520);
        clock.Advance(TimeSpan.FromHours(1));
        await clock.UntilAsync(
            async () =>
                await server.Client.ListReadingsAsync(Site.Id).CountAsync()
                    + await server.Client.ListDispatchesAsync().CountAsync()
                == 1,
            1
        );
        var learned = await LearnedAsync(server);

        // A straggler cannot stand for the readings that are gone.
        await server.PostAsync(0.1, 560);
        Assert.Equal(510, (await server.Api.GetDayAsync(Site.Id, Day)).MeasuredKw[0]);
        Assert.Equal(learned, await LearnedAsync(server));
        await Check.RefusedAsync(ProblemCodes.InUse, "2025-06-18", () => server.Api.DeleteDispatchAsync(kept));
        await server.Api.DeleteNetworkAsync(Site.Id);
        await server.Api.DeleteDispatchAsync(kept);
        await using var db = server.OpenDb();
        Assert.Equal(0, await db.Readings.CountAsync() + await db.Days.CountAsync());
    }
}
