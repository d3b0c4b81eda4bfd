namespace Dispatch.Threading;

/// <summary>
/// Frees what large work has left behind. The runtime sets its next full collection by how much was alive at the last,
/// which was in the middle of the work, so new arrays would come on top of the dead ones.
/// </summary>
public static class Garbage
{
    // Below this, a full collection would cost more than it frees.
    private const int LeastMegabytes = 40;

    // In waits of a millisecond. Beyond that, time is dearer than memory.
    private const int Patience = 200;

    /// <summary>Starts a collection that runs beside requests, if so much is worth one.</summary>
    public static bool BeginCollecting(long megabytes)
    {
        if (megabytes >= LeastMegabytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
        }

        return megabytes >= LeastMegabytes;
    }

    /// <summary>The same, but the calling thread waits until the memory can be used again.</summary>
    public static void Collect(long megabytes)
    {
        var before = LastFullCollection();
        if (BeginCollecting(megabytes))
        {
            for (var wait = 0; wait < Patience && LastFullCollection() == before; wait++)
            {
                Thread.Sleep(1);
            }
        }
    }

    private static long LastFullCollection() =>
        Math.Max(GC.GetGCMemoryInfo(GCKind.Background).Index, GC.GetGCMemoryInfo(GCKind.FullBlocking).Index);
}
