using System.Diagnostics;
using System.Net;
using Npgsql;

namespace SweepCluster.Storage.Embedded;

/// <summary>Initialises, starts and stops the server of a data folder. The caller holds the folder's control lock.</summary>
internal sealed class Postmaster(DataFolder folder, Action<string> tell)
{
    // Loopback TCP only: a socket's path ends at 107 bytes. The WAL may grow so that a large sweep is not held up by checkpoints.
    private const string Settings =
        "-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_connections=200 -c max_wal_size=4GB";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private ServerBinaries? binaries;

    private enum Answer
    {
        Ready,
        NotYet,
        Silence,
    }

    public async Task EnsureRunningAsync(CancellationToken cancellation)
    {
        if (folder.Major is null)
        {
            await InitialiseAsync();
        }

        var silence = Stopwatch.StartNew();
        while (await KnockAsync(cancellation) is var answer and not Answer.Ready)
        {
            if (answer == Answer.NotYet)
            {
                silence.Restart();
            }
            else if (
                (!folder.HasPostmaster() || silence.Elapsed > Patience / 2)
                && await TryStartAsync() is { } failure
                && silence.Elapsed > Patience
            )
            {
                // Not at the first failure: the children of a killed server hold its memory for a moment after it.
                throw new StorageException($"the embedded PostgreSQL did not start:\n{failure}\nIts log is {folder.Log}.");
            }

            await Task.Delay(20, cancellation);
        }
    }

    public async Task StopAsync()
    {
        if (
            folder.HasPostmaster()
            && await KnockAsync(CancellationToken.None) != Answer.Silence
            && await ControlAsync(_ => ["stop", "--mode=fast"]) is (false, var output)
            && folder.HasPostmaster()
        )
        {
            tell($"The embedded PostgreSQL has not stopped yet: {output}");
        }
    }

    // Into a scratch folder that is then renamed, so that an interrupted first run leaves no half-made database.
    private async Task InitialiseAsync()
    {
        var initdb = (await BinariesAsync()).PathOf("initdb");
        tell($"Setting up a database in {folder.Home}");
        var scratch = $"new-{Path.GetRandomFileName()}";
        Directory.CreateDirectory(Path.Combine(folder.Server, scratch));
        folder.CreatePassword(copy: Path.Combine(folder.Server, scratch, "password"));
        await ServerAccount.GiveAsync(folder.Server);
        var (succeeded, output) = await ServerAccount.RunAsync(initdb, folder.Server, server =>
            [
                "--pgdata",
                Path.Combine(server, scratch, "data"),
                "--pwfile",
                Path.Combine(server, scratch, "password"),
                "--username",
                DataFolder.Login,
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--no-locale",
            ]
        );
        if (succeeded)
        {
            Directory.Move(Path.Combine(folder.Server, scratch, "data"), folder.Data);
        }

        Directory.Delete(Path.Combine(folder.Server, scratch), recursive: true);
        if (!succeeded)
        {
            throw new StorageException(
                $"the embedded database could not be set up:\n{output}\nSet SWEEPCLUSTER_HOME to another folder, or name a server with --db."
            );
        }
    }

    // Returns null, or why it failed. PostgreSQL also guards the data with shared memory, so removing its lock file can never
    // let two servers in.
    private async Task<string?> TryStartAsync()
    {
        File.Delete(folder.PidFile);
        folder.Port = Ports.Free(IPAddress.Loopback, folder.Port);
        var (succeeded, output) = await ControlAsync(server =>
            ["start", "--timeout=3600", "--log", Path.Combine(server, "server.log"), "--options", $"-p {folder.Port} {Settings}"]
        );
        return succeeded ? null
            : File.Exists(folder.Log) ? string.Join('\n', File.ReadLines(folder.Log).TakeLast(3))
            : output;
    }

    private async Task<Answer> KnockAsync(CancellationToken cancellation)
    {
        if (!folder.HasPostmaster() || folder.Port == 0)
        {
            return Answer.Silence;
        }

        var settings = folder.Address.Settings;
        settings.Pooling = false;
        try
        {
            await using var source = new NpgsqlSlimDataSourceBuilder(settings.ConnectionString)
                .ConfigureTypeLoading(types => types.EnableTypeLoading(false))
                .Build();
            await using var connection = await source.OpenConnectionAsync(cancellation);
            return Answer.Ready;
        }
        catch (NpgsqlException error)
        {
            // Any refusal but "starting" or "stopping" comes from a running server, and the caller will meet it again.
            return error is not PostgresException refusal ? Answer.Silence
                : refusal.SqlState == PostgresErrorCodes.CannotConnectNow ? Answer.NotYet
                : Answer.Ready;
        }
    }

    private async Task<(bool Succeeded, string Output)> ControlAsync(Func<string, string[]> arguments) =>
        await ServerAccount.RunAsync((await BinariesAsync()).PathOf("pg_ctl"), folder.Server, server =>
            [.. arguments(server), "--wait", "--pgdata", Path.Combine(server, "data")]
        );

    private async Task<ServerBinaries> BinariesAsync() =>
        binaries ??= await ServerBinaries.ObtainAsync(folder.Major, folder.BinaryCache, tell);
}
