namespace Dispatch.Server.Capacity;

/// <summary>Frees what large work has left behind.</summary>
internal static class Garbage
{
    // Below this, a full collection would cost more than it frees.
    private const int LeastMegabytes = 100;

    /// <summary>
    /// The runtime sets its next full collection by how much was alive at the last, which was in the middle of the
    /// work. The next job's arrays would then come on top of the dead ones. This one runs beside requests.
    /// </summary>
    public static void CollectAfter(int estimatedMegabytes)
    {
        if (estimatedMegabytes >= LeastMegabytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
        }
    }
}
