using System.Diagnostics;
using System.Net;
using Npgsql;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Storage.Embedded;

/// <summary>Initialises, starts and stops the server of a data folder. The caller holds the folder's control lock.</summary>
internal sealed class Postmaster(DataFolder folder, Action<string> tell)
{
    // Loopback TCP only: a socket's path ends at 107 bytes. The WAL may grow so that a large sweep is not held up by checkpoints.
    private const string Settings =
        "-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_connections=200 -c max_wal_size=4GB";

    private static readonly TimeSpan StartTimeout = TimeSpan.FromSeconds(10);

    private ServerBinaries? binaries;

    private enum ServerStatus
    {
        Ready,
        StartingOrStopping,
        NoResponse,
    }

    public async Task EnsureRunningAsync(CancellationToken cancellation)
    {
        if (folder.Major is null)
        {
            await InitialiseAsync(cancellation);
        }

        var unanswered = Stopwatch.StartNew();
        while (true)
        {
            var status = await PingAsync(cancellation);
            if (status == ServerStatus.Ready)
            {
                return;
            }

            if (status == ServerStatus.StartingOrStopping)
            {
                unanswered.Restart();
            }
            else if (!folder.HasPostmaster() || unanswered.Elapsed > StartTimeout / 2)
            {
                // The first failure is not final: the children of a killed server hold its memory for a moment after it.
                var failure = await TryStartAsync(cancellation);
                if (failure is not null && unanswered.Elapsed > StartTimeout)
                {
                    throw new StorageException(
                        InputCode.EmbeddedServer.Text(),
                        $"the embedded PostgreSQL did not start:\n{failure}\nIts log is {folder.Log}."
                    );
                }
            }

            await Task.Delay(20, cancellation);
        }
    }

    public async Task StopAsync()
    {
        if (await PingAsync(CancellationToken.None) == ServerStatus.NoResponse)
        {
            return;
        }

        var result = await ControlAsync(_ => ["stop", "--mode=fast"], CancellationToken.None);
        if (!result.Succeeded && folder.HasPostmaster())
        {
            tell($"The embedded PostgreSQL has not stopped yet: {result.Output}");
        }
    }

    // Into a scratch folder that is then renamed, so that an interrupted first run leaves no half-made database.
    private async Task InitialiseAsync(CancellationToken cancellation)
    {
        var initdb = (await BinariesAsync(cancellation)).PathOf("initdb");
        tell($"Setting up a database in {folder.Home}");
        var scratch = $"new-{Path.GetRandomFileName()}";
        Directory.CreateDirectory(Path.Combine(folder.Server, scratch));
        folder.CreatePassword(copy: Path.Combine(folder.Server, scratch, "password"));
        await ServerAccount.GiveAsync(folder.Server);
        var result = await ServerAccount.RunAsync(initdb, folder.Server, server =>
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
        if (result.Succeeded)
        {
            Directory.Move(Path.Combine(folder.Server, scratch, "data"), folder.Data);
        }

        Directory.Delete(Path.Combine(folder.Server, scratch), recursive: true);
        if (!result.Succeeded)
        {
            throw new StorageException(
                InputCode.EmbeddedServer.Text(),
                $"the embedded database could not be set up:\n{result.Output}\n{DataFolder.Advice}"
            );
        }
    }

    // Returns null, or why it failed. PostgreSQL also guards the data with shared memory, so removing its lock file can never
    // let two servers in.
    private async Task<string?> TryStartAsync(CancellationToken cancellation)
    {
        File.Delete(folder.PidFile);
        folder.Port = Ports.Free(IPAddress.Loopback, folder.Port);
        var options = $"-p {folder.Port} {Settings}";
        var result = await ControlAsync(
            server => ["start", "--timeout=3600", "--log", Path.Combine(server, "server.log"), "--options", options],
            cancellation
        );
        return result.Succeeded ? null
            : File.Exists(folder.Log) ? string.Join('\n', File.ReadLines(folder.Log).TakeLast(3))
            : result.Output;
    }

    private async Task<ServerStatus> PingAsync(CancellationToken cancellation)
    {
        if (!folder.HasPostmaster() || folder.Port == 0)
        {
            return ServerStatus.NoResponse;
        }

        var settings = folder.Address.Settings;
        settings.Pooling = false;
        try
        {
            await using var source = new NpgsqlSlimDataSourceBuilder(settings.ConnectionString)
                .ConfigureTypeLoading(types => types.EnableTypeLoading(false))
                .Build();
            await using var connection = await source.OpenConnectionAsync(cancellation);
            return ServerStatus.Ready;
        }
        catch (NpgsqlException error)
        {
            // Any refusal but "starting" or "stopping" comes from a running server, and the caller will meet it again.
            return error is not PostgresException refusal ? ServerStatus.NoResponse
                : refusal.SqlState == PostgresErrorCodes.CannotConnectNow ? ServerStatus.StartingOrStopping
                : ServerStatus.Ready;
        }
    }

    private async Task<ProcessResult> ControlAsync(Func<string, string[]> arguments, CancellationToken cancellation) =>
        await ServerAccount.RunAsync((await BinariesAsync(cancellation)).PathOf("pg_ctl"), folder.Server, server =>
            [.. arguments(server), "--wait", "--pgdata", Path.Combine(server, "data")]
        );

    private async Task<ServerBinaries> BinariesAsync(CancellationToken cancellation) =>
        binaries ??= await ServerBinaries.ObtainAsync(folder.Major, folder.BinaryCache, tell, cancellation);
}
