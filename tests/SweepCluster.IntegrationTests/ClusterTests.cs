using System.Net;
using System.Text;
using SweepCluster.Storage;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.IntegrationTests;

/// <summary>Worker processes on loopback, and the commands that steer them.</summary>
public class ClusterTests
{
    [Fact]
    public async Task A_queued_sweep_is_taken_up_and_a_running_one_can_be_cancelled_resumed_and_deleted()
    {
        await using var lab = await Lab.OnEmptyDatabaseAsync();
        Assert.Contains(
            "queued: no worker",
            (await lab.CommandAsync("submit", lab.Write("faults.yaml", FaultSweep.Text))).Output
        );
        var worker = await lab.ReadyAsync(lab.Start("worker", "--threads", "1"));
        Assert.Contains("Mean time to colonization", (await lab.CommandAsync("wait", "faults")).Output);
        await lab.AssertEndsUndisturbedAsync();

        // A hand-over has eight seconds, which the first on a busy machine may spend on compiling Orleans' client.
        await lab.CommandAsync("submit", lab.Write("next.yaml", "parameters: {B: 2, r: 1, N: 40}"), "--wait");

        // Each of its units takes many minutes, so the one thread comes free only if the unit in hand is stopped.
        var endless = lab.Write(
            "endless.yaml",
            "parameters: {B: 2, r: 1, N: 55}\nmethods: {ssa: {samples: 64, max_events: 1e15}}"
        );
        const string Simulating = "exists (select from sweep_store.units where state = 'leased' and method = 'ssa')";
        Assert.Contains("is with the cluster", (await lab.CommandAsync("submit", endless)).Output);

        // After its quick exact unit the worker leases a group, and gives the rest back when the first proves slow.
        await lab.UntilAsync($"select {Simulating} and count(*) = 1 from sweep_store.units where state = 'leased'");
        var listed = (await lab.CommandAsync("workers", "--json")).Json[0];
        Assert.Equal((worker.Id, 1), (listed.GetProperty("process_id").GetInt32(), listed.GetProperty("units").GetInt32()));

        await lab.CommandAsync("cancel", "endless");
        await lab.UntilAsync($"select not {Simulating}", seconds: 10);
        Assert.Contains("cancelled", (await lab.Start("wait", "endless").ExitsAsync(1)).Output);

        await lab.CommandAsync("resume", "endless");
        await lab.UntilAsync($"select {Simulating}");
        await lab.CommandAsync("delete", "endless");
        await lab.CommandAsync("submit", lab.Write("next.yaml", "parameters: {B: 2, r: 1, N: 50}"), "--wait");
        Assert.Equal(["faults", "next"], await lab.QueryAsync<string>("select name from sweep.sweeps order by name"));
    }

    [Fact]
    public async Task Workers_share_a_sweep_by_their_speed_and_one_that_drains_loses_nothing()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends POSIX signals.");
        await using var lab = await Lab.OnSharedServerAsync();
        lab.UsesNewProcesses = true;
        await lab.DatabaseAsync();
        await lab.RecordCommitsAsync();
        var slow = await lab.ReadyAsync(lab.StartWorker(1, ("UNIT_DELAY", 1000)));
        await lab.ReadyAsync(lab.StartWorker(1, ("UNIT_DELAY", 120)));
        await lab.SubmitFaultSweepAsync();
        var watcher = lab.Start("status", "--watch");

        await lab.UntilAsync($"select {FaultSweep.UnitsDone} >= 20");
        slow.Signal("TERM");

        Assert.Contains("Draining", (await slow.ExitsAsync()).Errors);
        await lab.AssertEndsUndisturbedAsync();
        var shares = await lab.QueryAsync<long>("select count(*) from commits group by worker order by worker");
        Assert.True(shares is [> 0 and < 15, > 39], string.Join(", ", shares));
        Assert.Equal(
            (0, 1),
            await lab.ScalarAsync<(long, long)>(
                "select sum(strikes), (select count(*) from sweep_store.workers) from sweep_store.units"
            )
        );
        Assert.Matches(@"\d+% faults: \d+ of 54 units, .* left", (await watcher.ExitsAsync()).Errors);
    }

    [Fact]
    public async Task A_small_sweep_does_not_wait_behind_a_large_one_and_connections_stay_few()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.SubmitAsync("large", FaultSweep.Text, Enumerable.Repeat(WorkUnit.Direct(0, 0, 1), 100_000));
        lab.StartWorker(32, ("UNIT_DELAY", 200));
        await lab.UntilAsync($"select {FaultSweep.UnitsDone} >= 200");

        await lab.SubmitFaultSweepAsync();

        await lab.AssertEndsUndisturbedAsync();
        Assert.Equal("running", await lab.ScalarAsync<string>("select state from sweep.sweeps where name = 'large'"));
        const string Connections =
            "(select count(*) from pg_stat_activity where application_name = (select session from sweep_store.workers))";
        Assert.InRange(await lab.ScalarAsync<long>($"select {Connections}"), 1, Database.MaxConnections);

        await lab.ExecuteAsync("update sweep_store.revisions set state = 'cancelled' where name = 'large'");
        await lab.UntilAsync($"select {Connections} = 2", seconds: 30);
    }

    [Fact]
    public async Task Health_and_metrics_are_served_when_asked_for()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends POSIX signals.");
        await using var lab = await Lab.OnSharedServerAsync();
        lab.UsesNewProcesses = true;
        using var collector = new HttpListener { Prefixes = { $"http://127.0.0.1:{Ports.Free(IPAddress.Loopback)}/" } };
        collector.Start();
        var exports = CollectAsync(collector);
        var port = Ports.Free(IPAddress.Loopback);
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false })
        {
            BaseAddress = new($"http://127.0.0.1:{port}"),
        };
        await lab.SubmitFaultSweepAsync();
        var worker = await lab.ReadyAsync(lab.Start("worker", "--health-port", $"{port}", "--otlp", collector.Prefixes.Single()));

        Assert.Equal(
            ("alive\n", "ready\n"),
            (await http.GetStringAsync("/healthz", Lab.Token), await http.GetStringAsync("/readyz", Lab.Token))
        );
        await lab.AssertEndsUndisturbedAsync();
        worker.Signal("TERM");
        await worker.ExitsAsync();
        collector.Stop();

        var (path, body) = (await exports)[^1];
        Assert.Equal("/v1/metrics", path);
        Assert.All(["sweepcluster.units", "sweepcluster.events", "sweepcluster.retries"], name => Assert.Contains(name, body));
    }

    // Until the collector is stopped. A worker exports every ten seconds, so on a busy machine also before its first unit.
    private static async Task<List<(string? Path, string Body)>> CollectAsync(HttpListener collector)
    {
        var exports = new List<(string?, string)>();
        try
        {
            while (true)
            {
                var export = await collector.GetContextAsync();
                using var reader = new StreamReader(export.Request.InputStream, Encoding.Latin1);
                exports.Add((export.Request.RawUrl, await reader.ReadToEndAsync(Lab.Token)));
                export.Response.Close();
            }
        }
        catch (Exception error) when (error is ObjectDisposedException or HttpListenerException or InvalidOperationException)
        {
            return exports;
        }
    }
}
