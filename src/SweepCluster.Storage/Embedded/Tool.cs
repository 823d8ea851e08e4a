using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace SweepCluster.Storage.Embedded;

/// <summary>Runs a helper program to its end. Arguments go as a list, never through a shell.</summary>
internal static class Tool
{
    public static async Task<(bool Succeeded, string Output)> RunAsync(
        string program,
        IEnumerable<string> arguments,
        string? user = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetPathRoot(Path.GetTempPath()),
            UserName = user ?? "",
        };

        // These would point PostgreSQL's programs at some other server, or hand them a password that they do not need.
        foreach (
            var name in start
                .Environment.Keys.Where(name => name.StartsWith("PG", StringComparison.Ordinal) || name == "SWEEPCLUSTER_DB")
                .ToList()
        )
        {
            start.Environment.Remove(name);
        }

        var output = new StringBuilder();
        void Collect(object sender, DataReceivedEventArgs line)
        {
            lock (output)
            {
                output.AppendLine(line.Data);
            }
        }

        try
        {
            using var process = Process.Start(start)!;
            process.OutputDataReceived += Collect;
            process.ErrorDataReceived += Collect;
            process.BeginOutputReadLine();
            process.BeginErrorReadLine();

            // A server that the program leaves running may inherit the pipes, so their end is awaited only briefly.
            await DedicatedThread.Run(() => process.WaitForExit(int.MaxValue));
            await Task.WhenAny(process.WaitForExitAsync(), Task.Delay(1000));
            lock (output)
            {
                return (process.ExitCode == 0, output.ToString().Trim());
            }
        }
        catch (Win32Exception error)
        {
            return (false, error.Message);
        }
    }

    /// <summary>The folders of PATH.</summary>
    public static IEnumerable<string> SearchPath() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted);
}
