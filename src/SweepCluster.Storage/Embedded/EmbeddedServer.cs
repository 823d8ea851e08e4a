using SweepCluster.Numerics.Core;

namespace SweepCluster.Storage.Embedded;

/// <summary>
/// One command's use of the embedded PostgreSQL. The first command starts it, any restarts it if it dies, and the last stops
/// it unless it was asked to keep running.
/// </summary>
public sealed class EmbeddedServer : IAsyncDisposable
{
    private readonly DataFolder folder;
    private readonly Postmaster postmaster;
    private readonly FileStream usersLock;
    private readonly CancellationTokenSource disposing = new();
    private readonly Task watching;

    private EmbeddedServer(DataFolder folder, Postmaster postmaster, FileStream usersLock, Action<string> tell)
    {
        this.folder = folder;
        this.postmaster = postmaster;
        this.usersLock = usersLock;
        Address = folder.Address;
        watching = WatchAsync(tell);
    }

    public DatabaseAddress Address { get; }

    /// <param name="tell">Shows the user a line about a slow or unusual step.</param>
    public static async Task<EmbeddedServer> JoinAsync(DataFolder folder, Action<string> tell, CancellationToken cancellation)
    {
        // PostgreSQL's programs start each other through a shell, with their paths in double quotes.
        if (!OperatingSystem.IsWindows() && folder.Home.AsSpan().ContainsAny("$`\"\\"))
        {
            throw new StorageException(
                InputCode.EmbeddedServer.Text(),
                $"PostgreSQL cannot run in {folder.Home}, a path with $, `, \" or \\. Set SWEEPCLUSTER_HOME to another folder."
            );
        }

        try
        {
            folder.Create();
            using var control = await FileLock.TakeAsync(folder.ControlLock, shared: false, cancellation);
            var postmaster = new Postmaster(folder, tell);
            await postmaster.EnsureRunningAsync(cancellation);
            return new(folder, postmaster, await FileLock.TakeAsync(folder.UsersLock, shared: true, cancellation), tell);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StorageException(
                InputCode.EmbeddedServer.Text(),
                $"cannot keep a database in {folder.Home}: {error.Message} {DataFolder.Advice}",
                error
            );
        }
    }

    /// <summary>
    /// Undoes <see cref="KeepRunning"/>. Returns false if a command is still using the server, which then stops it.
    /// </summary>
    public static async Task<bool> StopAsync(DataFolder folder, Action<string> tell)
    {
        if (folder.Major is null)
        {
            return true;
        }

        File.Delete(folder.KeepFlag);
        return await StopIfUnusedAsync(folder, new(folder, tell));
    }

    public void KeepRunning() => File.WriteAllText(folder.KeepFlag, "");

    public async ValueTask DisposeAsync()
    {
        await disposing.CancelAsync();
        await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        disposing.Dispose();
        await usersLock.DisposeAsync();
        await StopIfUnusedAsync(folder, postmaster);
    }

    private static async Task<bool> StopIfUnusedAsync(DataFolder folder, Postmaster postmaster)
    {
        using var control = await FileLock.TakeAsync(folder.ControlLock, shared: false, CancellationToken.None);
        using var exclusive = FileLock.TryTake(folder.UsersLock);
        if (exclusive is null || File.Exists(folder.KeepFlag))
        {
            return false;
        }

        await postmaster.StopAsync();
        return true;
    }

    private async Task WatchAsync(Action<string> tell)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(disposing.Token))
        {
            if (folder.HasPostmaster() || folder.Major is null)
            {
                continue;
            }

            tell("The embedded PostgreSQL has stopped; starting it again.");
            try
            {
                using var control = await FileLock.TakeAsync(folder.ControlLock, shared: false, disposing.Token);
                await postmaster.EnsureRunningAsync(disposing.Token);
            }
            catch (StorageException error)
            {
                tell(error.Message);
            }
        }
    }
}
