using SweepCluster.Storage;

namespace SweepCluster.Cluster.Grains;

/// <summary>
/// Runs one revision of a sweep, whose id is its key. All that it knows is in PostgreSQL, so it can die at any time.
/// </summary>
[Alias("sweep")]
internal interface ISweepGrain : IGrainWithIntegerKey
{
    /// <summary>Makes sure that the sweep is being planned and looked after.</summary>
    [Alias("start")]
    [ResponseTimeout("00:00:05")]
    Task StartAsync();

    /// <summary>Hands a worker up to <paramref name="count"/> units that fit its free memory. There may be none.</summary>
    [Alias("lease")]
    [ResponseTimeout("00:00:05")]
    Task<LeasedUnit[]> LeaseAsync(int worker, int count, long freeBytes);
}
