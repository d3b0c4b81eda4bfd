using Dispatch.Server.Storage;
using Dispatch.Threading;
using Microsoft.EntityFrameworkCore;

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

    [Fact]
    public async Task Both_kinds_of_SQLite_connection_wait_for_a_writer_in_short_steps()
    {
        using Database ofContext = Database.InMemory(),
            ofQuartz = Database.InMemory();
        await using var db = ofContext.Open();
        await using var made = SqliteConnections.Factory.CreateConnection();
        made.ConnectionString = ofQuartz.Sqlite;
        foreach (var connection in new[] { db.Database.GetDbConnection(), made })
        {
            await connection.OpenAsync();
            await using var command = connection.CreateCommand();
            command.CommandText = "PRAGMA busy_timeout";
            Assert.NotEqual(0L, await command.ExecuteScalarAsync());
        }
    }
}
