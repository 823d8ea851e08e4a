using System.Runtime.InteropServices;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Storage.Embedded;

/// <summary>
/// conda-forge's PostgreSQL, in an environment of its own under <paramref name="cache"/>. The user's micromamba, mamba or conda
/// fetches it, with their own proxy and mirror settings.
/// </summary>
internal sealed class CondaPackage(string cache, int major)
{
    // Machines of several kinds may share one home folder.
    private readonly string prefix = Path.Combine(
        cache,
        $"conda-forge-{major}-{RuntimeInformation.OSArchitecture.ToString().ToLowerInvariant()}"
    );

    public bool FailedInTheLastDay =>
        !File.Exists(CompleteMarker) && File.GetLastWriteTimeUtc(FailedMarker) > DateTime.UtcNow.AddDays(-1);

    private ServerBinaries Binaries => new(Path.Combine(prefix, OperatingSystem.IsWindows() ? "Library" : "", "bin"), major);

    // An environment cannot be moved into place once it is made, so a file says that it is whole.
    private string CompleteMarker => Path.Combine(prefix, "complete");

    private string FailedMarker => prefix + ".failed";

    /// <summary>Fetches the programs unless the cache has them.</summary>
    public async Task<ServerBinaries> InstallAsync(Action<string> tell, CancellationToken cancellation)
    {
        if (File.Exists(CompleteMarker))
        {
            return Binaries;
        }

        var installers = FindInstallers();
        if (installers.Count == 0)
        {
            throw new StorageException(
                InputCode.EmbeddedServer.Text(),
                "there is no micromamba, mamba or conda to fetch it with"
            );
        }

        Directory.CreateDirectory(cache);
        using var fetching = await FileLock.TakeAsync(prefix + ".lock", shared: false, cancellation);
        var failures = new List<string>();
        foreach (var installer in installers.TakeWhile(_ => !File.Exists(CompleteMarker)))
        {
            var name = Path.GetFileNameWithoutExtension(installer);
            tell($"Fetching conda-forge's PostgreSQL {major} with {name}, once, into {prefix}");
            if (await TryCreateAsync(installer, cancellation) is { } failure)
            {
                failures.Add($"{name} could not fetch it ({failure})");
                DeleteFolder(prefix);
            }
        }

        if (!File.Exists(CompleteMarker))
        {
            await File.WriteAllLinesAsync(FailedMarker, failures, cancellation);
            throw new StorageException(InputCode.EmbeddedServer.Text(), string.Join("; ", failures));
        }

        return Binaries;
    }

    // They are often shell functions, whose set-up leaves the program's path in a variable and not on PATH.
    private static List<string> FindInstallers()
    {
        string?[] paths =
        [
            ChildProcess.Find("micromamba"),
            ChildProcess.Find("mamba"),
            Environment.GetEnvironmentVariable("MAMBA_EXE"),
            ChildProcess.Find("conda"),
            Environment.GetEnvironmentVariable("CONDA_EXE"),
        ];
        return [.. paths.OfType<string>().Where(File.Exists).DistinctBy(Path.GetFileNameWithoutExtension)];
    }

    // Returns null, or why it failed.
    private async Task<string?> TryCreateAsync(string installer, CancellationToken cancellation)
    {
        var downloads = prefix + ".downloads";
        DeleteFolder(prefix);
        Directory.CreateDirectory(downloads);
        string[] arguments =
        [
            "create", "--yes", "--prefix", prefix, "--override-channels", "--channel", "conda-forge", $"postgresql={major}",
        ];

        // Symbolic links would point into the downloads, which are deleted.
        var command = ChildProcess
            .Create(installer, arguments)
            .WithVariable("CONDA_PKGS_DIRS", downloads)
            .WithVariable("CONDA_ALLOW_SOFTLINKS", "false")
            .WithVariable("CONDA_ALWAYS_SOFTLINK", "false");

        // They all write to ~/.conda, which a batch job or a container often cannot do.
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        if (!CanWrite(Path.Combine(home, ".conda")))
        {
            command = command
                .WithVariable("HOME", downloads)
                .WithVariable("CONDARC", Environment.GetEnvironmentVariable("CONDARC") ?? Path.Combine(home, ".condarc"));
        }

        ProcessResult result;
        try
        {
            result = await command.RunAsync(cancellation: cancellation);
        }
        finally
        {
            DeleteFolder(downloads);
        }

        if (result.Succeeded)
        {
            await ServerAccount.LetReadAsync(cache);
            result = await ServerAccount.Command(Binaries.PathOf("postgres"), ["--version"]).RunAsync(cancellation: cancellation);
        }

        if (!result.Succeeded)
        {
            var lines = result.Output.Split('\n', StringSplitOptions.TrimEntries);
            return lines.FirstOrDefault(IsError) ?? lines[^1];
        }

        await File.WriteAllTextAsync(CompleteMarker, "", cancellation);
        return null;
    }

    private static bool IsError(string line) =>
        line.StartsWith("critical", StringComparison.Ordinal) || line.Contains("Error:", StringComparison.Ordinal);

    private static bool CanWrite(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            File.Create(Path.Combine(folder, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static void DeleteFolder(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
