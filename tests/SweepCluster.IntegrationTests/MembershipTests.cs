using System.Net;
using SweepCluster.Cluster.Membership;

namespace SweepCluster.IntegrationTests;

public class MembershipTests
{
    private static readonly DateTime Cutoff = new(2020, 1, 10, 0, 0, 0, DateTimeKind.Utc);
    private static readonly DateTime Old = Cutoff.AddSeconds(-0.5);
    private static readonly DateTime Recent = Cutoff.AddSeconds(0.5);

    [Fact]
    public async Task A_dead_silo_is_kept_until_its_start_liveness_and_votes_are_all_old()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var table = await TableAsync(
            lab,
            "own",
            Silo(1, SiloStatus.Dead, started: Old, alive: Old),
            Silo(2, SiloStatus.Dead, started: Old, alive: Old, Old, Old),
            Silo(3, SiloStatus.Dead, started: Recent, alive: Old),
            Silo(4, SiloStatus.Dead, started: Old, alive: Recent),
            Silo(5, SiloStatus.Dead, started: Old, alive: Old, Old, Recent, Old),
            Silo(6, SiloStatus.Active, started: Old, alive: Old)
        );
        var other = await TableAsync(lab, "other", Silo(7, SiloStatus.Dead, started: Old, alive: Old));

        await table.CleanupDefunctSiloEntries(new DateTimeOffset(Cutoff).ToOffset(TimeSpan.FromHours(9)));

        Assert.Equal([3, 4, 5, 6], await PortsAsync(table));
        Assert.Equal([7], await PortsAsync(other));
    }

    [Fact]
    public async Task Only_the_named_cluster_is_deleted()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var own = await TableAsync(lab, "own", Silo(1, SiloStatus.Active, Old, Old));
        var other = await TableAsync(lab, "other", Silo(2, SiloStatus.Active, Old, Old));

        await own.DeleteMembershipTableEntries("unknown");
        await own.DeleteMembershipTableEntries("other");

        Assert.Equal([1], await PortsAsync(own));
        Assert.Empty(await PortsAsync(other));

        await own.DeleteMembershipTableEntries("own");
        Assert.Empty(await PortsAsync(own));
    }

    private static MembershipEntry Silo(int port, SiloStatus status, DateTime started, DateTime alive, params DateTime[] votes) =>
        new()
        {
            SiloAddress = SiloAddress.New(IPAddress.Loopback, port, 1),
            Status = status,
            SiloName = "silo",
            HostName = "host",
            StartTime = started,
            IAmAliveTime = alive,
            SuspectTimes =
                [.. votes.Select((at, voter) => Tuple.Create(SiloAddress.New(IPAddress.Loopback, 100 + voter, 1), at))],
        };

    private static async Task<MembershipTable> TableAsync(Lab lab, string cluster, params MembershipEntry[] silos)
    {
        var table = new MembershipTable(new(await lab.DatabaseAsync(), cluster), worker: 1);
        await table.InitializeMembershipTable(true);
        foreach (var silo in silos)
        {
            Assert.True(await table.InsertRow(silo, (await table.ReadAll()).Version.Next()));
        }

        return table;
    }

    private static async Task<List<int>> PortsAsync(MembershipTable table) =>
        [.. (await table.ReadAll()).Members.Select(member => member.Item1.SiloAddress.Endpoint.Port).Order()];
}
