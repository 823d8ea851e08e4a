using SweepCluster.Cluster.Membership;
using SweepCluster.Storage;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.IntegrationTests;

public class StorageTests
{
    [Fact]
    public async Task Many_that_start_at_once_migrate_once()
    {
        await using var lab = await Lab.OnEmptyDatabaseAsync();

        await Task.WhenAll(
            Enumerable
                .Range(0, 6)
                .Select(_ =>
                    Task.Run(async () =>
                    {
                        await using var database = await Database.OpenAsync(lab.Address, viewsSuffice: false, Lab.Token);
                    })
                )
        );

        Assert.True(
            await lab.ScalarAsync<bool>(
                "select count(*) > 0 and count(*) = count(distinct scriptname) from sweep_store.migrations"
            )
        );
    }

    [Fact]
    public async Task A_newer_schema_is_refused()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.DatabaseAsync();
        await lab.ExecuteAsync(
            "insert into sweep_store.migrations (scriptname, applied) values ('migrations/9999_future.sql', now())"
        );

        Assert.Contains("newer schema", (await lab.Start("status").ExitsAsync(1)).Errors);
    }

    [Fact]
    public async Task A_unit_is_stored_once_however_often_it_is_committed()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var id = await lab.SubmitFaultSweepAsync();
        var output = new UnitJob(SweepParser.Parse(FaultSweep.Text, "x"), FaultSweep.Units.First(), Lab.Token).Run(
            PriorWork.None
        );
        var unit = new LeasedUnit(0, "exact", 0, 2, null, null, 1, IsDirect: true, 0, 0, null);
        var store = new ResultStore(await lab.DatabaseAsync());

        var stored = await Task.WhenAll(
            Enumerable.Range(0, 3).Select(_ => store.CommitAsync(id, [new(unit, output)], ["B", "r", "N"], Lab.Token))
        );

        Assert.Single(stored, units => units.Count > 0);
        Assert.Equal(4, await lab.ScalarAsync<long>("select count(*) from sweep.results"));
    }

    [Fact]
    public async Task Leases_go_direct_first_then_the_most_expensive_and_failing_units_last_and_alone()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var id = await lab.SubmitAsync(
            "x",
            FaultSweep.Text,
            new[] { 9, 8, 1, 3, 0.1 }.Select(cost => cost < 1 ? WorkUnit.Direct(0, 0, cost) : new("ssa", 0, 0, cost))
        );
        await lab.ExecuteAsync(
            "update sweep_store.revisions set state = 'running'; update sweep_store.units set strikes = 2 where seconds > 5"
        );
        var queue = new UnitQueue(await lab.DatabaseAsync());
        async Task<int[]> Lease(int count) =>
            [.. (await queue.LeaseAsync(id, 1, count, 0, Lab.Token)).Select(unit => unit.Number)];

        Assert.Equal(
            [
                [4],
                [3],
                [2],
                [0],
                [1],
                [],
            ],
            new[] { await Lease(1), await Lease(1), await Lease(9), await Lease(9), await Lease(9), await Lease(9) }
        );

        await queue.ReleaseOthersAsync(1, [(id, 0), (id, 1), (id, 2), (id, 4)], Lab.Token);
        Assert.Equal(3, Assert.Single(await Lease(9)));
    }

    [Fact]
    public async Task Membership_changes_only_from_the_version_that_was_read()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var table = new MembershipTable(new(await lab.DatabaseAsync(), "test"), worker: 1);
        static MembershipEntry Silo(int port) =>
            new()
            {
                SiloAddress = SiloAddress.New(System.Net.IPAddress.Loopback, port, 1),
                Status = SiloStatus.Active,
                SiloName = "silo",
                HostName = "host",
            };
        await table.InitializeMembershipTable(true);
        var empty = await table.ReadAll();

        Assert.True(await table.InsertRow(Silo(1), empty.Version.Next()));
        Assert.False(await table.InsertRow(Silo(2), empty.Version.Next()));
        var read = await table.ReadAll();
        Assert.False(await table.InsertRow(Silo(1), read.Version.Next()));

        var (entry, etag) = read.Members.Single();
        entry.AddSuspector(Silo(2).SiloAddress, DateTime.UnixEpoch);
        Assert.False(await table.UpdateRow(entry, "7", read.Version.Next()));
        Assert.True(await table.UpdateRow(entry, etag, read.Version.Next()));
        Assert.False(await table.UpdateRow(entry, etag, read.Version.Next()));
        var last = await table.ReadRow(entry.SiloAddress);
        Assert.Equal(2, last.Version.Version);
        Assert.Equal(entry.SuspectTimes, last.Members.Single().Item1.SuspectTimes);
    }
}
