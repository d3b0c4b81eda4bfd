using System.Diagnostics;
using Dispatch.Server.Storage;
using Dispatch.Testing;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Benchmarks;

/// <summary>Whether a server slows down as its readings pile up.</summary>
internal static class DailyBenchmark
{
    private const int YearDays = 365;
    private static readonly DateOnly Day = new(2025, 6, 18);

    /// <summary>With DISPATCH_TEST_POSTGRES, on that server too.</summary>
    public static async Task RunAsync()
    {
        Measure.Header("Database", "Call", "First day, ms", "After a year, ms", "Ratio");
        await CompareAsync("SQLite", () => "");
        if (Environment.GetEnvironmentVariable("DISPATCH_TEST_POSTGRES") is { } postgres)
        {
            await CompareAsync("PostgreSQL", () => PostgresDatabases.Create(postgres));
        }
    }

    // The two servers take turns, so that whatever else the machine does slows both alike.
    private static async Task CompareAsync(string title, Func<string> newDatabase)
    {
        using ServerProcess fresh = await StartAsync(newDatabase(), pastDays: 0),
            aged = await StartAsync(newDatabase(), YearDays);
        (ServerProcess Server, Site Site, List<double> Readings, List<double> Records)[] both =
        [
            (fresh, new(), [], []),
            (aged, new(), [], []),
        ];
        foreach (var time in Enumerable.Range(0, 1440).Select(minute => Site.At(Day).AddMinutes(minute)))
        {
            foreach (var (server, site, readings, records) in time.Minute % 2 == 0 ? both : [both[1], both[0]])
            {
                readings.Add(await MillisecondsAsync(() => site.PostAsync(server.Client.Api, time)));
                if (time.Minute % 5 == 0)
                {
                    records.Add(await MillisecondsAsync(() => server.Client.Api.GetDayAsync(Site.Id, Day)));
                }
            }
        }

        // The first third lets the compiler optimise.
        void Row(string call, List<double> first, List<double> later)
        {
            var (before, after) = (first.Skip(first.Count / 3).Average(), later.Skip(later.Count / 3).Average());
            Measure.Row(title, call, $"{before:0.0}", $"{after:0.0}", $"{after / before:0.00}");
        }

        Row("A reading", both[0].Readings, both[1].Readings);
        Row("A day's record", both[0].Records, both[1].Records);
    }

    private static async Task<double> MillisecondsAsync(Func<Task> call)
    {
        var start = Stopwatch.GetTimestamp();
        await call();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private static async Task<ServerProcess> StartAsync(string postgres, int pastDays)
    {
        var server = await new ServerProcess(
            $"--ConnectionStrings:Postgres={postgres}",
            "--Dispatch:Limits:MaxRequestsPerSecond=100000"
        ).StartAsync();
        var (api, eve, site) = (server.Client.Api, Day.AddDays(-1), new Site());
        await Site.StoreAsync(api, eve, Site.Routine with { Enabled = false }, 21 + pastDays, stepMinutes: 1);
        foreach (var date in new[] { eve, Day })
        {
            await server.Client.WaitForDispatchAsync((await api.RunRoutineAsync(Site.Id, new() { Date = date })).Id);
        }

        foreach (var minute in Enumerable.Range(0, 1440))
        {
            await site.PostAsync(api, Site.At(eve).AddMinutes(minute));
        }

        await api.GetDayAsync(Site.Id, eve);
        await api.ListHistoryAsync(Site.Id);
        using var database = new Database(server.Folder, postgres);
        await CopyBackAsync(database, eve, pastDays);
        return server;
    }

    // Posting a year would take hours, so one day's rows are copied to each day before it.
    private static async Task CopyBackAsync(Database database, DateOnly date, int days)
    {
        await using var db = database.Open();
        var day = await db.Days.AsNoTracking().SingleAsync(row => row.Date == date);
        foreach (var back in Enumerable.Range(1, days))
        {
            var copy = DayRow.Of(Site.Id, date.AddDays(-back), day.Zone, day.StepMinutes);
            (copy.Promise, copy.Measured, copy.PeakKw) = (day.Promise, day.Measured, day.PeakKw);
            db.Days.Add(copy);
            await db.Database.ExecuteSqlAsync(
                $"""
                INSERT INTO "Readings" ("NetworkId", "Time", "ReceivedAt", "StepMinutes", "Values", "Body")
                SELECT "NetworkId", "Time" - {back
                    * TimeSpan.TicksPerDay}, "ReceivedAt", "StepMinutes", "Values", "Body"
                FROM "Readings" WHERE "NetworkId" = {Site.Id} AND "Time" >= {day.Start.UtcTicks}
                """
            );
        }

        await db.SaveChangesAsync();
    }
}
