using System.Runtime.InteropServices;
using System.Text;

namespace SweepCluster.Storage.Embedded;

/// <summary>Runs PostgreSQL's programs. They refuse to run as root, so root lends their folder to a plain account.</summary>
internal static class ServerAccount
{
    private static readonly string? User =
        OperatingSystem.IsWindows() || !Environment.IsPrivilegedProcess ? null
        : File.ReadLines("/etc/passwd").Any(line => line.StartsWith("postgres:", StringComparison.Ordinal)) ? "postgres"
        : "nobody";

    public static bool IsBorrowed => User is not null;

    /// <summary>Lets the account own a file or a folder and all in it.</summary>
    public static async Task GiveAsync(string path)
    {
        if (User is not null && await Tool.RunAsync("chown", ["-R", "--", User, path]) is (false, var output))
        {
            throw new StorageException($"cannot give {path} to the account {User}: {output}");
        }
    }

    /// <summary>Lets the account read and run all in a folder, whatever root's umask.</summary>
    public static async Task LetReadAsync(string path)
    {
        if (User is not null && await Tool.RunAsync("chmod", ["-R", "a+rX", "--", path]) is (false, var output))
        {
            throw new StorageException($"cannot open {path} to the account {User}: {output}");
        }
    }

    /// <param name="arguments">Makes the arguments from the path by which the program reaches <paramref name="folder"/>.</param>
    public static async Task<(bool Succeeded, string Output)> RunAsync(
        string program,
        string folder,
        Func<string, string[]> arguments
    )
    {
        if (User is null || !OperatingSystem.IsLinux())
        {
            return await Tool.RunAsync(program, arguments(folder), User);
        }

        // The account may not be allowed through the folders above, /root for one. An inherited descriptor takes it past
        // them without opening them up.
        var descriptor = Open([.. Encoding.UTF8.GetBytes(folder), 0], flags: 0);
        try
        {
            return await Tool.RunAsync(program, arguments($"/proc/self/fd/{descriptor}"), User);
        }
        finally
        {
            _ = Close(descriptor);
        }
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);
}
