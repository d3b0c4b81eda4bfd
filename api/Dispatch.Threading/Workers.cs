using System.Runtime.InteropServices;

namespace Dispatch.Threading;

/// <summary>
/// The threads that help with parallel loops. They are not the thread pool's, which must stay free to answer requests,
/// and they spin briefly between loops, since an iteration of the solver is dozens of loops of under a millisecond.
/// </summary>
public static class Workers
{
    private const int BackgroundNiceness = 10;

    // About 200 µs in all, and no clock is needed: the runtime scales one iteration of Thread.SpinWait to a few tens of
    // nanoseconds on any processor.
    private const int SpinRounds = 1800,
        IterationsPerRound = 4;

    private static readonly List<ParallelLoop> Offered = [];

    // A copy of the count, which spinning workers read without the lock.
    private static int offeredCount;
    private static int backgroundCount;

    [ThreadStatic]
    private static bool isInBackground;

    [ThreadStatic]
    private static bool isUrgent;

    static Workers()
    {
        for (var index = 1; index < Environment.ProcessorCount; index++)
        {
            new Thread(Help) { IsBackground = true, Name = "Dispatch worker" }.Start();
        }
    }

    /// <summary>The number of cores. Setting it to 1 runs every loop on its caller, for measurement.</summary>
    public static int Threads { get; internal set; } = Environment.ProcessorCount;

    /// <summary>
    /// Whether the calling thread's loops should be shared. Where work in the background crowds the cores, a worker
    /// may lose its core with an index in hand, and an urgent caller would wait longer than the help is worth.
    /// </summary>
    internal static bool CanHelp => Threads > 1 && (isInBackground || 2 * Volatile.Read(ref backgroundCount) < Threads);

    /// <summary>
    /// Runs long computation on a thread of its own, which gives way to threads that answer requests, unless it is
    /// part of urgent work.
    /// </summary>
    public static Task<T> RunInBackground<T>(Func<T> work) => isUrgent ? OnOwnThread(work) : AtLowPriority(work);

    /// <summary>Runs work on the calling thread. What it hands to a thread of its own keeps its priority.</summary>
    public static T RunUrgently<T>(Func<T> work)
    {
        var wasUrgent = isUrgent;
        isUrgent = true;
        try
        {
            return work();
        }
        finally
        {
            isUrgent = wasUrgent;
        }
    }

    /// <summary>Wakes the idle workers to help with a loop, until it is withdrawn.</summary>
    internal static void Offer(ParallelLoop loop)
    {
        lock (Offered)
        {
            Offered.Add(loop);
            offeredCount = Offered.Count;
            Monitor.PulseAll(Offered);
        }
    }

    internal static void Withdraw(ParallelLoop loop)
    {
        lock (Offered)
        {
            Offered.Remove(loop);
            offeredCount = Offered.Count;
        }
    }

    /// <summary>Waits briefly without giving up the core; false if that was not enough.</summary>
    internal static bool SpinUntil<T>(T state, Func<T, bool> done)
    {
        for (var round = 0; !done(state); round++)
        {
            if (round == SpinRounds)
            {
                return false;
            }

            Thread.SpinWait(IterationsPerRound);
        }

        return true;
    }

    private static Task<T> AtLowPriority<T>(Func<T> work) =>
        OnOwnThread(() =>
        {
            // Ending a task may start a thread of the pool, which on Linux would inherit a low priority for good. So
            // a thread of the usual priority waits for the work, and ends the task.
            Interlocked.Increment(ref backgroundCount);
            try
            {
                return OnOwnThread(() =>
                    {
                        LowerPriority();
                        return work();
                    })
                    .GetAwaiter()
                    .GetResult();
            }
            finally
            {
                Interlocked.Decrement(ref backgroundCount);
            }
        });

    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(
            work,
            CancellationToken.None,
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default
        );

    private static void Help()
    {
        LowerPriority();
        while (true)
        {
            var arrived = SpinUntil(0, static _ => Volatile.Read(ref offeredCount) > 0);
            HelpOnce(arrived);
        }
    }

    private static void HelpOnce(bool arrived)
    {
        ParallelLoop? loop;
        lock (Offered)
        {
            loop = Offered.Find(static offered => offered.HasWork);

            // A worker sleeps only after a whole spin without an offer.
            if (loop is null && !arrived)
            {
                Monitor.Wait(Offered);
            }
        }

        if (loop is null)
        {
            return;
        }

        loop.Work();
        lock (Offered)
        {
            // The caller may have offered the same loop again since.
            if (!loop.HasWork && Offered.Remove(loop))
            {
                offeredCount = Offered.Count;
            }
        }
    }

    private static void LowerPriority()
    {
        isInBackground = true;

        // .NET ignores thread priorities on Linux, where the niceness of "this process" is in fact the calling
        // thread's.
        if (OperatingSystem.IsLinux())
        {
            _ = SetPriority(0, 0, BackgroundNiceness);
        }
        else
        {
            Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
        }
    }

    [DllImport("libc", EntryPoint = "setpriority")]
    private static extern int SetPriority(int which, int who, int niceness);
}
