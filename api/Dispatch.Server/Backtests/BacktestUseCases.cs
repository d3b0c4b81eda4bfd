using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Forecasting.Pricing;
using Dispatch.Grid;
using Dispatch.Planning.Backtesting;
using Dispatch.Server.Access;
using Dispatch.Server.Configuration;
using Dispatch.Server.Dispatches;
using Dispatch.Server.History;
using Dispatch.Server.Jobs;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Backtests;

/// <summary>Starts backtests, and reads their results.</summary>
internal sealed class BacktestUseCases(DispatchDb db, HistoryLearning learning, JobUseCases jobs, Limits limits)
{
    /// <summary>For <see cref="JobUseCases"/>, which lists, cancels and deletes backtests.</summary>
    public static JobKind<Backtest> Kind { get; } = new(JobRow.Backtest, "backtests", Show);

    /// <param name="idempotencyKey">A repeat with the same one gets the backtest that the first call started.</param>
    public Task<Backtest> StartAsync(BacktestRequest request, string? idempotencyKey, Caller caller) =>
        jobs.StartAsync(
            Kind,
            request,
            idempotencyKey,
            caller,
            () => GatherAsync(request, caller),
            stored: request with
            {
                Control = request.ControlMode,
            }
        );

    public async Task<BacktestResult> ReadResultAsync(string id, Caller caller) =>
        StoredBacktests.ResultOf(await jobs.ReadResultAsync(Kind, id, caller));

    private static Backtest Show(JobRow row) =>
        row.Show(
            new Backtest
            {
                Id = row.Id,
                State = row.State,
                Network = row.Network,
                CreatedAt = row.CreatedAt,
                Request = StoredBacktests.RequestOf(row),
            }
        );

    private async Task<JobInputs> GatherAsync(BacktestRequest request, Caller caller)
    {
        var options = request.Scenarios ?? new();
        var inputs = await db.ReadInputsAsync(request.Network, setName: null, caller, limits);
        if (inputs.Participants().Select(remote => remote.Link.Participant).FirstOrDefault() is { } participant)
        {
            throw new Fault(
                "network",
                $"participant \"{participant}\" has its history on another server, so its days cannot be replayed here"
            ).ToException(ProblemCodes.InconsistentInputs);
        }

        // A range that is empty would otherwise fail only once the job runs.
        options.ConnectionVoltage.RangeAt(inputs.Networks[inputs.Top], "scenarios.");

        // Whatever the method, the setpoints of coordinated networks are found together.
        var megabytes = inputs.RequireMemory(
            options.ReduceTo ?? options.ScenarioCount,
            Rules.MinutesPerDay / options.MinutesPerStep,
            DispatchMethods.Centralized,
            request.Revisions is null ? request.Objective : Objectives.Imbalance,
            limits
        );
        await learning.CatchUpAsync(inputs.Top);
        var history = await db.ReadHistoryAsync(inputs.Networks, options);
        if (options.Prices is { } prices)
        {
            // A wrong name or currency would otherwise skip every day.
            PriceSources.Require(history[0], prices, "scenarios.prices");
        }

        return new(
            inputs.Top,
            inputs.Networks.Keys,
            megabytes * request.Methods.Length,
            DocumentRow.Of(DocumentRow.Inputs, history)
        );
    }
}
