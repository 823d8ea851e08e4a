using System.Collections.Concurrent;

namespace SweepCluster.Storage;

/// <summary>
/// Long or blocking work stays off the thread pool: a silo whose pool is starved misses probes and is voted dead. Work never
/// waits for a thread here, and a thread is kept for the next piece, since starting one costs more than leasing a unit.
/// </summary>
public static class DedicatedThread
{
    private static readonly ConcurrentStack<Runner> Idle = new();

    public static Task<T> Run<T>(Func<T> work)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        (Idle.TryPop(out var runner) ? runner : new()).Give(() =>
        {
            try
            {
                outcome.SetResult(work());
            }
            catch (Exception error)
            {
                outcome.SetException(error);
            }
        });
        return outcome.Task;
    }

    public static Task Run(Action work) =>
        Run(() =>
        {
            work();
            return true;
        });

    // On a bare monitor, because the library's queues and semaphores spin before they sleep.
    private sealed class Runner
    {
        private readonly object gate = new();
        private Action? next;

        public Runner() => new Thread(Serve) { IsBackground = true, Name = "SweepCluster work" }.UnsafeStart();

        public void Give(Action work)
        {
            lock (gate)
            {
                next = work;
                Monitor.Pulse(gate);
            }
        }

        private void Serve()
        {
            while (true)
            {
                Take()();
                Idle.Push(this);
            }
        }

        private Action Take()
        {
            lock (gate)
            {
                while (next is null)
                {
                    Monitor.Wait(gate);
                }

                var work = next;
                next = null;
                return work;
            }
        }
    }
}
