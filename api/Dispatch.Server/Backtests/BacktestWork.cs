using Dispatch.Forecasting;
using Dispatch.Planning.Backtesting;
using Dispatch.Server.Jobs;
using Dispatch.Server.Storage;
using Dispatch.Threading;

namespace Dispatch.Server.Backtests;

/// <summary>
/// Replays the days of a queued backtest. It stores a checkpoint after each, and goes on from there after a restart.
/// </summary>
internal sealed class BacktestWork(Database database) : IJobWork
{
    public string Kind => JobRow.Backtest;

    public async Task<JobOutput> RunAsync(RunningJob job, CancellationToken stop)
    {
        await using var db = database.Open();
        var (history, checkpoint) = (
            await db.ReadDocumentAsync(job.Row, DocumentRow.Inputs),
            await db.FindDocumentAsync(job.Row, DocumentRow.Checkpoint)
        );
        return await Workers.RunInBackground(() =>
        {
            var result = new Backtester(
                Stored.Unpack<List<NetworkHistory>>(history),
                StoredBacktests.RequestOf(job.Row)
            ).Run(
                checkpoint is null ? null : Stored.Unpack<BacktestState>(checkpoint),
                state =>
                    job.SaveAsync(_ => { }, DocumentRow.Of(DocumentRow.Checkpoint, state)).GetAwaiter().GetResult(),
                job.Report,
                stop
            );
            return new JobOutput([DocumentRow.Of(DocumentRow.Result, result)]);
        });
    }
}
