namespace Dispatch.Threading;

/// <summary>
/// Frees what large work has left behind. The runtime sets its next full collection by how much was alive at the last,
/// which was in the middle of the work, so new arrays would come on top of the dead ones.
/// </summary>
public static class Garbage
{
    // Below this, a full collection would cost more than it frees.
    private const int LeastMegabytes = 40;

    // Memory that the system has got back must be paged in again, which small jobs would feel.
    private const int LeastMegabytesOfJob = 100;

    // In waits of a millisecond. Beyond that, time is dearer than memory.
    private const int Patience = 200;

    /// <summary>
    /// After a job. If it was the only one, the heap is packed and the system gets the rest back, which holds all
    /// threads for up to a quarter of a second. Otherwise the collection runs beside them.
    /// </summary>
    public static void CollectAfterJob(long megabytes, bool wasAlone)
    {
        if (megabytes >= LeastMegabytesOfJob)
        {
            var mode = wasAlone ? GCCollectionMode.Aggressive : GCCollectionMode.Forced;
            GC.Collect(GC.MaxGeneration, mode, blocking: wasAlone, compacting: wasAlone);
        }
    }

    /// <summary>Within a job. Only the calling thread waits until the memory can be used again.</summary>
    public static void Collect(long megabytes)
    {
        if (megabytes >= LeastMegabytes)
        {
            var before = LastFullCollection();
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
            for (var wait = 0; wait < Patience && LastFullCollection() == before; wait++)
            {
                Thread.Sleep(1);
            }
        }
    }

    private static long LastFullCollection() =>
        Math.Max(GC.GetGCMemoryInfo(GCKind.Background).Index, GC.GetGCMemoryInfo(GCKind.FullBlocking).Index);
}
