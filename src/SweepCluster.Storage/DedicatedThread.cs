namespace SweepCluster.Storage;

/// <summary>
/// Long or blocking work stays off the thread pool: a silo whose pool is starved misses probes and is voted dead.
/// </summary>
internal static class DedicatedThread
{
    private const TaskCreationOptions Options =
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;

    public static Task<T> Run<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, Options, TaskScheduler.Default);

    public static Task Run(Action work) => Task.Factory.StartNew(work, CancellationToken.None, Options, TaskScheduler.Default);
}
