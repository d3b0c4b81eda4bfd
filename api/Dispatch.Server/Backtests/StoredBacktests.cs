using Dispatch.Contracts;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Backtests;

/// <summary>
/// Reads what is stored of a backtest. Each is stored with its control. Version 0.1.0 stored none, and knew only ideal
/// control and no revisions.
/// </summary>
internal static class StoredBacktests
{
    public static BacktestRequest RequestOf(JobRow job)
    {
        var request = Stored.Unpack<BacktestRequest>(job.Request);
        return request with { Control = request.Control ?? ControlModes.Ideal };
    }

    public static BacktestResult ResultOf(byte[] json)
    {
        var result = Stored.Unpack<BacktestResult>(json);
        return result with
        {
            Control = result.Control ?? ControlModes.Ideal,
            Totals = Array.ConvertAll(result.Totals, Complete),
            Days = Array.ConvertAll(result.Days, Complete),
        };
    }

    private static BacktestRow Complete(BacktestRow row) =>
        row with
        {
            Controlled = Complete(row.Controlled),
            Idle = Complete(row.Idle),
            Predicted = Complete(row.Predicted),
        };

    private static TrackingFigures Complete(TrackingFigures figures) =>
        figures with
        {
            RevisedKwh = figures.RevisedKwh ?? 0,
        };
}
