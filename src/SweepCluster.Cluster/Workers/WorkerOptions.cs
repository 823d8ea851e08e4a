using System.Net;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cluster.Workers;

/// <summary>How a worker runs.</summary>
public sealed record WorkerOptions
{
    /// <summary>The units that it computes at once.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The bytes that its running units may need together. The default respects a cgroup's limit.</summary>
    public long Memory { get; init; } = (long)(0.9 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    /// <summary>The address at which other members reach it.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>The port for other silos; the next one is for clients. Null picks free ones.</summary>
    public int? Port { get; init; }

    /// <summary>
    /// Set by <c>run</c>. The worker then takes only this revision's units, as a cluster of its own that no client can enter.
    /// Leases are in the database, so it still shares the sweep with any other workers.
    /// </summary>
    public int? OnlyRevision { get; init; }

    /// <summary>
    /// How long the running units get to finish on a drain, which is short of the 30 s that schedulers usually allow.
    /// </summary>
    public TimeSpan DrainTime { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>Builds a unit's points. Fault tests replace it as they do <see cref="Compute"/>.</summary>
    public Func<SweepDefinition, WorkUnit, CancellationToken, UnitJob> CreateJob { get; init; } =
        (sweep, unit, cancellation) => new(sweep, unit, cancellation);

    /// <summary>Computes a unit. Fault tests put a step here that throws, hangs or kills the process.</summary>
    public Func<UnitJob, PriorWork, UnitOutput> Compute { get; init; } = (job, prior) => job.Run(prior);
}
