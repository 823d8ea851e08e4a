namespace SweepCluster.Storage;

/// <summary>A silo's row in the membership table.</summary>
/// <param name="Suspicions">JSON: which silos voted it dead, and when.</param>
internal sealed record SiloRow(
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
internal sealed class SiloStore(Database database, string cluster)
{
    public Task CreateAsync(CancellationToken cancellation) =>
        database.Control.RunAsync("silos/create-cluster", new { cluster }, cancellation);

    public async Task<(int Version, List<SiloRow> Silos)> ReadAsync(CancellationToken cancellation)
    {
        var rows = await database.Control.ListAsync<JoinedRow>("silos/read", new { cluster }, cancellation);
        return (
            rows.FirstOrDefault()?.Version ?? 0,
            [
                .. from row in rows
                where row.Address is not null
                select new SiloRow(
                    row.Address!,
                    row.Status,
                    row.Name,
                    row.Host,
                    row.GatewayPort,
                    row.Suspicions,
                    row.StartedAt,
                    row.AliveAt,
                    row.Etag
                ),
            ]
        );
    }

    public Task<bool> InsertAsync(SiloRow silo, int worker, int version, CancellationToken cancellation) =>
        WriteAsync("silos/insert", silo, worker, version, cancellation);

    public Task<bool> UpdateAsync(SiloRow silo, int version, CancellationToken cancellation) =>
        WriteAsync("silos/update", silo, 0, version, cancellation);

    public Task UpdateAliveAsync(string address, DateTime aliveAt, CancellationToken cancellation) =>
        database.Control.RunAsync(
            "silos/update-alive",
            new
            {
                cluster,
                address,
                aliveAt,
            },
            cancellation
        );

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

    private async Task<bool> WriteAsync(string statement, SiloRow silo, int worker, int version, CancellationToken cancellation)
    {
        var values = new Dapper.DynamicParameters(silo);
        values.AddDynamicParams(
            new
            {
                cluster,
                worker,
                version,
            }
        );
        return await database.Control.RunAsync(statement, values, cancellation) > 0;
    }

    // A cluster with no silo still gives one row, for its version.
    private sealed record JoinedRow(
        int Version,
        string? Address,
        string Status,
        string Name,
        string Host,
        int GatewayPort,
        string Suspicions,
        DateTime StartedAt,
        DateTime AliveAt,
        int Etag
    );
}
