using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using SweepCluster.Cli;
using SweepCluster.TestWorker;

namespace SweepCluster.IntegrationTests.Harness;

/// <summary>A command that a test started, with what it has printed so far. It has its process to itself while it runs.</summary>
internal sealed class Child : IAsyncDisposable
{
    public const string Program = "sweepcluster";
    public const string TestWorker = "SweepCluster.TestWorker";

    // Less than a worker waits for its silo to stop, so that a process in which one still runs is never used again.
    private static readonly TimeSpan TimeToLeave = TimeSpan.FromSeconds(4);

    private readonly StringBuilder output = new();
    private readonly StringBuilder errors = new();
    private readonly string[] arguments;
    private readonly ProcessPool? pool;
    private readonly Task<int> exitCode;
    private Process? process;

    /// <param name="pool">Gets the process back if that outlives the command.</param>
    public Child(string[] arguments, Process process, ProcessPool? pool = null)
    {
        this.arguments = arguments;
        this.process = process;
        this.pool = pool;
        Id = process.Id;
        exitCode = FollowAsync(process);
    }

    public int Id { get; }

    public bool HasExited => exitCode.IsCompleted;

    public string Output => Read(output);

    public string Errors => Read(errors);

    /// <summary>Without the lines in which a command that is slow, as on a busy machine, says what it is doing.</summary>
    public string Messages => string.Join('\n', Errors.Split('\n').Where(line => !line.StartsWith('[')));

    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    public int TimesReady => Output.Split("worker ready").Length - 1;

    public static Process StartProcess(string assembly, CommandRequest request)
    {
        var path = Path.Combine(AppContext.BaseDirectory, assembly + ".dll");
        var start = new ProcessStartInfo("dotnet", [path, .. request.Arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = request.Folder,

            // Mapping each compiled method twice adds a tenth to the time that a process takes to start.
            Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" },
        };
        foreach (var (name, value) in request.Environment)
        {
            start.Environment[name] = value;
        }

        // A shell starts background jobs with Ctrl-C ignored, and children inherit that.
        if (OperatingSystem.IsLinux())
        {
            start.ArgumentList.Insert(0, start.FileName);
            start.ArgumentList.Insert(0, "--default-signal=INT");
            start.FileName = "env";
        }

        return Process.Start(start)!;
    }

    public static void Signal(int id, string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -s {signal} {id}"]);
        kill.WaitForExit();
    }

    public void Signal(string signal) => Signal(process!.Id, signal);

    public void Kill()
    {
        process?.Kill();
        process?.WaitForExit(10_000);
    }

    public async Task<Child> ExitsAsync(int code = 0)
    {
        var actual = await exitCode.WaitAsync(TimeSpan.FromSeconds(120), TestContext.Current.CancellationToken);
        Assert.True(actual == code, $"Exit code {actual}, not {code}.\n{this}");
        ReturnProcess();
        return this;
    }

    public override string ToString() => $"--- {string.Join(' ', arguments.TakeLast(3))} ({Id})\n{Output}{Errors}";

    public async ValueTask DisposeAsync()
    {
        if (pool is not null && process is { HasExited: false } && !HasExited && !OperatingSystem.IsWindows())
        {
            Signal("INT");
            await Task.WhenAny(exitCode, Task.Delay(TimeToLeave));

            // After any other code the signal may still be on its way, and would reach the next command.
            if (HasExited && await exitCode == (int)ExitCode.Interrupted)
            {
                ReturnProcess();
            }
        }

        Kill();
        process?.Dispose();
        process = null;
    }

    // Up to the end of the stream, or to the mark that ends a command of a pool's process. Returns the code after that mark.
    private static async Task<int?> CopyAsync(StreamReader stream, StringBuilder text)
    {
        while (await stream.ReadLineAsync() is { } line)
        {
            var parts = line.Split(CommandLoop.EndMark);
            lock (text)
            {
                text.Append(parts is ["", _] ? "" : parts[0] + "\n");
            }

            if (parts is [_, var code])
            {
                return int.Parse(code, CultureInfo.InvariantCulture);
            }
        }

        return null;
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    private async Task<int> FollowAsync(Process running)
    {
        var marks = await Task.WhenAll(CopyAsync(running.StandardOutput, output), CopyAsync(running.StandardError, errors));
        if (marks is [{ } code, not null])
        {
            return code;
        }

        await running.WaitForExitAsync();
        return running.ExitCode;
    }

    private void ReturnProcess()
    {
        if (pool is not null && process is { HasExited: false })
        {
            pool.Return(process);
            process = null;
        }
    }
}
