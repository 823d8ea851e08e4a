using System.Globalization;
using System.Text.Json;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Membership;

/// <summary>Orleans' membership table on PostgreSQL.</summary>
/// <param name="worker">
/// The worker whose silo this is. When it is evicted, its silo is marked dead in the same statement.
/// </param>
internal sealed class MembershipTable(SiloStore store, int worker) : IMembershipTable
{
    public Task InitializeMembershipTable(bool tryInitTableVersion) => store.CreateAsync(CancellationToken.None);

    public Task DeleteMembershipTableEntries(string clusterId) => store.DeleteClusterAsync(clusterId, CancellationToken.None);

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) =>
        store.DeleteDeadAsync(beforeDate.UtcDateTime, CancellationToken.None);

    public Task<MembershipTableData> ReadAll() => ReadAsync(_ => true);

    public Task<MembershipTableData> ReadRow(SiloAddress key) => ReadAsync(row => row.Address == key.ToParsableString());

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) =>
        store.InsertAsync(ToRow(entry, etag: 0, tableVersion), worker, CancellationToken.None);

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        store.UpdateAsync(ToRow(entry, Number(etag), tableVersion), CancellationToken.None);

    public Task UpdateIAmAlive(MembershipEntry entry) =>
        store.UpdateAliveAsync(entry.SiloAddress.ToParsableString(), Utc(entry.IAmAliveTime), CancellationToken.None);

    private static int Number(string etag) => int.Parse(etag, CultureInfo.InvariantCulture);

    private static string Etag(int number) => number.ToString(CultureInfo.InvariantCulture);

    private static DateTime Utc(DateTime time) => DateTime.SpecifyKind(time, DateTimeKind.Utc);

    private static SiloRow ToRow(MembershipEntry entry, int etag, TableVersion version) =>
        new(
            Number(version.VersionEtag),
            entry.SiloAddress.ToParsableString(),
            entry.Status.ToString(),
            entry.SiloName,
            entry.HostName,
            entry.ProxyPort,
            JsonSerializer.Serialize(
                (entry.SuspectTimes ?? []).Select(vote => new Vote(vote.Item1.ToParsableString(), Utc(vote.Item2)))
            ),
            Utc(entry.StartTime),
            Utc(entry.IAmAliveTime),
            etag
        );

    private static MembershipEntry ToEntry(SiloRow row) =>
        new()
        {
            SiloAddress = SiloAddress.FromParsableString(row.Address),
            Status = Enum.Parse<SiloStatus>(row.Status),
            SiloName = row.Name,
            HostName = row.Host,
            ProxyPort = row.GatewayPort,
            SuspectTimes =
            [
                .. JsonSerializer
                    .Deserialize<Vote[]>(row.Suspicions)!
                    .Select(vote => Tuple.Create(SiloAddress.FromParsableString(vote.By), vote.At)),
            ],
            StartTime = row.StartedAt,
            IAmAliveTime = row.AliveAt,
        };

    private async Task<MembershipTableData> ReadAsync(Func<SiloRow, bool> wanted)
    {
        var table = await store.ReadAsync(CancellationToken.None);
        return new(
            [.. table.Silos.Where(wanted).Select(row => Tuple.Create(ToEntry(row), Etag(row.Etag)))],
            new TableVersion(table.Version, Etag(table.Version))
        );
    }

    private sealed record Vote(string By, DateTime At);
}
