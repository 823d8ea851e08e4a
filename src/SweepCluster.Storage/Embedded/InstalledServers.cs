using System.Globalization;
using System.Text.RegularExpressions;

namespace SweepCluster.Storage.Embedded;

/// <summary>What a search for installed server programs found.</summary>
/// <param name="Usable">The newest that the server's account can run.</param>
/// <param name="Inaccessible">A newer one that only root can run.</param>
internal sealed partial record InstalledServers(ServerBinaries? Usable, ServerBinaries? Inaccessible)
{
    public const int OldestMajor = 15;

    /// <param name="major">The only major version that will do, or null for any that is supported.</param>
    public static async Task<InstalledServers> SearchAsync(IEnumerable<string> folders, int? major)
    {
        var usable = new List<ServerBinaries>();
        var inaccessible = new List<ServerBinaries>();
        foreach (var folder in folders.Distinct().Where(HasServerPrograms))
        {
            var postgres = ServerBinaries.PathOf(folder, "postgres");
            var result = await ServerAccount.Command(postgres, ["--version"]).RunAsync();
            var found = usable;
            if (!result.Succeeded && ServerAccount.IsSeparate)
            {
                result = await ChildProcess.Create(postgres, ["--version"]).RunAsync();
                found = inaccessible;
            }

            var version = MajorVersion().Match(result.Output);
            if (result.Succeeded && version.Success)
            {
                found.Add(new(folder, int.Parse(version.Value, CultureInfo.InvariantCulture)));
            }
        }

        var newest = Newest(usable, major);
        return new(newest, Newest(inaccessible.Where(each => newest is null || each.Major > newest.Major), major));
    }

    /// <summary>PATH, and the places where PostgreSQL's installers put it.</summary>
    public static IEnumerable<string> UsualFolders()
    {
        (string Parent, string Pattern)[] homes =
        [
            ("/usr/lib/postgresql", "*"),
            ("/usr", "pgsql-*"),
            ("/usr/local", "pgsql"),
            ("/usr/lib", "postgresql1*"),
            ("/opt/homebrew/opt", "postgresql*"),
            ("/usr/local/opt", "postgresql*"),
            ("/Applications/Postgres.app/Contents/Versions", "*"),
            (Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles), "PostgreSQL"), "*"),
        ];
        return ChildProcess
            .SearchPath()
            .Concat(
                homes
                    .Where(home => Path.IsPathRooted(home.Parent) && Directory.Exists(home.Parent))
                    .SelectMany(home => Directory.EnumerateDirectories(home.Parent, home.Pattern))
                    .Select(folder => Path.Combine(folder, "bin"))
            );
    }

    /// <summary>The command that installs PostgreSQL on this system.</summary>
    public static string InstallCommand(int? major) =>
        OperatingSystem.IsWindows() ? $"winget install PostgreSQL.PostgreSQL.{major ?? ServerBinaries.PinnedMajor}"
        : OperatingSystem.IsMacOS() ? $"brew install postgresql@{major ?? ServerBinaries.PinnedMajor}"
        : File.Exists("/usr/bin/dnf") ? $"sudo dnf install postgresql{major}-server"
        : File.Exists("/usr/bin/zypper") ? $"sudo zypper install postgresql{major}-server"
        : File.Exists("/usr/bin/pacman") ? "sudo pacman -S postgresql"
        : File.Exists("/sbin/apk") ? $"sudo apk add postgresql{major}"
        : $"sudo apt-get install postgresql{(major is null ? "" : $"-{major}")}";

    private static bool HasServerPrograms(string folder) =>
        File.Exists(ServerBinaries.PathOf(folder, "initdb")) && File.Exists(ServerBinaries.PathOf(folder, "pg_ctl"));

    private static ServerBinaries? Newest(IEnumerable<ServerBinaries> found, int? major) =>
        found.Where(each => each.Major >= OldestMajor && each.Major == (major ?? each.Major)).MaxBy(each => each.Major);

    [GeneratedRegex(@"\d+")]
    private static partial Regex MajorVersion();
}
