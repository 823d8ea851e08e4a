namespace SweepCluster.Storage;

/// <summary>A silo's row in the membership table.</summary>
/// <param name="Suspicions">JSON: which silos voted it dead, and when.</param>
/// <param name="Version">The cluster's version when the row was read. A change takes effect only if it still is.</param>
public sealed record SiloRow(
    int Version,
    string Address,
    string Status,
    string Name,
    string Host,
    int GatewayPort,
    string Suspicions,
    DateTime StartedAt,
    DateTime AliveAt,
    int Etag
);

/// <summary>One cluster's membership. Changes are compare-and-swap on the cluster's version, each a single statement.</summary>
public sealed class SiloStore(Database database, string cluster)
{
    public Task CreateAsync(CancellationToken cancellation) =>
        database.Control.RunAsync("silos/create-cluster", new { cluster }, cancellation);

    public async Task<(int Version, List<SiloRow> Silos)> ReadAsync(CancellationToken cancellation)
    {
        // A cluster with no silo still gives one row, for its version.
        var rows = await database.Control.ListAsync<SiloRow>("silos/read", new { cluster }, cancellation);
        return (rows.FirstOrDefault()?.Version ?? 0, rows.FindAll(row => row.Address is not null));
    }

    public Task<bool> InsertAsync(SiloRow silo, int worker, CancellationToken cancellation) =>
        WriteAsync("silos/insert", silo, worker, cancellation);

    public Task<bool> UpdateAsync(SiloRow silo, CancellationToken cancellation) =>
        WriteAsync("silos/update", silo, 0, cancellation);

    public Task UpdateAliveAsync(string address, DateTime aliveAt, CancellationToken cancellation) =>
        database.Control.RunAsync("silos/update-alive", new { cluster, address, aliveAt }, cancellation);

    public Task DeleteDeadAsync(DateTime before, CancellationToken cancellation) =>
        database.Control.RunAsync("silos/delete-dead", new { cluster, before }, cancellation);

    /// <summary>Deletes the named cluster and its silos, whether or not it is this store's own.</summary>
    public Task DeleteClusterAsync(string id, CancellationToken cancellation) =>
        database.Control.RunAsync("silos/delete-cluster", new { cluster = id }, cancellation);

    /// <summary>The key that all members share. The first to ask makes it.</summary>
    public async Task<string> GetKeyAsync(Func<string> create, CancellationToken cancellation)
    {
        string? pem;
        while ((pem = await database.Control.GetAsync<string>("silos/read-key", cancellation: cancellation)) is null)
        {
            await database.Control.RunAsync("silos/insert-key", new { pem = create() }, cancellation);
        }

        return pem;
    }

    private async Task<bool> WriteAsync(string statement, SiloRow silo, int worker, CancellationToken cancellation)
    {
        var values = new Dapper.DynamicParameters(silo);
        values.AddDynamicParams(new { cluster, worker });
        return await database.Control.RunAsync(statement, values, cancellation) > 0;
    }
}
