using System.Runtime.InteropServices;
using System.Text;
using CliWrap;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Storage.Embedded;

/// <summary>Runs PostgreSQL's programs. They refuse to run as root, so for root they run as an ordinary account.</summary>
internal static class ServerAccount
{
    private static readonly string? User =
        OperatingSystem.IsWindows() || !Environment.IsPrivilegedProcess ? null
        : File.ReadLines("/etc/passwd").Any(line => line.StartsWith("postgres:", StringComparison.Ordinal)) ? "postgres"
        : "nobody";

    /// <summary>Whether the server runs as another account than this process.</summary>
    public static bool IsSeparate => User is not null;

    /// <summary>Lets the account own a file or a folder and all in it.</summary>
    public static Task GiveAsync(string path) => ChangeAccessAsync("chown", $"{User}", path);

    /// <summary>Lets the account read and run all in a folder, whatever root's umask.</summary>
    public static Task LetReadAsync(string path) => ChangeAccessAsync("chmod", "a+rX", path);

    // Without a valid LC_ALL, macOS starts a thread to look the locale up, and the server refuses to run with a second thread.
    // The database has no locale, so C changes nothing else.
    public static Command Command(string program, IEnumerable<string> arguments) =>
        ChildProcess
            .Create(program, arguments)
            .WithVariable("LC_ALL", "C")
            .WithCredentials(credentials => credentials.SetUserName(User));

    /// <summary>Why the account cannot run programs that root can, and what to do about it.</summary>
    public static string DescribeNoAccess(ServerBinaries binaries)
    {
        var closed = binaries.Folder;
        for (var folder = new DirectoryInfo(closed); folder is not null; folder = folder.Parent)
        {
            if (!folder.UnixFileMode.HasFlag(UnixFileMode.OtherExecute))
            {
                closed = folder.FullName;
            }
        }

        return $"PostgreSQL {binaries.Major} in {binaries.Folder} cannot be used: under root the server runs as the account "
            + $"{User}, which has no permission to run programs under {closed}. "
            + "Install it where every account can read, such as /opt, or run sweepcluster as an ordinary user.";
    }

    /// <param name="arguments">Makes the arguments from the path by which the program reaches <paramref name="folder"/>.</param>
    public static async Task<ProcessResult> RunAsync(string program, string folder, Func<string, string[]> arguments)
    {
        if (User is null || !OperatingSystem.IsLinux())
        {
            // On Windows the server that pg_ctl starts inherits its output.
            var readOutput = !OperatingSystem.IsWindows() || arguments(folder)[0] != "start";
            return await Command(program, arguments(folder)).RunAsync(readOutput);
        }

        // The account may not be allowed through the folders above, /root for one. An inherited descriptor takes it past
        // them without opening them up.
        var descriptor = Open([.. Encoding.UTF8.GetBytes(folder), 0], flags: 0);
        try
        {
            return await Command(program, arguments($"/proc/self/fd/{descriptor}")).RunAsync();
        }
        finally
        {
            _ = Close(descriptor);
        }
    }

    private static async Task ChangeAccessAsync(string program, string change, string path)
    {
        if (User is null)
        {
            return;
        }

        var result = await ChildProcess.Create(program, ["-R", "--", change, path]).RunAsync();
        if (!result.Succeeded)
        {
            throw new StorageException(
                InputCode.EmbeddedServer.Text(),
                $"cannot give the account {User} access to {path}: {result.Output}"
            );
        }
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);
}
