using System.Diagnostics;

namespace SweepCluster.Sweeps.Units;

/// <summary>How long a command waits for a price, from when this is made. It bounds only what is shown, never a result.</summary>
/// <param name="seconds">May be infinite.</param>
internal sealed class PricingLimit(double seconds)
{
    /// <summary>With the program's start, this keeps a command under five seconds.</summary>
    public const double UsualSeconds = 3;

    // On a busy machine it waits until the process has had this share of one core's time.
    private const double LeastCpuShare = 0.6;

    private const int MillisecondsBetweenLooks = 50;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly TimeSpan cpuBefore = Environment.CpuUsage.TotalTime;

    /// <summary>Of the whole process, since this was made.</summary>
    public double CpuSeconds => (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds;

    /// <summary>On a thread of its own, which does not keep the process alive.</summary>
    public static Task<T> Start<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Returns whether the work ended in time, and throws what it threw. Work that did not is left running.</summary>
    public bool Await(Task work, CancellationToken cancellation)
    {
        while (Task.WaitAny([work], MillisecondsBetweenLooks, cancellation) < 0)
        {
            if (clock.Elapsed.TotalSeconds >= seconds && CpuSeconds >= LeastCpuShare * seconds)
            {
                return false;
            }
        }

        work.GetAwaiter().GetResult();
        return true;
    }
}
