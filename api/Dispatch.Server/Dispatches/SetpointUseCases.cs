using Dispatch.Contracts;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.Jobs;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Dispatches;

/// <summary>Answers a call for setpoints within its time and the memory budget, or else with the fallback.</summary>
internal sealed class SetpointUseCases(
    DispatchDb db,
    ModelCache cache,
    HeavyWork heavy,
    MemoryBudget budget,
    Outcomes outcomes,
    Settings settings,
    TimeProvider clock
)
{
    public async Task<Setpoints> DecideAsync(
        string id,
        SetpointRequest request,
        Caller caller,
        CancellationToken cancellation
    )
    {
        var job = await db.FindSucceededAsync(JobRow.Dispatch, id, caller);
        return await DecideAsync(id, new Tracker(await db.ReadDayAsync(job, cache)), request, cancellation);
    }

    /// <param name="id">Of the tracker's dispatch, for the log.</param>
    public async Task<Setpoints> DecideAsync(
        string id,
        Tracker tracker,
        SetpointRequest request,
        CancellationToken cancellation
    )
    {
        using var deadline = Deadline.ForCaller(settings.SetpointSeconds, clock, cancellation);
        var megabytes = tracker.MegabytesAt(request.Time);
        using var reservation = megabytes > budget.Megabytes ? null : await TryReserveAsync(megabytes, deadline.Token);
        var shortage =
            $"The solve needs about {megabytes} MB, which the limit of {budget.Megabytes} MB does not leave "
            + "(Dispatch:Limits:MaxMemoryMegabytes).";
        var setpoints = await heavy.RunUrgentAsync(
            () =>
                reservation is null
                    ? tracker.FallBack(request, shortage, cancellation)
                    : tracker.Decide(request, deadline.Token, cancellation),
            cancellation
        );
        outcomes.Answered(id, setpoints);
        return setpoints;
    }

    private async Task<IDisposable?> TryReserveAsync(int megabytes, CancellationToken deadline)
    {
        try
        {
            return await budget.ReserveAsync(megabytes, Urgency.Setpoint, deadline);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
