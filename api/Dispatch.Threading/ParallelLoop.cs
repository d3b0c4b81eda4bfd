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

    /// <summary>Runs two pieces of work side by side if that pays, and else one after the other.</summary>
    public static void Both(Action first, Action second, bool pays) =>
        new ParallelLoop(index => (index == 0 ? first : second)()).Run(2, pays);

    /// <inheritdoc cref="Both(Action, Action, bool)"/>
    public static (TFirst, TSecond) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second, bool pays)
    {
        (TFirst First, TSecond Second) results = default;
        Both(new Action(() => results.First = first()), () => results.Second = second(), pays);
        return results;
    }

    /// <summary>Works out a result for each item, in their order.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work, bool pays = true)
    {
        var results = new TResult[items.Count];
        new ParallelLoop(index => results[index] = work(items[index])).Run(results.Length, pays);
        return results;
    }

    /// <summary>The part of 0..length that belongs to one of several chunks.</summary>
    public static (int From, int To) Share(int length, int chunk, int chunks) =>
        ((int)((long)length * chunk / chunks), (int)((long)length * (chunk + 1) / chunks));

    /// <summary>
    /// Calls the body for each index below the count, in any order. The first exception skips what has not begun, and
    /// is thrown here.
    /// </summary>
    /// <param name="isShared">False for work that is done before another thread has woken.</param>
    public void Run(int count, bool isShared = true)
    {
        if (count <= 1 || !isShared || !Workers.CanHelp)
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
