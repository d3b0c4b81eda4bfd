using System.Runtime.ExceptionServices;

namespace Dispatch.Threading;

/// <summary>
/// A loop that its caller runs, with the help of any idle <see cref="Workers"/>. It can be run again and again without
/// allocating.
/// </summary>
public sealed class ParallelLoop(Action<int> body)
{
    // The count is in the high half and the next index in the low half, so that a late helper cannot mix up two runs.
    private long ticket;
    private int unfinished;
    private ExceptionDispatchInfo? failure;

    internal bool HasWork => Volatile.Read(ref ticket) is var now && (int)now < (int)(now >> 32);

    public static void For(int count, Action<int> body) => new ParallelLoop(body).Run(count);

    /// <summary>The part of 0..length that belongs to one of several chunks.</summary>
    public static (int From, int To) Share(int length, int chunk, int chunks) =>
        ((int)((long)length * chunk / chunks), (int)((long)length * (chunk + 1) / chunks));

    /// <summary>
    /// Calls the body for each index below the count, in any order. The first exception skips what has not begun, and
    /// is thrown here.
    /// </summary>
    public void Run(int count)
    {
        if (count <= 1 || !Workers.CanHelp)
        {
            for (var index = 0; index < count; index++)
            {
                body(index);
            }

            return;
        }

        (failure, unfinished) = (null, count);
        Volatile.Write(ref ticket, (long)count << 32);
        Workers.Offer(this);
        Work();
        Workers.Withdraw(this);
        if (!Workers.SpinUntil(this, static loop => Volatile.Read(ref loop.unfinished) == 0))
        {
            lock (this)
            {
                while (Volatile.Read(ref unfinished) != 0)
                {
                    Monitor.Wait(this);
                }
            }
        }

        failure?.Throw();
    }

    /// <summary>Claims indices and runs them until none is left.</summary>
    internal void Work()
    {
        while (Volatile.Read(ref ticket) is var now && (int)now < (int)(now >> 32))
        {
            if (Interlocked.CompareExchange(ref ticket, now + 1, now) != now)
            {
                continue;
            }

            try
            {
                if (failure is null)
                {
                    body((int)now);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }

            if (Interlocked.Decrement(ref unfinished) == 0)
            {
                lock (this)
                {
                    Monitor.Pulse(this);
                }
            }
        }
    }
}
