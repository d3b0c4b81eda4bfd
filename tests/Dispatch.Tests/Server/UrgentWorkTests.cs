using System.Data.Common;
using Dispatch.Server.Storage;
using Dispatch.Threading;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using SQLitePCL;

namespace Dispatch.Tests.Server;

/// <summary>What keeps a reading from waiting for dispatches.</summary>
public class UrgentWorkTests
{
    [Fact]
    public async Task While_work_in_the_background_fills_the_cores_only_its_own_loops_get_help()
    {
        TaskCompletionSource<bool> mayEnd = new();
        List<Task> background = [];
        for (var core = 0; core < Environment.ProcessorCount; core++)
        {
            TaskCompletionSource<bool> began = new(TaskCreationOptions.RunContinuationsAsynchronously);
            background.Add(Workers.RunInBackground(() => began.TrySetResult(Workers.CanHelp) && mayEnd.Task.Result));
            Assert.Equal(Environment.ProcessorCount > 1, await began.Task);
        }

        var isUrgentHelped = Workers.CanHelp;
        mayEnd.SetResult(true);
        await Task.WhenAll(background);
        Assert.False(isUrgentHelped);
    }

    [Fact]
    public async Task A_thread_that_urgent_work_starts_keeps_its_priority()
    {
        static string Priority() =>
            OperatingSystem.IsLinux()
                ? File.ReadAllText("/proc/thread-self/stat").Split(')')[^1].Split(' ')[17]
                : $"{Thread.CurrentThread.Priority}";
        var own = Priority();
        Assert.Equal(own, await Workers.RunUrgently(() => Workers.RunInBackground(Priority)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_SQLite_connection_waits_for_a_writer_by_itself_and_not_for_ever(bool isOfContext)
    {
        using var database = Database.InMemory();
        using var db = database.Open();
        using DbConnection writer = database.Connect(),
            waiting = isOfContext ? db.Database.GetDbConnection() : database.Connect();
        writer.Open();
        waiting.Open();

        // Past the driver, which would try again itself.
        static int Run(DbConnection connection, string sql) =>
            raw.sqlite3_exec(((SqliteConnection)connection).Handle, sql);
        Assert.Equal(raw.SQLITE_OK, Run(writer, "BEGIN IMMEDIATE"));
        Assert.Equal(raw.SQLITE_BUSY, Run(waiting, "BEGIN IMMEDIATE"));

        var ending = new Thread(() =>
        {
            Thread.Sleep(50);
            Run(writer, "COMMIT");
        });
        ending.Start();
        var outcome = Run(waiting, "BEGIN IMMEDIATE; COMMIT");
        ending.Join();
        Assert.Equal(raw.SQLITE_OK, outcome);
    }
}
