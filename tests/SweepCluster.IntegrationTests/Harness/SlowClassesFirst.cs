using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(SlowClassesFirst))]

namespace SweepCluster.IntegrationTests.Harness;

/// <summary>
/// The tests of a class run one after another, so a slow class that started late would end alone. Most of these wait for
/// leases and slowed units, which they should do while other tests compute.
/// </summary>
public sealed class SlowClassesFirst : ITestCollectionOrderer
{
    private static readonly string[] Slow =
    [
        nameof(WorkerFaultTests),
        nameof(EmbeddedServerTests),
        nameof(ClusterTests),
        nameof(PoisonUnitTests),
        nameof(DatabaseFaultTests),
    ];

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
        [.. testCollections.OrderByDescending(each => Slow.Any(name => each.TestCollectionDisplayName.Contains($".{name}")))];
}
