using Dispatch.Solver.Threading;

namespace Dispatch.Server.Hosting;

/// <summary>Runs a request's computation off the threads that answer others, a few at a time, which bounds their memory too.</summary>
internal sealed class HeavyWork : IDisposable
{
    private readonly SemaphoreSlim slots = new(Math.Max(2, Environment.ProcessorCount));

    public async Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation)
    {
        await slots.WaitAsync(cancellation);
        try
        {
            return await Workers.RunInBackground(work);
        }
        finally
        {
            slots.Release();
        }
    }

    public void Dispose() => slots.Dispose();
}
