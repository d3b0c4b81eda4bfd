using Dispatch.Contracts;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Capacity;

namespace Dispatch.Server.Dispatches;

/// <summary>Finds setpoints within a deadline and the memory budget, or else gives the fallback.</summary>
internal sealed class SetpointSolver(HeavyWork heavy, MemoryBudget budget)
{
    public async Task<Setpoints> SolveAsync(
        Tracker tracker,
        SetpointRequest request,
        CancellationToken deadline,
        CancellationToken cancellation
    )
    {
        var megabytes = tracker.MegabytesAt(request.Time);
        using var reservation = megabytes > budget.Megabytes ? null : await TryReserveAsync(megabytes, deadline);
        var shortage =
            $"The solve needs about {megabytes} MB, which the limit of {budget.Megabytes} MB does not leave "
            + "(Dispatch:Limits:MaxMemoryMegabytes).";
        return await heavy.RunUrgentAsync(
            () =>
                reservation is null
                    ? tracker.FallBack(request, shortage, cancellation)
                    : tracker.Decide(request, deadline, cancellation),
            cancellation
        );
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
