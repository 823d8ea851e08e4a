namespace SweepCluster.Numerics.Core;

/// <summary>
/// The memory that a worker's threads share. What was predicted for a unit is held from its start. How far the bounds on the
/// sizes or a search must go shows only during the work, so a computation also uses <see cref="Require"/> before it grows.
/// </summary>
internal sealed class MemoryPool(long total)
{
    /// <summary>What any worker has to spare for each of its threads.</summary>
    public const long SpareBytes = 64_000_000;

    // The pool that this thread draws on, and how much is held for the thread.
    [ThreadStatic]
    private static (MemoryPool? Pool, long Bytes) share;

    private long held;

    public long Total => total;

    public long Free => Math.Max(0, total - Volatile.Read(ref held));

    /// <summary>Holds at least so much for this thread, if it is tracked. That changes no result.</summary>
    /// <exception cref="MemoryShortageException">So much is not free.</exception>
    public static void Require(double bytes)
    {
        if (bytes > SpareBytes && share is ({ } pool, var own) && bytes > own)
        {
            share.Bytes = (long)bytes;
            if (Interlocked.Add(ref pool.held, share.Bytes - own) > pool.Total)
            {
                throw new MemoryShortageException(share.Bytes);
            }
        }
    }

    public void Hold(long bytes) => Interlocked.Add(ref held, bytes);

    public void Release(long bytes) => Hold(-bytes);

    /// <summary>Does the work on this thread, and then releases what it has required beyond the bytes held for it.</summary>
    public T Track<T>(long bytes, Func<T> work)
    {
        share = (this, bytes);
        try
        {
            return work();
        }
        finally
        {
            Release(share.Bytes - bytes);
            share = default;
        }
    }
}

/// <summary>A computation needs more memory than its worker has free. That says nothing of its answer.</summary>
internal sealed class MemoryShortageException(long bytes) : Exception
{
    public long Bytes => bytes;
}
