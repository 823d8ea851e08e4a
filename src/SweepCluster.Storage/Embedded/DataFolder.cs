using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using Npgsql;

namespace SweepCluster.Storage.Embedded;

/// <summary>The files of the embedded database under <c>SWEEPCLUSTER_HOME</c>. Their layout is a stored format.</summary>
public sealed class DataFolder(string home)
{
    public const string Login = "sweepcluster";

    /// <summary>What to do about a folder that cannot hold a database.</summary>
    public const string Advice = "Set SWEEPCLUSTER_HOME to another folder, or name a server with --db.";

    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public string Home { get; } = Path.GetFullPath(home);

    /// <summary>What the server's account owns: <c>data</c> and <c>server.log</c>.</summary>
    public string Server => Path.Combine(Home, "postgres");

    public string Data => Path.Combine(Server, "data");

    public string Log => Path.Combine(Server, "server.log");

    public string PidFile => Path.Combine(Data, "postmaster.pid");

    /// <summary>Held exclusively while the server is started or stopped.</summary>
    public string ControlLock => Path.Combine(Home, "control.lock");

    /// <summary>Shared by the commands that are using the server.</summary>
    public string UsersLock => Path.Combine(Home, "users.lock");

    /// <summary>Exists while the server is to stay up between commands.</summary>
    public string KeepFlag => Path.Combine(Home, "keep-running");

    /// <summary>Root's own folders are closed to the account that runs the server, so root's cache is outside them.</summary>
    public string BinaryCache => ServerAccount.IsSeparate ? "/var/cache/sweepcluster" : Path.Combine(Home, "binaries");

    /// <summary>The data's major version; null before it is initialised.</summary>
    public int? Major => ReadNumber(Path.Combine(Data, "PG_VERSION"));

    /// <summary>The last port used. It is kept if it is free, so that a saved URL goes on working.</summary>
    public int Port
    {
        get => ReadNumber(Path.Combine(Home, "port")) ?? 0;
        set => File.WriteAllText(Path.Combine(Home, "port"), value.ToString(CultureInfo.InvariantCulture));
    }

    public DatabaseAddress Address =>
        new(
            new NpgsqlConnectionStringBuilder
            {
                Host = "127.0.0.1",
                Port = Port,
                Username = Login,
                Password = File.ReadAllText(PasswordFile).Trim(),
                Database = "postgres",
                SslMode = SslMode.Disable,
                GssEncryptionMode = GssEncryptionMode.Disable,
            }.ConnectionString
        );

    private string PasswordFile => Path.Combine(Home, "password");

    public static DataFolder FromEnvironment() =>
        new(
            Environment.GetEnvironmentVariable("SWEEPCLUSTER_HOME") is { Length: > 0 } home
                ? home
                : Path.Combine(
                    Environment.GetFolderPath(
                        Environment.SpecialFolder.LocalApplicationData,
                        Environment.SpecialFolderOption.DoNotVerify
                    ),
                    "sweepcluster"
                )
        );

    public void Create()
    {
        Directory.CreateDirectory(Home);
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(Server);
        }
        else
        {
            Directory.CreateDirectory(Server, Private | UnixFileMode.UserExecute);
        }
    }

    /// <summary>Makes a new random password, and a copy at <paramref name="copy"/> for initdb to read.</summary>
    public void CreatePassword(string copy)
    {
        var password = RandomNumberGenerator.GetHexString(40, lowercase: true);
        foreach (var path in (string[])[PasswordFile, copy])
        {
            File.Delete(path);
            var options = new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                Options = FileOptions.WriteThrough,
            };
            if (!OperatingSystem.IsWindows())
            {
                options.UnixCreateMode = Private;
            }

            using var writer = new StreamWriter(path, options);
            writer.WriteLine(password);
        }
    }

    /// <summary>
    /// Whether the lock file names a running PostgreSQL process, and not a zombie or another process that reused its id.
    /// </summary>
    public bool HasPostmaster()
    {
        try
        {
            if (ReadNumber(PidFile) is not { } id)
            {
                return false;
            }

            using var process = Process.GetProcessById(id);
            return process.ProcessName.StartsWith("post", StringComparison.Ordinal)
                && !(
                    OperatingSystem.IsLinux() && File.ReadAllText($"/proc/{id}/stat").Contains(") Z ", StringComparison.Ordinal)
                );
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or IOException or Win32Exception)
        {
            return false;
        }
    }

    private static int? ReadNumber(string path) =>
        File.Exists(path) && int.TryParse(File.ReadLines(path).FirstOrDefault(), CultureInfo.InvariantCulture, out var number)
            ? number
            : null;
}
