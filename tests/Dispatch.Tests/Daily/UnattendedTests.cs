using Dispatch.Client;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Time.Testing;
using Npgsql;

namespace Dispatch.Tests.Daily;

/// <summary>Whole days without an operator, through restarts and crashes.</summary>
public class UnattendedTests
{
    [Theory]
    [InlineData("sqlite", "2025-03-27", 23)]
    [InlineData("postgres", "2025-10-23", 25)]
    public async Task A_week_with_a_clock_change_and_a_restart_has_one_plan_a_day_and_a_true_record(
        string database,
        string start,
        int hoursOfSunday
    )
    {
        var first = DateOnly.Parse(start, null);
        var clock = new FakeTimeProvider(Site.At(first.AddDays(-1), 11));
        using var scratch = new ServerProcess();
        string[] place = [Needs.Storage(database), $"--Dispatch:DataDirectory={scratch.Folder}"];
        var server = await LocalServer.StartAsync(clock, place);
        await Site.StoreAsync(
            server.Api,
            first.AddDays(-1),
            Site.Routine with
            {
                Revisions = new() { WindowMinutes = 180 },
            }
        );

        // The server is down over one planAt, while the load runs off its forecast for days.
        var (site, down, up) = (new Site(), Site.At(first.AddDays(1), 11.5), Site.At(first.AddDays(1), 12.5));
        List<(SetpointRequest Reading, double LoadKw, double OrderedKw)> log = [];
        for (var time = Site.At(first.AddDays(-1), 11); time <= Site.At(first.AddDays(7)); time = time.AddMinutes(15))
        {
            if (time == down)
            {
                await server.DisposeAsync();
                clock.SetUtcNow(time = up);
                server = await LocalServer.StartAsync(clock, place);
            }

            await server.PassAsync(clock, time);
            site.ExtraKw = time >= Site.At(first) ? 60 : 0;
            var reading = site.Read(time);
            var setpoints = await site.PostAsync(server.Api, time);
            Assert.Equal(time < Site.At(first), setpoints.Fallback);
            log.Add((reading, site.LoadKw(time), site.BatteryKw));
        }

        await using var last = server;
        var days = await server.Client.ListDaysAsync(Site.Id, first, first.AddDays(6)).ToListAsync();
        Assert.Equal([24, 24, 24, hoursOfSunday, 24, 24, 24], days.Select(day => day.PlanKw.Length));
        var ready = await server.Client.ListEventsAsync(kind: EventKinds.PlanReady).ToListAsync();
        foreach (var day in days)
        {
            var dispatch = await server.Client.FindDispatchesAsync(Site.Id, day.Date).SingleAsync();
            Assert.Equal(
                (dispatch.Id, dispatch.Id),
                (day.Plans.Single().Dispatch, ready.Single(one => one.Date == day.Date).Dispatch)
            );
            var due = day.Date == first.AddDays(2) ? up : Site.At(day.Date.AddDays(-1), 12);
            Assert.InRange(dispatch.CreatedAt, due, due.AddMinutes(1));
            Assert.Equal((await server.Api.GetPlanAsync(dispatch.Id)).Items.Select(step => step.PlanKw), day.PlanKw);
            Assert.Equal(
                (await server.Api.GetPlanAsOfAsync(dispatch.Id, 0)).Items.Select(step => step.PlanKw),
                day.DayAheadKw
            );
            Assert.Equal(
                await server.Client.ListRevisionsAsync(dispatch.Id).Select(one => one.RevisedKwh).SumAsync(),
                day.RevisedKwh,
                1e-6
            );
            Assert.All(day.Revisions, one => Assert.Equal(day.Start.AddHours(one.FirstStep - 1), one.Time));

            // Each quarter hour has the reading at its start, or in the downtime the last one before it.
            var (battery, trueKwh) = (day.Networks[0].Batteries.Single(), 0.0);
            foreach (var (step, kw) in day.MeasuredKw.Index())
            {
                var held = Enumerable
                    .Range(0, 4)
                    .Select(quarter => day.Start.AddMinutes((60 * step) + (15 * quarter)))
                    .Select(time => log.Last(one => one.Reading.Time <= time))
                    .ToList();
                if (day.Start.AddHours(step) == up.AddMinutes(-30))
                {
                    Assert.Null(kw);
                    continue;
                }

                Assert.Equal(held.Average(one => one.Reading.Networks[Site.Id].ConnectionKw.Value), kw.Value, 1e-6);
                Assert.Equal(held.Average(one => one.OrderedKw), battery.OrderedKw[step].Value, 1e-6);
                trueKwh += held.Average(one =>
                    Site.ImportKw(site.LoadKw(one.Reading.Time.AddMinutes(7.5)) - one.OrderedKw)
                );
                var atEnd = log.Last(one => one.Reading.Time <= day.Start.AddHours(step + 1));
                Assert.Equal(atEnd.Reading.Networks[Site.Id].Soc["bess"], battery.Soc[step].Value, 1e-9);
            }

            Assert.Equal(trueKwh, day.MeasuredKw.Sum().Value, 0.005 * trueKwh);
            Assert.Equal(
                day.PlanKw.Zip(day.MeasuredKw, (plan, kw) => Math.Abs(kw - plan ?? 0)).Sum(),
                day.ImbalanceKwh,
                1e-6
            );
            Assert.InRange(day.ImbalanceKwh, 0, 0.02 * day.PlanKw.Sum());
        }

        Assert.Contains(days, day => day.Revisions.Length > 0);
        Assert.Contains(days, day => day.Revisions.Any(one => one.Time < day.Start));
        Assert.All(log, one => Assert.InRange(one.Reading.Networks[Site.Id].Soc["bess"], 0.1, 0.9));

        // Nobody uploaded a file, and the load was never metered.
        var history = await server.Api.GetHistoryValuesAsync(Site.Id, "load", Site.At(first), null);
        var learned = log.Where(one => one.Reading.Time >= history.Start).SkipLast(1).ToList();
        Check.Near(
            learned.Select(one => one.LoadKw),
            learned.Select(one => history.Values[(int)(one.Reading.Time - history.Start).TotalMinutes / 15].Value),
            0.05
        );
        Assert.Empty(await server.StatesAsync(EventKinds.PlanFailed));
    }

    [Fact]
    public async Task Minute_readings_keep_each_hour_within_half_a_percent_through_a_kill()
    {
        using var server = await new ServerProcess("--Dispatch:Limits:MaxRequestsPerSecond=100000").StartAsync();
        var (api, day, site) = (server.Client.Api, DailyServer.Day, new Site { ExtraKw = 40 });
        await Site.StoreAsync(api, day, Site.Routine with { Enabled = false });
        await server.Client.WaitForDispatchAsync((await api.RunRoutineAsync(Site.Id, new() { Date = day })).Id);
        var trueKw = new double[24];
        foreach (var minute in Enumerable.Range(0, 1440))
        {
            var time = Site.At(day).AddMinutes(minute);
            if (minute == 750)
            {
                server.Kill();
                await server.StartAsync();
            }

            Assert.False((await site.PostAsync(api, time)).Fallback);
            trueKw[minute / 60] += site.ConnectionKw(time.AddSeconds(30)) / 60;
        }

        var record = await api.GetDayAsync(Site.Id, day);
        var worst = trueKw.Zip(record.PlanKw, (kw, plan) => Math.Abs((kw / plan) - 1)).Max();
        TestContext.Current.TestOutputHelper?.WriteLine($"worst hour: {100 * worst:0.000} %");
        Assert.InRange(worst, 0, 0.005);
        Assert.All(record.MeasuredKw.Zip(record.PlanKw), step =>
            Assert.InRange(step.First.Value / step.Second, 0.995, 1.005)
        );
        Assert.Equal(1440, await server.Client.ListReadingsAsync(Site.Id).CountAsync());
    }

    // A lock in a trigger holds the server that plans at that point, which shows which of the two to kill.
    [Theory]
    [InlineData("ScenarioSets")]
    [InlineData("Documents")]
    public async Task Of_two_servers_one_is_killed_while_it_plans_and_there_is_one_plan(string table)
    {
        var postgres = Needs.Postgres();
        ServerProcess Named(string name) =>
            new($"--ConnectionStrings:Postgres={postgres};Application Name={name}", "--Dispatch:TakeoverSeconds=3");
        using ServerProcess first = Named("first"),
            second = Named("second");
        await Task.WhenAll(first.StartAsync(), second.StartAsync());
        var today = DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(DateTimeOffset.UtcNow, Site.Zone).DateTime);
        await Site.StoreAsync(first.Client.Api, today, Site.Routine with { PlanAt = "00:00" });

        // It writes the scenarios before the dispatch is queued, and the result after it has run.
        await using var source = NpgsqlDataSource.Create($"{postgres};GSS Encryption Mode=Disable");
        await using var holder = await source.OpenConnectionAsync();
        await source
            .CreateCommand(
                $"""
                CREATE FUNCTION wait() RETURNS trigger LANGUAGE plpgsql
                AS $$ BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NEW; END $$;
                CREATE TRIGGER hold BEFORE INSERT ON "{table}" FOR EACH ROW WHEN (NEW."Name" <> 'inputs')
                EXECUTE FUNCTION wait()
                """
            )
            .ExecuteNonQueryAsync();
        await new NpgsqlCommand("SELECT pg_advisory_lock(1)", holder).ExecuteNonQueryAsync();
        using var database = new Database(first.Folder, postgres);
        await using var db = database.Open();
        var (tomorrow, due) = (today.AddDays(1), Site.At(today));
        await db.Routines.ExecuteUpdateAsync(row =>
            row.SetProperty(one => one.NextDate, tomorrow).SetProperty(one => one.PlanDueAt, due)
        );

        const string Waiting =
            "SELECT application_name FROM pg_stat_activity "
            + "WHERE wait_event = 'advisory' AND datname = current_database()";
        object name = null;
        await Check.EventuallyAsync(async () =>
            (name = await source.CreateCommand(Waiting).ExecuteScalarAsync()) is not null
        );
        var (victim, survivor) = (string)name == "first" ? (first, second) : (second, first);
        victim.Kill();
        await new NpgsqlCommand("SELECT pg_advisory_unlock(1)", holder).ExecuteNonQueryAsync();

        ValueTask<List<GridEvent>> ReadyAsync(DispatchClient client) =>
            client.ListEventsAsync(kind: EventKinds.PlanReady).Where(one => one.Date == tomorrow).ToListAsync();
        await Check.EventuallyAsync(async () => (await ReadyAsync(survivor.Client)).Count > 0);
        await victim.StartAsync();
        await Task.Delay(TimeSpan.FromSeconds(3));
        var dispatch = await victim.Client.FindDispatchesAsync(day: tomorrow).SingleAsync();
        Assert.Equal(dispatch.Id, Assert.Single(await ReadyAsync(victim.Client)).Dispatch);
        Assert.Equal(dispatch.Id, (await victim.Client.Api.GetDayAsync(Site.Id, tomorrow)).Plans.Single().Dispatch);
    }
}
