using Dispatch.Threading;

namespace Dispatch.Server.Capacity;

/// <summary>
/// Runs requests' computations a few at a time, which leaves threads to answer others and bounds their memory too.
/// </summary>
internal sealed class HeavyWork : IDisposable
{
    private static readonly int UrgentAtOnce = 2 * Environment.ProcessorCount;

    private readonly SemaphoreSlim slots = new(Math.Max(2, Environment.ProcessorCount)),
        urgentSlots = new(UrgentAtOnce);

    // Urgent work and SQLite block the pool's threads, and past its minimum the pool adds one only after a wait.
    static HeavyWork()
    {
        ThreadPool.GetMinThreads(out var workers, out var completions);
        ThreadPool.SetMinThreads(Math.Max(workers, 3 * UrgentAtOnce), completions);
    }

    public Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation) =>
        InTurnAsync(slots, () => Workers.RunInBackground(work), cancellation);

    /// <summary>
    /// At full priority and in a queue of its own: a setpoint must not wait for uploads or dispatches. It runs on the
    /// caller's thread, since changing threads would take a good part of its time.
    /// </summary>
    public Task<T> RunUrgentAsync<T>(Func<T> work, CancellationToken cancellation) =>
        InTurnAsync(urgentSlots, () => Task.FromResult(Workers.RunUrgently(work)), cancellation);

    public void Dispose()
    {
        slots.Dispose();
        urgentSlots.Dispose();
    }

    private static async Task<T> InTurnAsync<T>(
        SemaphoreSlim slots,
        Func<Task<T>> start,
        CancellationToken cancellation
    )
    {
        await slots.WaitAsync(cancellation);
        try
        {
            return await start();
        }
        finally
        {
            slots.Release();
        }
    }
}
