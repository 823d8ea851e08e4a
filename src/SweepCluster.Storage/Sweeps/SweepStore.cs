using System.Text.Json;
using Npgsql;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

/// <param name="IsRunnable">Whether this program has the algorithm versions that it needs.</param>
public sealed record SweepState(string Name, string State, bool IsPlanned, bool IsRunnable)
{
    public bool IsQueued => State == "queued";

    public bool IsActive => IsQueued || State == "running";
}

public sealed record NamedRevision(int Id, string Name);

/// <summary>The life of a sweep: submitted, started, cancelled, resumed, deleted.</summary>
public sealed class SweepStore(Database database)
{
    public static string OwnAlgorithms { get; } = ToJson(ProgramVersion.Algorithms);

    /// <summary>Stores a new revision, or resumes the latest if it asks for the same. Returns the revision's id.</summary>
    /// <param name="first">The first piece of its plan. The caller is then to plan the rest; without one, its grain does.</param>
    public Task<int> SubmitAsync(SweepDefinition sweep, PlanPiece? first, CancellationToken cancellation) =>
        database.Bulk.InTransactionAsync(
            async connection =>
            {
                var id = await FindOrInsertAsync(connection, sweep, cancellation);
                if (first is not null)
                {
                    await PlanStore.StoreAsync(connection, id, sweep, first, cancellation);
                }

                return id;
            },
            cancellation
        );

    /// <summary>Null if the revision has been deleted.</summary>
    public Task<SweepState?> GetStateAsync(int id, CancellationToken cancellation) =>
        database.Control.GetAsync<SweepState>("sweeps/state", new { id, algorithms = OwnAlgorithms }, cancellation);

    /// <summary>The definition; null if it has been deleted.</summary>
    public async Task<SweepDefinition?> LoadAsync(int id, CancellationToken cancellation)
    {
        var stored = await database.Control.GetAsync<StoredSweep>("sweeps/definition", new { id }, cancellation);
        if (stored is null)
        {
            return null;
        }

        var inputs = new SweepInputs((string[])stored.Overrides, stored.PointsFile, stored.ModelFile, stored.DataFiles);
        return await DedicatedThread.Run(() => SweepParser.Parse(stored.Definition, stored.Name, inputs));
    }

    /// <summary>The latest revision of every name, oldest first.</summary>
    public Task<List<NamedRevision>> ListAsync(CancellationToken cancellation) =>
        database.Control.ListAsync<NamedRevision>("sweeps/latest", cancellation: cancellation);

    /// <summary>At how many points each output has rows. An output has a result only where it has none.</summary>
    public Task<List<(string Output, long Points)>> CountOutputsAsync(int id, CancellationToken cancellation) =>
        database.Bulk.ListAsync<(string, long)>("progress/outputs", new { id }, cancellation);

    public Task StartAsync(int id, CancellationToken cancellation) =>
        database.Control.RunAsync("sweeps/start", new { id }, cancellation);

    public Task FailAsync(int id, string error, CancellationToken cancellation) =>
        database.Control.RunAsync("sweeps/fail", new { id, error }, cancellation);

    /// <summary>Returns whether it was queued or running.</summary>
    public async Task<bool> CancelAsync(int id, CancellationToken cancellation) =>
        await database.Bulk.RunAsync("sweeps/cancel", new { id }, cancellation) > 0;

    /// <summary>Queues a cancelled or failed sweep again, with fresh attempts for the units that were given up.</summary>
    public Task<bool> ResumeAsync(int id, CancellationToken cancellation) =>
        database.Bulk.InTransactionAsync(connection => ResumeAsync(connection, id, cancellation), cancellation);

    /// <summary>Deletes every revision of a name, and returns how many there were.</summary>
    public Task<int> DeleteAsync(string name, CancellationToken cancellation) =>
        database.Bulk.InTransactionAsync(
            async connection =>
            {
                await connection.RunAsync("sweeps/lock-name", new { name }, cancellation);
                await connection.RunAsync("surfaces/lock-name", new { name }, cancellation);
                var ids = await connection.ListAsync<int>("sweeps/delete-revisions", new { name }, cancellation);
                foreach (var revision in ids)
                {
                    await connection.RunAsync("sweeps/delete-rows", new { revision }, cancellation);
                }

                return ids.Count;
            },
            cancellation
        );

    // The names are the catalog's and need no escaping. Starting the serializer would slow the commands that need nothing more.
    private static string ToJson(IEnumerable<Algorithm> algorithms) =>
        $"{{{string.Join(',', algorithms.Select(each => $"\"{each.Name}\":{each.Version}"))}}}";

    private static async Task<int> FindOrInsertAsync(
        NpgsqlConnection connection,
        SweepDefinition sweep,
        CancellationToken cancellation
    )
    {
        var values = new
        {
            name = sweep.Name,
            definition = sweep.Text,
            overrides = sweep.Inputs.Overrides.ToArray(),
            pointsFile = sweep.Inputs.PointsText,
            modelFile = sweep.Inputs.ModelText,
            dataFiles = sweep.Inputs.DataText,
            outside = sweep.Outline.OutsideScenario,
            fingerprint = sweep.Fingerprint,
            seed = sweep.Seed,
            algorithms = ToJson(sweep.Algorithms),
            version = ProgramVersion.Text,
            points = sweep.GridSize,
        };
        await connection.RunAsync("sweeps/lock-name", values, cancellation);
        if (await connection.GetAsync<int?>("sweeps/find-same", values, cancellation) is { } same)
        {
            await ResumeAsync(connection, same, cancellation);
            return same;
        }

        await connection.RunAsync("sweeps/supersede", values, cancellation);
        var revision = await connection.GetAsync<int>("sweeps/insert", values, cancellation);
        var methods = sweep.DirectOptions.Select(each => each.Method).ToArray();
        var options = sweep.DirectOptions.Select(each => JsonSerializer.Serialize(each.Options)).ToArray();
        await connection.RunAsync("compact/insert-methods", new { revision, methods, options }, cancellation);
        return revision;
    }

    private static async Task<bool> ResumeAsync(NpgsqlConnection connection, int id, CancellationToken cancellation)
    {
        await connection.RunAsync("surfaces/lock", new { revision = id }, cancellation);
        if (await connection.RunAsync("sweeps/requeue", new { id }, cancellation) == 0)
        {
            return false;
        }

        if (await connection.RunAsync("sweeps/retry-failed-units", new { revision = id }, cancellation) > 0)
        {
            await connection.RunAsync("compact/delete-surfaces", new { revision = id }, cancellation);
        }

        return true;
    }

    private sealed record StoredSweep(
        string Definition,
        string Name,
        Array Overrides,
        string? PointsFile,
        string? ModelFile,
        string? DataFiles
    );
}
