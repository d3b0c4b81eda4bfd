using Microsoft.Extensions.Caching.Memory;

namespace Dispatch.Server.Hosting;

/// <summary>Keeps what is costly to rebuild from the database, for a while and within a share of memory. Nothing relies on finding it again.</summary>
internal sealed class Recent(Limits limits) : IDisposable
{
    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = (long)limits.MaxMemoryMegabytes << 19 });

    public T? Find<T>(string key) => cache.Get<T>(key);

    /// <summary>For what only one request may use at a time.</summary>
    public T? Take<T>(string key)
    {
        lock (cache)
        {
            var found = cache.Get<T>(key);
            cache.Remove(key);
            return found;
        }
    }

    public T Keep<T>(string key, T value, long bytes) =>
        cache.Set(key, value, new MemoryCacheEntryOptions { Size = bytes, SlidingExpiration = TimeSpan.FromMinutes(20) });

    public void Dispose() => cache.Dispose();
}
