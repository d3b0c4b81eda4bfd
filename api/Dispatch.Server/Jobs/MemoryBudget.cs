using System.Threading.RateLimiting;
using Dispatch.Server.Hosting;

namespace Dispatch.Server.Jobs;

/// <summary>Lets jobs start, in order, only while their estimated memory together stays within the limit.</summary>
internal sealed class MemoryBudget(Limits limits) : IDisposable
{
    private readonly ConcurrencyLimiter megabytes = new(new() { PermitLimit = Math.Max(1, limits.MaxMemoryMegabytes), QueueLimit = int.MaxValue });

    public async Task<IDisposable> ReserveAsync(int estimate, CancellationToken cancellation) =>
        await megabytes.AcquireAsync(Math.Clamp(estimate, 1, Math.Max(1, limits.MaxMemoryMegabytes)), cancellation);

    public void Dispose() => megabytes.Dispose();
}
