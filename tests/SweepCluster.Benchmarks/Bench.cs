using System.Diagnostics;
using Dapper;
using SweepCluster.Storage;
using SweepCluster.Storage.Embedded;

namespace SweepCluster.Benchmarks;

/// <summary>A new embedded database, and the commands that a benchmark runs against it.</summary>
internal sealed class Bench(DataFolder folder, EmbeddedServer server, Database database) : IAsyncDisposable
{
    private readonly List<Process> started = [];

    public Database Database => database;

    public Dictionary<string, string> Environment { get; } = [];

    public static async Task<Bench> StartAsync()
    {
        var folder = new DataFolder(Directory.CreateTempSubdirectory("sweepcluster-bench-").FullName);
        var server = await EmbeddedServer.JoinAsync(folder, _ => { }, default);
        return new(folder, server, await Database.OpenAsync(server.Address, viewsSuffice: false, default));
    }

    public static double Time(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }

    public static async Task<double> TimeAsync(Func<Task> work)
    {
        var clock = Stopwatch.StartNew();
        await work();
        return clock.Elapsed.TotalSeconds;
    }

    public string Write(string name, string text)
    {
        File.WriteAllText(Path.Combine(folder.Home, name), text);
        return Path.Combine(folder.Home, name);
    }

    /// <summary>Runs a command to its end. Returns its wall time and the most memory that it was seen to hold.</summary>
    public async Task<(double Seconds, double Megabytes)> RunAsync(params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        var process = Start(arguments);
        var bytes = 0L;
        var output = process.StandardOutput.ReadToEndAsync();
        while (await Task.WhenAny(output, Task.Delay(200)) != output)
        {
            process.Refresh();
            bytes = Math.Max(bytes, PeakBytes(process));
        }

        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? (clock.Elapsed.TotalSeconds, bytes / 1e6)
            : throw new InvalidOperationException($"{arguments[0]} exited with {process.ExitCode}: {await output}");
    }

    public async Task<Process> StartWorkerAsync(int threads)
    {
        var worker = Start("worker", "--threads", $"{threads}");
        return await worker.StandardOutput.ReadLineAsync() is null
            ? throw new InvalidOperationException("A worker did not start.")
            : worker;
    }

    public async Task<T> ScalarAsync<T>(string sql)
    {
        await using var connection = await database.Bulk.OpenConnectionAsync();
        return await connection.QuerySingleAsync<T>(sql);
    }

    public async Task UntilAsync(string condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        while (await ScalarAsync<bool?>($"select {condition}") is not true)
        {
            await Task.Delay(50, patience.Token);
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var process in started)
        {
            process.Kill();
            await process.WaitForExitAsync();
            process.Dispose();
        }

        await database.DisposeAsync();
        await server.DisposeAsync();
        Directory.Delete(folder.Home, recursive: true);
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It ended since it was last seen.
            return 0;
        }
    }

    public Process Start(params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "sweepcluster.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["SWEEPCLUSTER_HOME"] = folder.Home, ["SWEEPCLUSTER_DB"] = null },
        };
        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        started.Add(Process.Start(start)!);
        started[^1].BeginErrorReadLine();
        return started[^1];
    }
}
