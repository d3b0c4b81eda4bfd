using Dispatch.Contracts;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;

namespace Dispatch.Server.Dispatches;

/// <summary>Runs the solve of a revision or an offer. Others wait for it, so it waits for no job.</summary>
internal sealed class UrgentSolves(HeavyWork heavy, MemoryBudget budget, Settings settings)
{
    /// <exception cref="DispatchException">It is beyond the memory limit.</exception>
    public async Task<T> RunAsync<T>(int megabytes, Func<T> solve, CancellationToken deadline)
    {
        settings.Limits.RequireMemory(megabytes);
        using var reservation = await budget.ReserveAsync(megabytes, Urgency.Setpoint, deadline);
        return await heavy.RunUrgentAsync(solve, deadline);
    }
}
